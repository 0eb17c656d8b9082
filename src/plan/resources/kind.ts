import { groupBy, remembered } from '../../model/collections.js';
import type { Detail } from '../../model/plan.js';
import type { Declared, Found, Resource, ResourceKind } from '../../model/resources.js';
import { command } from '../../model/shell.js';
import type { Domain, Machine } from '../../model/state.js';
import type { Step, Task } from '../../model/steps.js';
import type { HostFacts } from '../facts.js';
import { type Effects, hasStep } from '../parts.js';
import { type Refusal, refusal } from '../refusal.js';

/** What it takes to make or mend a resource. */
interface Provision {
  readonly resource: Resource;
  readonly details: readonly Detail[];
  readonly reason?: string;
}

/** Something that uses a resource, and the task after which it no longer does, if there is one. */
export interface Use {
  readonly name: string;
  readonly until?: string;
}

/** What the planner has to know about one kind of resource. Ownership and order are the same for all. */
export interface Kind<K extends ResourceKind, F extends Found> {
  found(facts: HostFacts): readonly F[];
  /** Undefined when it is as declared. `found` is the fleet's own. */
  assess(
    facts: HostFacts,
    declared: Declared & { kind: K },
    found: F | undefined,
  ): Provision | Refusal | undefined;
  uses(facts: HostFacts, found: F, effects: Effects): readonly Use[];
  /** The names of resources of its own kind that must come first. */
  refs?(facts: HostFacts, declared: Declared & { kind: K }): readonly string[];
}

/** The names that the host has, or will have once the fleet is applied. */
export const knownNames = remembered(
  ({ fleet, state }: HostFacts, kind: 'network' | 'filter'): ReadonlySet<string> => {
    const found = (kind === 'network' ? state.networks : (state.filters ?? [])).filter(({ gone }) => !gone);
    return new Set([...found, ...fleet.resources.filter((one) => one.kind === kind)].map(({ name }) => name));
  },
);

const daemons = {
  network: 'virtnetworkd',
  secret: 'virtsecretd',
  filter: 'virtnwfilterd',
  pool: 'virtstoraged',
};

/** Why it is unknown which resources of a kind the host has, if it is. */
export const unlisted = remembered(({ state }: HostFacts, kind: ResourceKind): Refusal | undefined => {
  const reason = state.unlisted?.[kind];
  const fix = `run ${command('sudo', 'systemctl', 'start', `${daemons[kind]}.socket`)} there`;
  return reason ? refusal('unavailable', `the host cannot list its ${kind}s (${reason})`, fix) : undefined;
});

/** The resources of one kind that these tasks provide. */
export function providedBy<K extends ResourceKind>(
  tasks: readonly Task[],
  kind: K,
): Extract<Resource, { kind: K }>[] {
  return tasks
    .flatMap(({ steps }) => steps.flatMap((step) => (step.op === 'provide' ? step.resource : [])))
    .filter((resource): resource is Extract<Resource, { kind: K }> => resource.kind === kind);
}

/** What an interface is attached to, as `network lan`, `bridge br0` or `filter web`. */
export const attachmentsOf = (machine?: Machine): string[] =>
  machine?.hardware.networks.flatMap(({ type, source, filter }) => [
    `${type} ${source}`,
    ...(filter ? [`filter ${filter}`] : []),
  ]) ?? [];

const domainsByAttachment = remembered(({ state }: HostFacts) =>
  groupBy(
    state.domains.flatMap((domain) =>
      [domain.machine, domain.inEffect].flatMap(attachmentsOf).map((attachment) => ({ attachment, domain })),
    ),
    ({ attachment }) => attachment,
  ),
);

/** The domains that have one of these attachments, in their definition or as they run. */
export function domainsAttachedTo(facts: HostFacts, attachments: readonly string[]): Domain[] {
  const entries = attachments.flatMap((attachment) => domainsByAttachment(facts).get(attachment) ?? []);
  return [...new Set(entries.map(({ domain }) => domain))];
}

/** A clone's use of an attachment ends with its removal, or with new interfaces while it is off. */
export function interfaceUses(facts: HostFacts, attachments: readonly string[], effects: Effects): Use[] {
  return domainsAttachedTo(facts, attachments).map(({ name, uuid, machine, inEffect }) => {
    const [defined, running] = [machine, inEffect].map((one) =>
      attachmentsOf(one).some((to) => attachments.includes(to)),
    );
    const own = effects.domains.get(uuid);
    const rewired = own?.steps.some(
      (step) => step.op === 'update' && (step.update.hardware.networks ?? step.update.origin),
    );
    const leaves =
      own && (own.releases || ((!defined || rewired) && (!running || hasStep(own, 'stop', 'kill'))));
    return { name, until: leaves ? own.id : undefined };
  });
}

/** The networks on which these steps find a clone's reservations. */
export const formerNetworks = (steps: readonly Step[]): string[] =>
  steps.flatMap((step) => (step.op === 'reserve' ? step.former.map(({ network }) => network) : []));
