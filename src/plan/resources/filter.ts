import { fileKey } from '../../model/fleet.js';
import type { Filter } from '../../model/resources.js';
import { unreadableInput } from '../sources.js';
import { interfaceUses, type Kind } from './kind.js';

export const filterKind: Kind<'filter', Filter> = {
  found: ({ view }) => view.state.filters ?? [],
  uses(pass, { name }) {
    const referrers = (pass.view.state.filters ?? []).filter(({ refs }) => refs.includes(name));
    return [
      ...interfaceUses(pass, ({ filter }) => filter === name),
      ...referrers.map((one) => ({
        name: `filter ${one.name}`,
        until: [...pass.tasks.values()].find((task) => task.kind === 'filter' && task.name === one.name)?.id,
      })),
    ];
  },
  assess({ inputs, view, fleet }, { name, from }, found) {
    const { filters, imagined, session } = view.state;
    const document = inputs.get(fileKey(from));
    if (document?.kind !== 'document') return unreadableInput(document);
    if (session || (!filters && !imagined)) {
      return {
        kind: 'unsupported',
        message: `filter ${name} needs qemu:///system with libvirt's nwfilter driver`,
      };
    }
    const known = [...(filters ?? []), ...fleet.resources.filter(({ kind }) => kind === 'filter')];
    const unknown = document.refs.find((ref) => !imagined && !known.some((filter) => filter.name === ref));
    if (unknown)
      return {
        kind: 'missing',
        message: `filter ${name} refers to the filter ${unknown}, which the host does not have`,
      };

    const same = found?.definition === document.definition;
    if (same && !found.drift) return undefined;
    const detail = {
      field: 'xml',
      before: same ? 'changed by hand' : found && (found.definition ?? 'unknown'),
      after: same ? 'as declared' : document.definition,
    };
    return { resource: { kind: 'filter', name, document }, details: [detail], after: document.refs };
  },
};
