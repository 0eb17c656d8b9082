import { fileKey } from '../../model/fleet.js';
import type { Detail } from '../../model/plan.js';
import type { Document, Filter } from '../../model/resources.js';
import type { Obstacle } from '../draft.js';
import type { Pass } from '../pass.js';
import { isObstacle, unreadableInput } from '../sources.js';
import { interfaceUses, type Kind, knownNames, type Use } from './kind.js';

const filtersOf = ({ view }: Pass): readonly Filter[] => view.state.filters ?? [];

function uses(pass: Pass, { name }: Filter): Use[] {
  const taskOf = (other: Filter): string | undefined =>
    [...pass.tasks.values()].find((task) => task.kind === 'filter' && task.name === other.name)?.id;
  const referrers = filtersOf(pass).filter(({ refs }) => refs.includes(name));
  return [
    ...interfaceUses(pass, ({ filter }) => filter === name),
    ...referrers.map((other) => ({ name: `filter ${other.name}`, until: taskOf(other) })),
  ];
}

function unfitFilter(pass: Pass, name: string, { refs }: Document): Obstacle | undefined {
  const { filters, imagined, session } = pass.view.state;
  if (session || (!filters && !imagined)) {
    const message = `filter ${name} needs qemu:///system with libvirt's nwfilter driver`;
    return { kind: 'unsupported', message };
  }
  const known = knownNames(pass, 'filter', filtersOf(pass));
  const unknown = imagined ? undefined : refs.find((ref) => !known.includes(ref));
  if (unknown === undefined) return undefined;
  const message = `filter ${name} refers to the filter ${unknown}, which the host does not have`;
  return { kind: 'missing', message };
}

function difference({ definition }: Document, found: Filter | undefined): Detail | undefined {
  if (found?.definition !== definition)
    return { field: 'xml', before: found && (found.definition ?? 'unknown'), after: definition };
  return found.drift && { field: 'xml', before: 'changed by hand', after: 'as declared' };
}

export const filterKind: Kind<'filter', Filter> = {
  found: filtersOf,
  uses,
  refs(pass, { from }) {
    const document = pass.inputs.get(fileKey(from));
    return document?.kind === 'document' ? document.refs : [];
  },
  assess(pass, { name, from }, found) {
    const input = pass.inputs.get(fileKey(from));
    const document =
      input?.kind === 'document' ? (unfitFilter(pass, name, input) ?? input) : unreadableInput(input);
    if (isObstacle(document)) return document;
    const detail = difference(document, found?.gone ? undefined : found);
    return detail && { resource: { kind: 'filter', name, document }, details: [detail] };
  },
};
