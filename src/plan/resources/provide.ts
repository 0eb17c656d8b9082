// Planning pools, networks, secrets and filters alike: before the clones that need them, and after those that go.
import { isOwnedUuid } from '../../model/names.js';
import { type Declared, type Found, resourceKey, type ResourceKind } from '../../model/resources.js';
import { listOf } from '../../model/text.js';
import { addTask, notice, type Obstacle, refuse } from '../draft.js';
import type { Pass } from '../pass.js';
import { isObstacle } from '../sources.js';
import { isImplicit } from '../storage.js';
import { filterKind } from './filter.js';
import type { Kind, Provision } from './kind.js';
import { networkKind } from './network.js';
import { poolKind } from './pool.js';
import { secretKind } from './secret.js';

/** In the order in which they are removed. */
const kinds = { filter: filterKind, network: networkKind, secret: secretKind, pool: poolKind } as Readonly<
  Record<ResourceKind, Kind<ResourceKind, Found>>
>;

export function declaredResource({ fleet }: Pass, kind: ResourceKind, name: string): Declared | undefined {
  return fleet.resources.find((one) => one.kind === kind && one.name === name);
}

function provide(pass: Pass, declared: Declared): string[] | Obstacle {
  const { kind, name } = declared;
  const found = kinds[kind].found(pass).find((one) => one.name === name);
  if (found && !isOwnedUuid(found.uuid, pass.fleet.name, kind, name)) {
    const fix =
      kind === 'secret' ? 'remove it' : `rename one, or take it out of "${kind}s" to use it as it is`;
    return {
      kind: 'conflict',
      message: `the host has a ${kind} ${name} that this fleet did not make; ${fix}`,
    };
  }
  const provision: Provision | Obstacle | undefined = kinds[kind].assess(pass, declared, found);
  if (provision && isObstacle(provision)) return provision;
  const refs =
    provision?.after ??
    pass.view.state.filters?.find((one) => kind === 'filter' && one.name === name)?.refs ??
    [];
  const earlier = refs.map((ref) => needResource(pass, kind, ref));
  const needs = earlier.flatMap((one) => (isObstacle(one) ? [] : one));
  const obstacle = earlier.find(isObstacle);
  if (obstacle || !provision) return obstacle ?? needs;
  const { resource, details, reason } = provision;
  return [
    addTask(pass, {
      kind,
      name,
      action: found ? 'update' : 'create',
      reason,
      details,
      needs,
      steps: [{ op: 'provide', resource }],
    }),
  ];
}

/**
 * Notes that the host needs a resource, plans it if the fleet declares it, and returns the tasks to wait
 * for. One that is only referred to is never changed.
 */
export function needResource(pass: Pass, kind: ResourceKind, name: string): readonly string[] | Obstacle {
  const key = resourceKey({ kind, name });
  const declared = declaredResource(pass, kind, name);
  if (!pass.needed.has(key)) {
    // Set first, for filters that refer to each other in a circle. libvirt refuses those itself.
    pass.needed.set(key, []);
    const result = declared ? provide(pass, declared) : [];
    pass.needed.set(key, result);
    if (isObstacle(result)) refuse(pass, {}, result);
  }
  return pass.needed.get(key) ?? [];
}

/** Says whether it is settled. Only at the `last` try is it told what holds it. */
function withdraw(pass: Pass, kind: ResourceKind, found: Found, last: boolean): boolean {
  const { name } = found;
  if (pass.starting.has(name) && kind === 'pool') return true;
  const uses = [
    ...kinds[kind].uses(pass, found),
    ...pass.view.state.unreadable.map((domain) => ({
      name: `${domain.name}, for all that is known`,
      until: undefined,
    })),
  ];
  const holders = [...new Set(uses.filter(({ until }) => !until).map((use) => use.name))];
  if (holders.length > 0) {
    const quiet = !last || (kind === 'pool' && isImplicit(pass.fleet.name, name));
    if (!quiet)
      notice(
        pass,
        {},
        'held',
        `${kind} ${name} is no longer needed, but stays while it is used by ${listOf(holders, 'and', 4)}`,
      );
    return false;
  }
  // Bases are checked against every pool's volumes, so pools go last.
  const collections = [...pass.tasks.values()].filter(
    (task) => kind === 'pool' && task.kind === 'base' && task.action === 'remove',
  );
  addTask(pass, {
    kind,
    name,
    action: 'remove',
    reason: kind === 'pool' ? 'no longer needed; any other files stay' : 'no longer needed',
    details: [],
    needs: [...new Set([...uses.flatMap(({ until }) => until ?? []), ...collections.map(({ id }) => id)])],
    steps: [{ op: 'withdraw', kind, name }],
  });
  return true;
}

/** Plans the removal of the fleet's resources that the host no longer needs, and that nothing uses. */
export function withdrawResources(pass: Pass, only: readonly ResourceKind[]): void {
  const { fleet } = pass;
  for (const kind of (Object.keys(kinds) as ResourceKind[]).filter((one) => only.includes(one))) {
    const unneeded = kinds[kind]
      .found(pass)
      .filter(
        ({ name, uuid }) =>
          isOwnedUuid(uuid, fleet.name, kind, name) && !pass.needed.has(resourceKey({ kind, name })),
      );
    // Again and again, because one filter can hold another.
    for (let left = unneeded, before = Infinity; left.length > 0;) {
      const last = left.length === before;
      before = left.length;
      left = left.filter((found) => !withdraw(pass, kind, found, last) && !last);
    }
  }
}
