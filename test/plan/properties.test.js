import { forAnyHosts, nameOf, networkOf } from './histories.js';
import { copy } from './model-host.js';

const ownerOf = (volume) => volume.name.split('.')[0];
const brief = ({ changes }) => changes.map(({ id, steps }) => `${id} ${steps.map(({ op }) => op)}`);

function declaredIn({ templates }) {
  return Object.entries(templates).flatMap(([template, { count, overrides = {}, ...shared }]) =>
    Array.from({ length: count }, (_, index) => {
      const number = index + 1;
      return { template, number, ...shared, ...overrides[number === 1 ? 1 : number < 4 ? '2-3' : 0] };
    }),
  );
}

/** Whether the hosts give cause for a refusal of this kind. It is judged from them, and not by the planner. */
function isJustified(world, fleet, { kind, ...id }) {
  const name = nameOf(id);
  const clone = world.clones().find((one) => one.name === name);
  const declared = declaredIn(fleet).find((one) => nameOf(one) === name);
  const own = world.volumes().filter((volume) => ownerOf(volume) === name);
  switch (kind) {
    // A disk that was not declared when its clone came back has become an orphan.
    case 'conflict':
      if (clone && own.some(({ path }) => !clone.tag.volumes.some((one) => one.path === path))) return true;
      return [...world.hosts.flatMap(({ domains }) => domains), ...own].some(
        (one) => one.foreign && ownerOf(one) === name,
      );
    case 'protected':
      return clone?.tag.protect || declared?.protect;
    case 'in-use':
      return own.some(({ host, path }) =>
        [...host.volumes.values()].some(({ file }) => file.backing === path),
      );
    // A guest moves with the interfaces that it runs with, and only a declared network is made for it.
    case 'missing': {
      const moving = clone?.host.name === fleet.drain ? [clone?.machine, clone?.inEffect] : [];
      const nics = moving.flatMap((machine) => machine?.hardware.networks ?? []);
      return (
        (declared && networkOf(declared) === 'ghost') ||
        nics.some(({ source }) => source && !(source in fleet.networks))
      );
    }
    // A TPM's state moves only with a running guest.
    case 'unsupported':
      return clone?.host.name === fleet.drain && clone.machine.hardware.tpm && clone.power === 'off';
    default:
      return false;
  }
}

/** Expects every refusal of a plan to be justified, and returns the names of the refused clones. */
function refusedBy({ problems }, world, fleet) {
  expect(problems.filter((problem) => !isJustified(world, fleet, problem))).toEqual([]);
  return problems.map(nameOf);
}

test('any fleet converges from any state, but for clones that are refused with cause', () =>
  forAnyHosts((make, fleet) => {
    const world = make();
    world.apply(fleet);
    const next = world.plan(fleet);
    expect(brief(next)).toEqual([]);
    const refused = refusedBy(next, world, fleet);

    for (const declared of declaredIn(fleet).filter((one) => !refused.includes(nameOf(one)))) {
      const {
        number,
        state = 'running',
        memory = '1GiB',
        tpm = false,
        autostart = false,
        networks,
      } = declared;
      const [clone, ...twins] = world.clones().filter(({ name }) => name === nameOf(declared));
      const { hardware, macs } = clone.machine;
      const address = networks[0]?.address?.replace(/\d+$/, (first) => Number(first) + number - 1);
      expect({
        twins,
        power: clone.power,
        memory: hardware.memory.now,
        tpm: hardware.tpm,
        autostart: clone.autostart,
        network: hardware.networks.map(({ type, source }) => source || type)[0],
        reserved: clone.host.networks.flatMap(({ name, reservations }) =>
          reservations.flatMap((one) => (macs.includes(one.mac) ? `${name} ${one.address}` : [])),
        ),
      }).toEqual({
        twins: [],
        power: state === 'any' ? clone.power : state,
        memory: memory === '1GiB' ? 2 ** 30 : 2 ** 26,
        tpm,
        autostart,
        network: networkOf(declared),
        reserved: address ? [`${networkOf(declared)} ${address}`] : [],
      });
      // With `state: any`, a guest that has crashed or sleeps is left as it is, and so cannot be moved.
      if (['running', 'paused', 'saved', 'off'].includes(clone.power))
        expect(clone.host.name).not.toBe(fleet.drain);
    }
    const known = [...declaredIn(fleet).map(nameOf), ...refused];
    expect(world.clones().filter(({ name }) => !known.includes(name))).toEqual([]);

    // One host has the declared networks, and each of several only those that a guest is on.
    for (const host of next.revealsMore ? [] : world.hosts) {
      const idle = host.networks.map(({ name }) => name).filter((name) => host.guestsOf(name).length === 0);
      const declared = Object.keys(fleet.networks).filter((name) => host.guestsOf(name).length === 0);
      expect(idle.sort()).toEqual(world.hosts.length > 1 ? [] : declared.sort());
    }
  }));

test('nothing foreign is touched, and data goes only with a change that says so', () =>
  forAnyHosts((make, fleet) => {
    const world = make();
    const foreign = () =>
      copy(
        world.hosts.map(({ domains, volumes }) =>
          [...domains, ...volumes.values()].filter((one) => one.foreign),
        ),
      );
    const [before, disks] = [foreign(), world.volumes().filter(({ name }) => name.startsWith('lab-'))];
    const changes = world.apply(fleet).flatMap((plan) => plan.changes);
    expect(foreign()).toEqual(before);
    const kept = world.volumes().map(({ data }) => data);
    const lost = disks.filter(({ data }) => !kept.includes(data)).map(ownerOf);
    expect(changes.filter(({ loss }) => loss).map(({ name }) => name)).toEqual(expect.arrayContaining(lost));
  }));

test('a run that is killed anywhere is finished by the next, which loses nothing that the first would have kept', () =>
  forAnyHosts((make, fleet, writes) => {
    const [whole, cut] = [make(), make()];
    const old = whole.serial;
    cut.run(cut.plan(fleet), writes);
    for (const world of [whole, cut]) world.apply(fleet);
    expect(brief(cut.plan(fleet))).toEqual([]);
    const files = (world) =>
      world
        .volumes()
        .map(({ name, data }) => ({ name, data: data <= old && name.startsWith('lab-') ? data : 0 }));
    expect(files(cut)).toEqual(expect.arrayContaining(files(whole).filter(({ data }) => data)));
    // Of several hosts, a clone may go to another the second time, and be refused there.
    if (cut.hosts.length === 1) expect(new Set(files(cut))).toEqual(new Set(files(whole)));
  }));

test('one destroy with orphans leaves nothing of the fleet but what is refused with cause, or backs something', () =>
  forAnyHosts((make, fleet) => {
    const world = make();
    const refused = refusedBy(
      world.apply(fleet, { destroy: true, removeOrphans: true }).at(-1),
      world,
      fleet,
    );
    for (const host of world.hosts) {
      const [volumes, clones] = [[...host.volumes.values()], host.domains.filter(({ tag }) => tag)];
      const bases = [
        ...volumes.map(({ file }) => file.backing),
        ...clones.map(({ tag }) => tag.volumes[0].base.path),
      ];
      // A half-replaced clone no longer says which base its old overlays are on, so every base stays with it.
      const unknown = clones.some(({ tag }) => tag.discard.length > 0);
      const backs = ({ name, path }) =>
        (unknown && name.startsWith('qq2-base')) || bases.includes(path.replace(/sealed-v1|upload/, 'qcow2'));
      const left = [...clones, ...volumes.filter((one) => !one.foreign && !backs(one))];
      expect(left.map(ownerOf).filter((name) => !refused.includes(name))).toEqual([]);
      expect(host.networks.filter(({ name }) => host.guestsOf(name).length === 0)).toEqual([]);
    }
  }));

test('the same request gives the same plan, whatever order a host lists its domains in', () =>
  forAnyHosts((make, fleet) => {
    const world = make();
    const shown = ({ changes, problems }) => ({
      problems,
      changes: changes.map(({ id, action, details, power, needs }) => ({
        id,
        action,
        power,
        details: details.filter(({ field }) => field !== 'restart'),
        needs: needs.toSorted(),
      })),
    });
    const first = shown(world.plan(fleet));
    for (const host of world.hosts) host.domains.reverse();
    expect(shown(world.plan(fleet))).toEqual(first);
  }));
