// What one clone needs of networks, filters and secrets.
import { addressesOf } from '../../model/fleet.js';
import type { Nic } from '../../model/hardware.js';
import { formatAddress } from '../../model/ipv4.js';
import { hostName } from '../../model/names.js';
import type { Detail } from '../../model/plan.js';
import type { ResourceKind } from '../../model/resources.js';
import type { Clone } from '../../model/state.js';
import type { Step } from '../../model/steps.js';
import { didYouMean, quote } from '../../model/text.js';
import { addTask, amendTask, cloneTaskId, identityOf, type Obstacle } from '../draft.js';
import { wantedHardware } from '../hardware.js';
import type { Pass, Slot } from '../pass.js';
import { isObstacle } from '../sources.js';
import { declaredResource, needResource } from './provide.js';

/** Why a declared resource cannot be had. The reason itself is reported once, not for every clone. */
export function unprovided(pass: Pass, kind: ResourceKind, name: string): Obstacle | undefined {
  const result = needResource(pass, kind, name);
  return isObstacle(result) ? { kind: result.kind, message: `needs the ${kind} ${name}` } : undefined;
}

function absent(what: string, name: string, known: readonly string[], fix: string): Obstacle {
  return {
    kind: 'missing',
    message: `the host has no ${what} ${/^[\w.-]+$/.test(name) ? name : quote(name)}; ${didYouMean(name, known) ?? fix}`,
  };
}

function unusableNic(pass: Pass, { type, source, filter }: Nic, starting: boolean): Obstacle | undefined {
  const { networks, filters = [], bridges, imagined } = pass.view.state;
  const names = (kind: string, found: readonly { name: string }[]): string[] =>
    [...found, ...pass.fleet.resources.filter((one) => one.kind === kind)].map(({ name }) => name);
  if (filter && !imagined && !names('filter', filters).includes(filter)) {
    return absent('filter', filter, names('filter', filters), 'declare it under "filters"');
  }
  const obstacle =
    (filter && unprovided(pass, 'filter', filter)) ||
    (type === 'network' && unprovided(pass, 'network', source));
  if (obstacle || imagined) return obstacle || undefined;
  if (
    type === 'bridge' &&
    bridges &&
    !bridges.includes(source) &&
    !networks.some(({ bridge }) => bridge === source)
  ) {
    // A network that this plan makes may bring the bridge.
    const coming = [...pass.inputs.values()].some(
      (input) => input.kind === 'document' && input.bridge === source,
    );
    return coming ? undefined : absent('bridge', source, bridges, 'make it there first');
  }
  if (type !== 'network' || declaredResource(pass, 'network', source)) return undefined;
  const network = networks.find(({ name }) => name === source);
  if (!network)
    return absent(
      'network',
      source,
      ['user', ...names('network', networks)],
      'declare it under "networks", or use networks: [user]',
    );
  const message = `network ${source} is not active; start it with \`virsh net-start ${source}\``;
  return starting && !network.active ? { kind: 'unavailable', message } : undefined;
}

/** Why a guest cannot be given these interfaces, or with `starting` be started with them. */
export function unusableNetwork(pass: Pass, nics: readonly Nic[], starting: boolean): Obstacle | undefined {
  return nics.map((nic) => unusableNic(pass, nic, starting)).find(Boolean);
}

const definesDomain = ({ op }: Step): boolean => ['clone', 'replace', 'update', 'persist'].includes(op);

/** Makes a clone's task wait for its resources, and has it set its reservations before it starts. */
export function attachResources(pass: Pass, slot: Slot, clone: Clone | undefined): void {
  const { template, number, settings } = slot;
  const hardware = wantedHardware(pass, slot.source, settings, clone?.machine.hardware);
  const nics = hardware.networks ?? clone?.machine.hardware.networks ?? [];
  const results = [
    ...nics.flatMap(({ type, source, filter }) => [
      type === 'network' && needResource(pass, 'network', source),
      filter && needResource(pass, 'filter', filter),
    ]),
    settings.encrypt && needResource(pass, 'secret', settings.encrypt),
  ];
  if (!isObstacle(pass.storage)) needResource(pass, 'pool', pass.storage.name);
  const needs = results.flatMap((result) => (result && !isObstacle(result) ? result : []));
  const id = cloneTaskId(pass, slot);
  const planned = pass.tasks.get(id);
  if (planned) pass.memory.set(id, hardware.memory?.now ?? clone?.machine.hardware.memory.now ?? 0);

  const wanted = addressesOf(settings, number).map((one) => ({
    ...one,
    address: formatAddress(one.address),
  }));
  const had = pass.reservations.get(hostName(template, number)) ?? [];
  const mine = had.filter(({ mac }) => wanted.length > 0 || clone?.machine.macs?.includes(mac));
  const settled =
    mine.length === wanted.length &&
    wanted.every(({ index, network, address }) =>
      mine.some(
        (one) =>
          one.network === network &&
          one.address === address &&
          one.mac === clone?.machine.macs?.[index] &&
          !one.partial,
      ),
    );
  const moves = planned?.details.some(({ field }) => field === 'networks' || field === 'definition') ?? false;
  const refused = !planned && pass.refused.has(id);
  const blocked = wanted.some(({ network }) => isObstacle(needResource(pass, 'network', network)));
  const reserves = (!settled || (moves && wanted.length > 0)) && !refused && !blocked;
  if (!planned && reserves && clone)
    addTask(pass, { ...identityOf(clone), action: 'update', details: [], needs: [], steps: [] });
  if (needs.length === 0 && !reserves) return;

  const [before, after] = [mine, wanted].map(
    (list) => list.map(({ address }) => address).join(', ') || undefined,
  );
  const pending =
    clone?.inEffect && before !== after && !planned?.steps.some(({ op }) => op === 'stop' || op === 'kill');
  const detail: Detail = {
    field: 'address',
    before: clone && (before === after ? 'lost' : before),
    after,
    pending: pending || undefined,
  };
  amendTask(pass, id, (task) => ({
    needs: [...new Set([...task.needs, ...needs])],
    ...(reserves && {
      details: settled ? task.details : [...task.details, detail],
      steps: task.steps.toSpliced(task.steps.findLastIndex(definesDomain) + 1, 0, {
        op: 'reserve',
        addresses: wanted,
        former: mine.map(({ network }) => network),
      }),
    }),
  }));
}
