// What is amiss among qq2clone's templates, clones and files, and what would put each right.
import { posix } from 'node:path';
import { formerTags } from '../host/domains/editing.js';
import { soleHost } from '../model/fleet.js';
import { type CloneId, cloneName, parseBaseName } from '../model/names.js';
import { type Clone, clonesOf, filesOf, type Volume } from '../model/state.js';
import { isUnfinished, overlaysOf, pathsOf, type Tag } from '../model/tag.js';
import { listOf } from '../model/text.js';
import { formatBytes } from '../model/units.js';
import { assemble } from '../plan/assemble.js';
import { type CloneChange, cloneTask, updateOf } from '../plan/clones/change.js';
import { findLeftovers, type Leftover } from '../plan/clones/existing.js';
import { missingFile, unsafeToStart } from '../plan/clones/health.js';
import { removalOf, sweepOf } from '../plan/clones/remove.js';
import { factsOn, type HostFacts, type PlanRequest, templatesByName } from '../plan/facts.js';
import { merge, type PlanPart } from '../plan/parts.js';
import { planFleet } from '../plan/plan.js';
import { inWords, isRefusal, type Refusal } from '../plan/refusal.js';
import { writerOf } from '../plan/storage/files.js';
import { storagePool } from '../plan/storage/pools.js';
import { sourceOf } from '../plan/storage/sources.js';
import type { Planner, RunOptions } from './apply.js';
import { applyCommand, assertDone } from './command.js';
import { type ConnectedFleet, hostNamed } from './connect.js';
import { imagesIn, keptAfterAll } from './images/images.js';

export interface Trouble {
  readonly subject: string;
  readonly template?: string;
  readonly what: string;
  readonly remedy?: { readonly question: string; readonly part: PlanPart };
}

/** A trouble with a clone, and the change that would end it or why that cannot be made. */
function offer(
  facts: HostFacts,
  id: CloneId,
  what: string,
  question: string,
  change: CloneChange | Refusal,
): Trouble {
  const { template, number } = id;
  if (isRefusal(change))
    return {
      subject: cloneName(facts.fleet.name, template, number),
      template,
      what: `${what}; ${inWords(change)}`,
    };
  return { subject: change.name, template, what, remedy: { question, part: cloneTask(facts, id, change) } };
}

/** The files of clones whose domains are gone. */
export function orphansOf(request: PlanRequest): Leftover[] {
  const facts = factsOn(request, soleHost);
  const { fleet, inputs } = facts;
  const [templates, storage] = [templatesByName(fleet), storagePool(facts)];
  const disks = new Set(
    [...inputs.values()].flatMap((input) => (input.kind === 'machine' ? filesOf(input) : [])),
  );
  // After a commit the template no longer names the disk that its older clones are on.
  const leftovers = findLeftovers(
    facts,
    (template, path) => disks.has(path) || (templates.has(template) && !parseBaseName(posix.basename(path))),
  );
  const stored = ({ path }: Volume): boolean => !isRefusal(storage) && posix.dirname(path) === storage.path;
  const states = [...facts.volumes.values()].filter(
    ({ name, path }) => name.endsWith('.save') && !facts.users.has(path),
  );
  return [...leftovers.values()].flatMap(({ template, number, volumes }) => {
    const name = cloneName(fleet.name, template, number);
    // Files keep their names through a rename. Elsewhere, such a name may be that of a declared fleet's clone.
    if (facts.domains.has(name) || !(templates.has(template) || volumes.every(stored))) return [];
    const saved = states
      .filter((volume) => volume.name.replace(/\.[0-9a-f]{8}\.save$/, '') === name)
      .map((volume) => ({ ...volume, template, number, role: 'data' as const, slot: 'state' }));
    return { template, number, volumes: [...saved, ...volumes] };
  });
}

function checkOrphan(facts: HostFacts, orphan: Leftover): Trouble {
  const what = `its domain is gone, and has left ${listOf(orphan.volumes.map(({ path }) => path))}`;
  return offer(facts, orphan, what, 'Delete them?', sweepOf(facts, orphan));
}

function checkClone(facts: HostFacts, clone: Clone): Trouble | undefined {
  const { name: subject, tag } = clone;
  const { template } = tag;
  const removing = (what: string): Trouble =>
    offer(facts, tag, what, 'Remove it and its disks?', removalOf(facts, clone));
  if (tag.phase === 'removing') return removing('its removal was interrupted');
  const broken = (missingFile(facts, tag.volumes) ?? unsafeToStart(facts, clone))?.cause;
  // A disk that another guest has open may yet turn out to be unchanged.
  const busy = overlaysOf(tag).some(({ base }) => base?.inPlace && writerOf(facts, base.path));
  if (broken) return busy ? { subject, template, what: broken } : removing(broken);
  if (isUnfinished(tag)) {
    const change = updateOf(
      clone,
      [{ field: 'disks', before: 'half made', after: 'whole' }],
      [{ op: 'finish' }],
    );
    return offer(facts, tag, 'its making was interrupted', 'Finish it?', change);
  }
  if (templatesByName(facts.fleet).has(template)) return undefined;
  return {
    subject,
    template,
    what: `its template is not in ${facts.fleet.file}; put that back, or remove the clone`,
  };
}

/** A clone that was defined again under another UUID. A copy of one would not be alone with its disks. */
function checkStranger(facts: HostFacts, tag: Tag): Trouble | undefined {
  const domain = facts.domains.get(cloneName(facts.fleet.name, tag.template, tag.number));
  if (tag.fleet !== facts.fleet.name || domain?.uuid !== tag.uuid) return undefined;
  const alone = pathsOf(tag).every((path) => (facts.users.get(path) ?? []).every((user) => user === domain));
  if (!alone || !overlaysOf(tag).every(({ path }) => filesOf(domain).includes(path))) return undefined;
  const change = updateOf(domain, [{ field: 'adopted', after: domain.name }], [{ op: 'adopt', tag }]);
  return offer(
    facts,
    tag,
    'its UUID was changed, so it no longer counts as a clone',
    'Take it back?',
    change,
  );
}

function checkImages(request: PlanRequest): Trouble[] {
  // A template that cannot be read might name any base.
  if ([...request.inputs.values()].some(({ kind }) => kind === 'unreadable')) return [];
  return imagesIn(request).flatMap(({ image: { kind, path, size, templates, users }, removal }) => {
    if (templates.length + users.length > 0) return [];
    const what = kind === 'incomplete' ? 'a half-made image' : 'an image that no template or clone here uses';
    return {
      subject: path,
      what: `${what} (${formatBytes(size)})`,
      remedy: { question: 'Delete it?', part: removal },
    };
  });
}

/** `formerTags` are those that domains carry which are named like clones and are none, with their present UUIDs. */
export function troublesIn(request: PlanRequest, formerTags: readonly Tag[]): Trouble[] {
  const facts = factsOn(request, soleHost);
  const { fleet, state } = facts;
  return [
    ...fleet.templates.flatMap((of) => {
      const { disks } = sourceOf(facts, of);
      return isRefusal(disks) ? { subject: of.name, template: of.name, what: inWords(disks) } : [];
    }),
    ...state.unreadable.map(({ name, reason }) => ({ subject: name, what: `cannot be read: ${reason}` })),
    ...clonesOf(state, fleet.name).flatMap((clone) => checkClone(facts, clone) ?? []),
    ...formerTags.flatMap((tag) => checkStranger(facts, tag) ?? []),
    ...orphansOf(request).map((orphan) => checkOrphan(facts, orphan)),
    ...checkImages(request),
  ];
}

/** Tells `decide` of each trouble, and applies the remedy if it says `mend`. Returns how many are left as found. */
export async function check(
  connected: ConnectedFleet,
  decide: (trouble: Trouble) => Promise<'mend' | 'leave' | 'ignore'>,
  run: RunOptions,
): Promise<number> {
  let left = 0;
  const result = await applyCommand(connected, run, async (request) => {
    const { fleet, state } = factsOn(request, soleHost);
    const strangers = state.domains.filter(
      ({ name, tag }) => !tag && templatesByName(fleet).has(/^(.+)-\d+$/.exec(name)?.[1] ?? ''),
    );
    const parts: (PlanPart | undefined)[] = [];
    for (const trouble of troublesIn(request, await formerTags(hostNamed(connected, soleHost), strangers))) {
      const decision = await decide(trouble);
      if (decision === 'mend') parts.push(trouble.remedy?.part);
      if (decision === 'leave') left++;
    }
    return assemble(fleet, [state], merge(parts));
  });
  return left + keptAfterAll(assertDone(result)).length;
}

/** Takes the pools that qq2clone added and no longer needs out of libvirt. No file goes with them. */
export async function tidyPools(connected: ConnectedFleet, run: RunOptions): Promise<void> {
  const planner: Planner = (request) => {
    const changes = orphansOf(request).length > 0 ? [] : planFleet(request).changes;
    const tasks = changes.filter(
      ({ kind, action, needs }) => kind === 'pool' && action === 'remove' && needs.length === 0,
    );
    return assemble(request.fleet, request.state.hosts, { tasks });
  };
  assertDone(await applyCommand(connected, run, planner));
}
