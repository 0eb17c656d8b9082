// Fleets, and hosts that earlier fleets and other people have left in all sorts of states.
import fc from 'fast-check';
import { baseName } from '../../src/model/names.js';
import { ModelHosts } from './model-hosts.js';

const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });

const settings = {
  state: fc.constantFrom('running', 'off', 'paused', 'saved', 'any'),
  memory: fc.constantFrom('64MiB', '1GiB'),
  diskSize: fc.constantFrom('32MiB', '64MiB'),
  disks: some({ x: fc.constantFrom('8MiB', '16MiB'), y: fc.constant('8MiB') }),
  tpm: fc.boolean(),
  autostart: fc.boolean(),
  ready: fc.constant({ on: 'agent' }),
};

const subnets = { lan: '10.1.0', dmz: '10.2.0' };
/** No host has the network `ghost`, and no fleet declares it. */
const nic = fc.constantFrom(
  ...['user', 'lan', 'dmz', 'ghost'],
  ...Object.entries(subnets).flatMap(([network, net]) =>
    [10, 12].map((first) => ({ network, address: `${net}.${first}` })),
  ),
);

const template = fc
  .tuple(
    fc.record({
      image: fc.constantFrom('one', 'two'),
      count: fc.nat(4),
      networks: fc.array(nic, { maxLength: 1 }),
    }),
    some({
      ...settings,
      rollout: fc.record({
        strategy: fc.constant('rolling'),
        maxUnavailable: fc.integer({ min: 1, max: 2 }),
      }),
      overrides: some({ 1: some({ ...settings, protect: fc.boolean() }), '2-3': some(settings) }),
    }),
  )
  .map((parts) => Object.assign({}, ...parts));

export const networkOf = ({ networks: [first] }) => first?.network ?? first;

/** The clones of its two templates have the same DNS names, which a fleet file allows on different networks. */
const fleetOf = (template) =>
  fc
    .record({
      templates: fc.record(
        { a_b: template, 'a-b': template },
        { requiredKeys: ['a_b'], noNullPrototype: true },
      ),
      drain: fc.constantFrom(undefined, undefined, 'one', 'two'),
    })
    .filter(({ templates: { a_b: first, 'a-b': second } }) => {
      return !(
        first.networks[0]?.address &&
        second?.networks[0]?.address &&
        networkOf(first) === networkOf(second)
      );
    })
    .map(({ templates, drain }) => {
      const used = Object.entries(subnets).filter(([name]) =>
        Object.values(templates).map(networkOf).includes(name),
      );
      return {
        templates,
        drain,
        networks: Object.fromEntries(used.map(([name, net]) => [name, { cidr: `${net}.0/24` }])),
      };
    });

const ours = (host) => host.domains.filter(({ tag }) => tag);
export const nameOf = ({ template, number }) => `lab-${template}-${number}`;
export const isWhole = ({ tag }) => tag.phase === 'live' && tag.volumes.every(({ pending }) => !pending);
/** Nobody else takes a name, or changes a clone, that a move is in the middle of. */
const isMoving = ({ world }) => world.clones().some(({ tag }) => tag.movingTo);
const taken = (host, name) =>
  host.domains.some((one) => one.name === name) || host.volumes.has(`/pool/${name}`);

/** What people and other programs do to a host. `pick` chooses among things. */
const meddlings = {
  power(host, pick, clone = pick(ours(host).filter(isWhole))) {
    const states = ['off', 'running', 'paused', 'crashed', 'pmsuspended', 'in-shutdown'];
    if (clone) host.setPower(clone, pick(clone.persistent ? [...states, 'saved'] : states));
  },
  // Without its overlay, nothing shows whose the data disks of an undefined clone are, and qq2 leaves them.
  undefine(host, pick, clone = pick(ours(host).filter(({ tag }) => host.volumes.has(tag.volumes[0].path)))) {
    if (!clone) return;
    clone.persistent = false;
    if (['off', 'saved'].includes(clone.power)) host.setPower(clone, 'off');
  },
  setmem(host, pick, clone = pick(ours(host))) {
    if (clone)
      clone.machine.hardware = { ...clone.machine.hardware, memory: { now: 2 ** 25, most: 2 ** 26 } };
  },
  namesake(host, pick, name = pick(['lab-a_b-2', 'lab-a-b-1'])) {
    if (!taken(host, name)) host.addDomain(name, { foreign: true });
  },
  namesakeVolume(host, pick, name = pick(['lab-a_b-4', 'lab-a-b-3'])) {
    if (!taken(host, name) && ![...host.volumes.keys()].some((path) => path.includes(name)))
      host.addVolume(`${name}.vda.qcow2`, { foreign: true });
  },
  buildOn(
    host,
    pick,
    under = pick([...host.volumes.values()].filter(({ name }) => name.endsWith('.qcow2'))),
  ) {
    const inFlux = ours(host).some(({ tag }) => tag.phase !== 'live' || tag.discard.length > 0);
    if (under && !inFlux)
      host.addVolume(`theirs-${host.world.serial}.qcow2`, { backing: under.path, foreign: true });
  },
  otherFleet(host) {
    const name = baseName('other', '0'.repeat(16), 'qcow2');
    if (!taken(host, name)) host.addVolume(name, { foreign: true });
  },
  stopNetwork(host, pick, network = pick(host.networks)) {
    if (network) network.active = false;
  },
  dropReservation(host, pick, network = pick(host.networks)) {
    network?.reservations.pop();
  },
};

/** One host or two, and earlier fleets, each applied in whole or killed part-way, and meddled with. */
const historyOf = (fleet, meddlings) =>
  fc.record({
    hosts: fc.constantFrom(['default'], ['one', 'two']),
    rounds: fc.array(
      fc.record({
        fleet,
        budget: fc.oneof(fc.constant(Infinity), fc.nat(60)),
        meddling: fc.array(fc.tuple(fc.constantFrom(...Object.keys(meddlings)), fc.nat(99)), {
          maxLength: 4,
        }),
      }),
      { maxLength: 3 },
    ),
  });

function hostsAfter({ hosts, rounds }, meddlings) {
  const world = new ModelHosts(hosts);
  for (const { fleet: earlier, budget, meddling } of rounds) {
    world.run(world.plan(earlier), budget);
    for (const [what, choice] of meddling) {
      const host = world.hosts[(choice >> 3) % hosts.length];
      if (!isMoving(host)) meddlings[what](host, (things) => things[choice % things.length]);
    }
  }
  return world;
}

/**
 * Calls `check` with a maker of equal hosts, a fleet for them, and a number of writes. `keys` adds to each
 * template, and `doings` to what people do.
 */
export function forAnyHosts(check, { keys, doings } = {}) {
  const fleet = fleetOf(
    keys ? fc.tuple(template, keys).map(([one, more]) => ({ ...one, ...more })) : template,
  );
  const all = { ...meddlings, ...doings };
  const runs = { seed: Number(process.env.QQ2_SEED ?? 1), numRuns: Number(process.env.QQ2_RUNS ?? 200) };
  const property = (past, declared, writes) => void check(() => hostsAfter(past, all), declared, writes);
  fc.assert(fc.property(historyOf(fleet, all), fleet, fc.nat(60), property), runs);
}
