// A plan in words, for every format that people read.
import { describeClaim, isHeld } from '../../model/claims.js';
import { groupBy, sum } from '../../model/collections.js';
import { soleHost } from '../../model/fleet.js';
import type { Change, Detail, Notice, Plan, PowerChange, Problem, Subject } from '../../model/plan.js';
import { formatSet } from '../../model/sets.js';
import { listOf, plural } from '../../model/text.js';
import { formatBytes } from '../../model/units.js';
import { advised } from '../terminal.js';

export interface Line {
  readonly mark: '+' | '~' | '±' | '-' | '!' | '·';
  readonly who: string;
  readonly what: string;
  readonly losesData?: boolean;
}

const marks = { create: '+', update: '~', replace: '±', move: '~', remove: '-' } as const;

function powerWords({ before = 'off', after, restart, force }: PowerChange): string[] {
  const shutDown = force ? 'shut down (by force if need be)' : 'shut down';
  const asleep = before === 'paused' || before === 'pmsuspended';
  const wake = before === 'saved' ? ['restore'] : asleep ? ['resume'] : [];
  const settle = after === 'paused' ? ['pause'] : after === 'saved' ? ['save'] : [];
  if (after === 'off')
    return before === 'off' ? [] : before === 'crashed' ? ['power off after its crash'] : [...wake, shutDown];
  if (before === 'crashed') return ['restart after its crash', ...settle];
  if (restart || before === 'in-shutdown')
    return [force ? 'restart (by force if need be)' : 'restart', ...settle];
  return [
    ...(before === 'off' ? ['start'] : before === 'paused' && after === 'saved' ? [] : wake),
    ...settle,
  ];
}

function detailWords({ field, before, after }: Detail): string {
  if (field === 'rollout') return after === 'waiting' ? 'wait until it is ready' : 'end its trial';
  if (field === 'spare') return 'take it out of the pool, as it is';
  if (field === 'active') return 'start';
  if (after === 'forgotten') return `forget ${field}, and make its clones again, blank`;
  if (field === 'id') return `take it over, with all its clones (id ${before} → ${after})`;
  if (field === 'reverted') return `go back to snapshot ${after}`;
  if (field === 'adopted') return `adopt ${after}`;
  if (field === 'accepted') return `accept ${after} as it is`;
  if (field === 'saved memory') return 'discard its saved memory';
  if (field === 'definition') return "take over its source's new definition";
  if (before === undefined) return `add ${field} (${after})`;
  return after === undefined ? `delete ${field} (${before})` : `${field} ${before} → ${after}`;
}

function moveWords(detail: Detail | undefined, power: PowerChange | undefined): string {
  if (detail?.field === 'copy')
    return detail.after === 'kept' ? 'keep this copy' : 'discard this copy, and keep the other';
  return `move to ${detail?.after} with its data${power?.before === 'running' ? ', live' : ''}`;
}

function cloneWords({ action, details, power, claim }: Change): string {
  const first = power?.force ? ['shut down (by force if need be)'] : [];
  if (action === 'remove') return listOf([...first, 'remove']);
  if (action === 'move') return moveWords(details[0], power);
  if (action === 'create')
    return listOf([
      details.some(({ field }) => field === 'parent') ? 'fork' : 'clone',
      ...(power ? powerWords(power) : []),
    ]);
  if (action === 'replace')
    return listOf([
      ...first,
      claim?.ended ? 'wipe' : 'replace',
      ...(power ? powerWords({ after: power.after }) : []),
    ]);
  const pending = details.filter((one) => one.pending);
  const later = pending.filter(({ after }) => after !== undefined).map(detailWords);
  const atStop = pending.filter(({ after }) => after === undefined).map(detailWords);
  const parts = [
    atStop.length > 0 ? `${atStop.join(', ')} once it is off` : '',
    later.length > 0 ? `${later.join(', ')} (takes effect at its next start)` : '',
    details
      .filter(({ pending }) => !pending)
      .map(detailWords)
      .join(', '),
    power ? listOf(powerWords(power)) : '',
  ];
  return parts.filter(Boolean).join('; ') || 'put right';
}

function otherWords({ kind, action, details }: Change): string {
  const value = (name: string): string | undefined => {
    const detail = details.find(({ field }) => field === name);
    return detail?.after ?? detail?.before;
  };
  const size = value('size');
  if (action === 'remove') return size ? `remove, freeing ${size}` : 'remove';
  if (action === 'update' && kind === 'secret') return 'store the new value';
  if (action === 'update')
    return (
      details
        .filter(({ field }) => field !== 'restart')
        .map(detailWords)
        .join(', ') || 'put right'
    );
  if (kind === 'secret') return `create from ${value('value')}`;
  const shown = details
    .filter(({ field }) => field !== 'size' && field !== 'xml')
    .map(({ field, after }) => `${field} ${after}`)
    .join(', ');
  return kind === 'base' ? `${shown}${size ? ` (${size})` : ''}` : `create${shown && ` with ${shown}`}`;
}

/** What a change does, without its size or reason. */
export function changeWords(change: Change): string {
  return change.kind === 'clone' ? cloneWords(change) : otherWords(change);
}

/** web:1-3, followed by the host where there are several. */
export function whoOf(subjects: readonly [Subject, ...Subject[]]): string {
  const [{ host, template }] = subjects;
  const set = formatSet(subjects.flatMap(({ number }) => number ?? []));
  const who = template === undefined ? '' : set ? `${template}:${set}` : template;
  return host === soleHost || host === '' ? who : who ? `${who} on ${host}` : `host ${host}`;
}

export function nameOf(change: Change): string {
  const { kind, action, template, name, host } = change;
  if (kind === 'clone') return whoOf([change]);
  const own =
    kind === 'base' && action !== 'remove'
      ? `base for ${template}`
      : `${kind} ${name.replace(/^qq2-base\.[^.]+\./, '')}`;
  return host === soleHost ? own : `${own} on ${host}`;
}

/** Why a change is made, and whose claim it breaks. */
export const reasonOf = ({ reason, claim }: Change): string | undefined =>
  isHeld(claim) ? [reason, describeClaim(claim)].filter(Boolean).join('; ') : reason;

/** One line for each group of clones that change alike. What loses data comes last. */
export function changeLines({ changes }: Pick<Plan, 'changes'>): Line[] {
  const groups = groupBy(changes, (change) =>
    change.kind === 'clone'
      ? [change.host, change.template, changeWords(change), reasonOf(change), !change.loss].join()
      : change.id,
  );
  const lines = [...groups.values()].map((group): Line => {
    const [first] = group;
    const bytes = sum(group.map(({ loss }) => loss?.bytes ?? 0));
    const onlyMemory = bytes === 0 && first.details.some(({ field }) => field === 'saved memory');
    const data = !first.loss
      ? ''
      : onlyMemory
        ? ', losing what it had not written to disk'
        : `, ${first.action === 'remove' ? 'with' : 'losing'} ${bytes > 0 ? `${formatBytes(bytes)} of` : 'its'} data`;
    const asides = [
      group.length > 1 && !first.loss ? String(group.length) : undefined,
      reasonOf(first),
    ].filter(Boolean);
    return {
      mark: marks[first.action],
      who: first.kind === 'clone' ? whoOf(group) : nameOf(first),
      what: `${changeWords(first)}${data}${asides.length > 0 ? ` (${asides.join('; ')})` : ''}`,
      losesData: first.loss !== undefined,
    };
  });
  return [...lines.filter((line) => !line.losesData), ...lines.filter((line) => line.losesData)];
}

/** One line for each group of clones that the same is said of. */
export function remarkLines(remarks: readonly (Problem | Notice)[], mark: '!' | '·'): Line[] {
  const groups = groupBy(remarks, ({ host, template, message }) => [host, template, message].join());
  return [...groups.values()].map((group) => ({ mark, who: whoOf(group), what: advised(group[0].message) }));
}

export function summaryOf({ changes, problems }: Pick<Plan, 'changes' | 'problems'>): string {
  const clones = changes.filter(({ kind }) => kind === 'clone' || kind === 'orphan');
  const verbs = { create: 'create', update: 'change', replace: 'replace', move: 'move', remove: 'remove' };
  const counts = Object.entries(verbs).flatMap(([action, verb]) => {
    const these = (clones.length > 0 ? clones : changes).filter((change) => change.action === action);
    const kinds = groupBy(these, ({ kind }) => kind);
    const byKind = [...kinds].map(([kind, { length }]) =>
      kind === 'clone' && kinds.size === 1 ? String(length) : plural(length, kind),
    );
    return these.length > 0 ? [`${listOf(byKind)} to ${verb}`] : [];
  });
  const refused = problems.length > 0 ? [`${problems.length} that cannot be done`] : [];
  return counts.length + refused.length > 0 ? `${[...counts, ...refused].join(', ')}.` : 'No changes.';
}

export function headingOf({ fleet, hosts }: Pick<Plan, 'fleet' | 'hosts'>): string {
  return `${fleet} on ${hosts.map(({ name, uri }) => (name === soleHost ? uri : `${name} (${uri})`)).join(', ')}`;
}
