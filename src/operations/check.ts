// What is amiss among qq2clone's templates, clones and files, and what would put each right.
import { posix } from 'node:path';
import { maxClones } from '../fleet/load.js';
import { formerTags } from '../host/domains/editing.js';
import { soleHost } from '../model/fleet.js';
import { type CloneId, cloneName } from '../model/names.js';
import { type Clone, clonesOf, filesOf } from '../model/state.js';
import { isUnfinished, overlaysOf, type OwnedVolume, pathsOf, type Tag } from '../model/tag.js';
import { listOf } from '../model/text.js';
import { formatBytes } from '../model/units.js';
import { asSeenBy, ownerlessFleet } from '../model/users.js';
import { assemble } from '../plan/assemble.js';
import { type CloneChange, cloneTask, updateOf } from '../plan/clones/change.js';
import { planClones } from '../plan/clones/commands.js';
import { clonesOn, type ExistingClone } from '../plan/clones/existing.js';
import { missingFile, unsafeToStart } from '../plan/clones/health.js';
import { filesOfLeftover, type Leftover, leftoversOn, ownerFileOf } from '../plan/clones/leftovers.js';
import { type Orphan, orphansOn, planOrphanRemoval } from '../plan/clones/orphans.js';
import { deleting, removalOf } from '../plan/clones/remove.js';
import {
  acceptCommand,
  factsOn,
  type HostFacts,
  isAccepted,
  type PlanRequest,
  templatesByName,
} from '../plan/facts.js';
import { cloneKey, merge, noEffects, type PlanPart } from '../plan/parts.js';
import { planFleet } from '../plan/plan.js';
import { inWords, isRefusal, type Refusal } from '../plan/refusal.js';
import { planVouching } from '../plan/storage/bases.js';
import { inUse, isIn, wasModified, writerOf } from '../plan/storage/files.js';
import { howOrphanGoes, isOwnBase, removesOrphan } from '../plan/storage/ownership.js';
import { isStored } from '../plan/storage/pools.js';
import { sourceFilesOn, sourceOf } from '../plan/storage/sources.js';
import type { ApplyOptions, Planner, RunOptions } from './apply.js';
import { applyCommand, assertDone } from './command.js';
import { type ConnectedFleet, hostNamed } from './connect.js';
import { imagesIn, keptAfterAll } from './images/images.js';

export interface Trouble {
  readonly subject: string;
  readonly template?: string;
  readonly what: string;
  /** It is listed, but may well be as somebody wants it. */
  readonly harmless?: boolean;
  readonly isImage?: boolean;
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

const removing = '`qq2clone check --remove-orphans`';
const howOwnerlessGoes = 'if it is yours, `qq2clone check --take-over --remove-orphans` deletes it';
export const howToTakeOver = 'if that is yours, run `qq2clone check --take-over`';

/** Mending must cost no data unless the user has said so, whether or not they are asked. */
function offerLoss(facts: HostFacts, trouble: Trouble, instead: string): Trouble {
  const { remedy, ...rest } = trouble;
  return facts.options?.removeOrphans || !remedy ? trouble : { ...rest, what: `${rest.what}; ${instead}` };
}

/** Files keep their names through a rename, and a number that no clone can have is a date. */
const withoutDomain = (facts: HostFacts): Leftover[] =>
  [...leftoversOn(facts).values()].filter(
    ({ template, number }) =>
      number <= maxClones && !facts.domains.has(cloneName(facts.fleet.name, template, number)),
  );

interface UndefinedClone extends CloneId {
  /** Its saved memory and its volumes. */
  readonly disks: readonly string[];
  /** Those, and its owner file. */
  readonly paths: readonly string[];
}

/** The clones whose domains are gone, each with the files that are beyond doubt its own. */
export function undefinedClones(request: PlanRequest): UndefinedClone[] {
  const facts = factsOn(request, soleHost);
  return withoutDomain(facts).flatMap((leftover) => {
    const { template, number, volumes, doubt } = leftover;
    if (doubt) return [];
    const name = cloneName(facts.fleet.name, template, number);
    const folder = posix.dirname(volumes.at(-1)?.path ?? '');
    const saved = orphansOn(facts).filter(
      (one) => isIn(one.path, folder) && one.name.replace(/\.[0-9a-f]{8}\.save$/, '') === name,
    );
    const disks = [...saved, ...volumes].map(({ path }) => path);
    return { template, number, disks, paths: disks.concat(ownerFileOf(facts, leftover) ?? []) };
  });
}

/** The clone, defined again on the files that the user has accepted. */
function checkReturning(request: PlanRequest, id: CloneId): Trouble {
  const { template, number } = id;
  const { changes, problems } = planClones(request, template, [number], 'off');
  const about = { subject: cloneName(request.fleet.name, template, number), template };
  if (problems[0]) return { ...about, what: problems[0].message };
  return {
    ...about,
    what: 'its domain is gone',
    remedy: { question: 'Bring it back?', part: { tasks: changes } },
  };
}

function checkUndefined(facts: HostFacts, { paths, disks, ...id }: UndefinedClone): Trouble {
  const name = cloneName(facts.fleet.name, id.template, id.number);
  const steps = [{ op: 'sweep', paths } as const];
  const change: CloneChange | Refusal = inUse(facts, paths) ?? {
    name,
    action: 'remove',
    details: [],
    ...deleting(facts, paths),
    steps,
  };
  const trouble = offer(
    facts,
    id,
    `its domain is gone, and has left ${listOf(disks)}`,
    'Delete them?',
    change,
  );
  return offerLoss(
    facts,
    trouble,
    `${acceptCommand(facts, disks.at(-1) ?? '')} brings it back, and ${removing} deletes them`,
  );
}

function checkOrphan(facts: HostFacts, orphan: Orphan): Trouble {
  const { path: subject, template } = orphan;
  const what = 'an orphan, which no clone has';
  if (orphan.isOwnerless && isStored(facts, subject) && !facts.options?.takeOver)
    return { subject, template, what: `${what}, and that has no owner; ${howOwnerlessGoes}`, harmless: true };
  if (!removesOrphan(facts, subject))
    return { subject, template, what: `${what}; ${howOrphanGoes(facts, subject)}`, harmless: true };
  const part = planOrphanRemoval(facts, orphan, noEffects);
  if (isRefusal(part)) return { subject, template, what: `${what}; ${inWords(part)}` };
  return { subject, template, what, remedy: { question: 'Delete it?', part } };
}

function checkClone(facts: HostFacts, clone: ExistingClone): Trouble | undefined {
  const { name: subject, tag, accepted = [] } = clone;
  const { template } = tag;
  const removal = (what: string): Trouble =>
    offer(facts, tag, what, 'Remove it and its disks?', removalOf(facts, clone));
  const broken = (what: string): Trouble =>
    offerLoss(facts, removal(what), `put that right, or remove the clone with ${removing}`);
  if (tag.phase === 'removing') return removal('its removal was interrupted');
  if (accepted.length > 0) {
    const what = `is backed by ${listOf(accepted.map(({ after = '' }) => after))}, which may have changed`;
    return offer(facts, tag, what, 'Accept that as it is?', updateOf(clone, accepted, []));
  }
  const missing = missingFile(facts, tag.volumes);
  if (missing) return broken(missing.cause);
  // A disk with another time, or that another guest has open, may well be unchanged.
  const unsafe = unsafeToStart(facts, tag.volumes, 'remove the clone');
  const hasChanged = ({ base }: OwnedVolume): boolean =>
    !!base?.inPlace &&
    base.size !== undefined &&
    base.size !== facts.volumes.get(base.path)?.file?.size &&
    !writerOf(facts, base.path);
  if (unsafe)
    return tag.volumes.some(hasChanged) ? broken(unsafe.cause) : { subject, template, what: inWords(unsafe) };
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

/** A clone that has no owner on record, and that nothing shows to be this user's. */
function checkOwnerless(facts: HostFacts, clone: Clone): Trouble {
  const { fleet, options } = facts;
  const tag = { ...clone.tag, fleet: fleet.name, fleetId: fleet.id };
  if (!options?.takeOver)
    return {
      subject: clone.name,
      template: tag.template,
      what: `has no owner; ${howToTakeOver}`,
      harmless: true,
    };
  const change = updateOf(clone, [{ field: 'adopted', after: clone.name }], [{ op: 'adopt', tag }]);
  return offer(facts, tag, 'has no owner', 'Make it yours?', change);
}

function checkImages(request: PlanRequest): Trouble[] {
  // A template that cannot be read might name any base.
  if ([...request.inputs.values()].some(({ kind }) => kind === 'unreadable')) return [];
  const facts = factsOn(request, soleHost);
  return imagesIn(request).flatMap(({ image: { kind, path, size, templates, users }, removal, proven }) => {
    if (templates.length + users.length > 0) return [];
    const about = { subject: path, isImage: true };
    const what =
      kind === 'incomplete' ? 'a half-made image' : 'an image that none of your templates or clones uses';
    if (!isOwnBase(facts, path))
      return { ...about, what: `${what}, and that has no owner; ${howOwnerlessGoes}`, harmless: true };
    if (!proven && !removesOrphan(facts, path))
      return {
        ...about,
        what: `${what}, which may be a copy; ${howOrphanGoes(facts, path)}`,
        harmless: true,
      };
    const remedy = { question: 'Delete it?', part: removal };
    const trouble = { ...about, what: `${what} (${formatBytes(size)})`, remedy };
    return kind === 'incomplete' ? trouble : offerLoss(facts, trouble, `${removing} deletes it`);
  });
}

/** `formerTags` are those that domains carry which are named like clones and are none, with their present UUIDs. */
export function troublesIn(request: PlanRequest, formerTags: readonly Tag[]): Trouble[] {
  const facts = factsOn(request, soleHost);
  const { fleet, state } = facts;
  const returning = withoutDomain(facts).filter(({ volumes }) =>
    volumes.some(({ path }) => isAccepted(facts, path)),
  );
  const gone = undefinedClones(request).filter(
    (id) => !returning.some((one) => cloneKey(one) === cloneKey(id)),
  );
  const theirs = new Set([
    ...gone.flatMap(({ paths }) => paths),
    ...returning.flatMap((one) => filesOfLeftover(facts, one)),
  ]);
  const ownerless = clonesOf(state, ownerlessFleet).filter(({ tag }) =>
    templatesByName(fleet).has(tag.template),
  );
  const bases = clonesOf(state, fleet.name).flatMap(({ tag }) => tag.volumes.map(({ base }) => base?.path));
  const strange = (facts.options?.acceptDisk ?? []).filter(
    (path) => !theirs.has(path) && !bases.includes(path) && !sourceFilesOn(facts).has(path),
  );
  return [
    ...strange.map((subject) => ({
      subject,
      what: 'is no disk of your clones or templates, so it is not accepted',
    })),
    ...fleet.templates.flatMap((of): Trouble | [] => {
      const { disks } = sourceOf(facts, of);
      const about = { subject: of.name, template: of.name };
      if (isRefusal(disks)) return { ...about, what: inWords(disks) };
      const part = planVouching(facts, of, disks.parts);
      const remedy = { question: 'Accept it as it is?', part };
      if (part.tasks?.length) return { ...about, what: 'its image was modified after it was sealed', remedy };
      const isModified = disks.parts.some(({ from }) => wasModified(facts, from.path));
      return disks.busy && isModified ? { ...about, what: inWords(disks.busy) } : [];
    }),
    ...state.unreadable.map(({ name, reason }) => ({ subject: name, what: `cannot be read: ${reason}` })),
    ...[...clonesOn(facts).values()].flat().flatMap((clone) => checkClone(facts, clone) ?? []),
    ...formerTags.flatMap((tag) => checkStranger(facts, asSeenBy(fleet, state.session, tag)) ?? []),
    ...ownerless.map((clone) => checkOwnerless(facts, clone)),
    ...returning.map((one) => checkReturning(request, one)),
    ...gone.map((one) => checkUndefined(facts, one)),
    ...orphansOn(facts).flatMap((orphan) => (theirs.has(orphan.path) ? [] : checkOrphan(facts, orphan))),
    ...checkImages(request),
  ];
}

/** Tells `decide` of each trouble, and applies the remedy if it says `mend`. Returns how many are left as found. */
export async function check(
  connected: ConnectedFleet,
  decide: (trouble: Trouble) => Promise<'mend' | 'leave' | 'ignore'>,
  run: RunOptions & Pick<ApplyOptions, 'planOptions'>,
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
    const changes = undefinedClones(request).length > 0 ? [] : planFleet(request).changes;
    const tasks = changes.filter(
      ({ kind, action, needs }) => kind === 'pool' && action === 'remove' && needs.length === 0,
    );
    return assemble(request.fleet, request.state.hosts, { tasks });
  };
  assertDone(await applyCommand(connected, run, planner));
}
