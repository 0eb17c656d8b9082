// Making and mending the pools, networks, secrets and filters that the fleet declares.
import { remembered } from '../../model/collections.js';
import { isOwnedUuid } from '../../model/names.js';
import type { Declared, Found, ResourceKind } from '../../model/resources.js';
import { declaredResource, type HostFacts } from '../facts.js';
import { merge, type NewTask, type PlanPart, task, taskId } from '../parts.js';
import { isRefusal, problem, type Refusal, refusal } from '../refusal.js';
import { filterKind } from './filter.js';
import { type Kind, unlisted } from './kind.js';
import { networkKind } from './network.js';
import { poolKind } from './pool.js';
import { secretKind } from './secret.js';

export const kinds = {
  filter: filterKind,
  network: networkKind,
  secret: secretKind,
  pool: poolKind,
} as Readonly<Record<ResourceKind, Kind<ResourceKind, Found>>>;

const foundByName = remembered(
  (facts: HostFacts, kind: ResourceKind) => new Map(kinds[kind].found(facts).map((one) => [one.name, one])),
);

/** What one resource needs by itself. Undefined when it is as declared. */
const changeOf = remembered((facts: HostFacts, declared: Declared): NewTask | Refusal | undefined => {
  const { kind, name } = declared;
  const found = foundByName(facts, kind).get(name);
  if (found && !isOwnedUuid(found.uuid, facts.fleet.name, kind, name)) {
    const fix =
      kind === 'secret' ? 'remove it' : `rename one, or take it out of "${kind}s" to use it as it is`;
    return refusal('conflict', `the host has a ${kind} ${name} that this fleet did not make`, fix);
  }
  const provision = unlisted(facts, kind) ?? kinds[kind].assess(facts, declared, found);
  if (!provision || isRefusal(provision)) return provision;
  const { resource, details, reason } = provision;
  const action = found && !found.gone ? 'update' : 'create';
  return { kind, name, action, reason, details, steps: [{ op: 'provide', resource }] };
});

/** The resource, and all declared ones that it refers to, however indirectly. Only filters refer to others. */
const withReferred = remembered((facts: HostFacts, declared: Declared): ReadonlySet<Declared> => {
  const all = new Set([declared]);
  for (const one of all) {
    const refs = kinds[one.kind].refs?.(facts, one) ?? [];
    for (const other of refs.flatMap((name) => declaredResource(facts, one.kind, name) ?? [])) all.add(other);
  }
  return all;
});

const ownTask = remembered((facts: HostFacts, declared: Declared): PlanPart => {
  const change = changeOf(facts, declared);
  if (!change || isRefusal(change)) return {};
  // Filters that refer to each other in a circle get no order. libvirt refuses those itself.
  const earlier = [...withReferred(facts, declared)].filter(
    (other) => changeOf(facts, other) && !withReferred(facts, other).has(declared),
  );
  return task(facts, { ...change, needs: earlier.map(({ kind, name }) => taskId(facts, kind, name)) });
});

/**
 * The part that keeps a resource on the host. If the fleet declares the resource, the part has the tasks
 * that it needs, or else the problem that stops them. One that is only referred to is never changed.
 */
export const planResource = remembered((facts: HostFacts, kind: ResourceKind, name: string): PlanPart => {
  const declared = declaredResource(facts, kind, name);
  if (!declared) return { uses: [taskId(facts, kind, name)] };
  const all = [...withReferred(facts, declared)];
  const why = all.map((one) => changeOf(facts, one)).find(isRefusal);
  return merge([
    { uses: all.map((one) => taskId(facts, kind, one.name)) },
    ...(why ? [problem(facts, {}, why)] : all.map((one) => ownTask(facts, one))),
  ]);
});
