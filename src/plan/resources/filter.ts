import { fileKey } from '../../model/fleet.js';
import type { Detail } from '../../model/plan.js';
import type { Document, Filter } from '../../model/resources.js';
import type { HostFacts } from '../facts.js';
import { taskId } from '../parts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { unreadableInput } from '../storage/sources.js';
import { interfaceUses, type Kind, knownNames } from './kind.js';

const filtersOf = ({ state }: HostFacts): readonly Filter[] => state.filters ?? [];

function unfitFilter(facts: HostFacts, name: string, { refs }: Document): Refusal | undefined {
  const { filters, simulated, session } = facts.state;
  if (session || (!filters && !simulated)) {
    const cause = `filter ${name} needs qemu:///system with libvirt's nwfilter driver`;
    return refusal('unsupported', cause, 'connect to such a daemon, or take the filter out');
  }
  const unknown = simulated ? undefined : refs.find((ref) => !knownNames(facts, 'filter').has(ref));
  if (unknown === undefined) return undefined;
  const cause = `filter ${name} refers to the filter ${unknown}, which the host does not have`;
  return refusal('missing', cause, 'declare it under "filters"');
}

function difference({ definition }: Document, found: Filter | undefined): Detail | undefined {
  if (found?.definition !== definition)
    return { field: 'xml', before: found && (found.definition ?? 'unknown'), after: definition };
  return found.drift && { field: 'xml', before: 'changed by hand', after: 'as declared' };
}

export const filterKind: Kind<'filter', Filter> = {
  found: filtersOf,
  uses: (facts, { name }, effects) => [
    ...interfaceUses(facts, [`filter ${name}`], effects),
    ...filtersOf(facts)
      .filter(({ refs }) => refs.includes(name))
      .map((other) => ({
        name: `filter ${other.name}`,
        until: effects.tasks.get(taskId(facts, 'filter', other.name))?.id,
      })),
  ],
  refs({ inputs }, { from }) {
    const document = inputs.get(fileKey(from));
    return document?.kind === 'document' ? document.refs : [];
  },
  assess(facts, { name, from }, found) {
    const input = facts.inputs.get(fileKey(from));
    const document =
      input?.kind === 'document' ? (unfitFilter(facts, name, input) ?? input) : unreadableInput(input);
    if (isRefusal(document)) return document;
    const detail = difference(document, found?.gone ? undefined : found);
    return detail && { resource: { kind: 'filter', name, document }, details: [detail] };
  },
};
