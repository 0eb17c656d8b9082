// What is amiss among qq2clone's templates, clones and files, and what would put each right.
import { posix } from 'node:path';
import { soleHost } from '../model/fleet.js';
import { cloneName, parseBaseName } from '../model/names.js';
import type { Task, Work } from '../model/plan.js';
import { type Clone, clonesOf, type Domain, filesOf } from '../model/state.js';
import { isUnfinished, overlaysOf, pathsOf, type Tag } from '../model/tag.js';
import { listOf } from '../model/text.js';
import { formatBytes } from '../model/units.js';
import { addUpdate, noWork } from './by-hand.js';
import { newDraft, type PlanRequest } from './draft.js';
import { missingFile, unsafeToStart } from './health.js';
import { writerOf } from './host-view.js';
import { basesOf, isUnused, planBaseRemoval } from './kept-bases.js';
import { cloneKey, findLeftovers, type Leftover } from './leftovers.js';
import { beginPass, type Pass } from './pass.js';
import { planWork } from './plan.js';
import { planRemoval, planSweep } from './remove.js';
import { guardDeletions } from './retire.js';
import { isObstacle } from './sources.js';

export interface Finding {
  readonly subject: string;
  readonly template?: string;
  readonly trouble: string;
  readonly remedy?: { readonly question: string; readonly task: Task };
}

/** Adds to a finding what `plan` would do about it, or why that cannot be done. */
function offer(shared: Pass, finding: Finding, question: string, plan: (pass: Pass) => void): Finding {
  const departures = { files: new Map<string, string>(), domains: new Map<string, string>() };
  const pass: Pass = { ...shared, departures, tasks: new Map(), problems: [] };
  plan(pass);
  guardDeletions(pass);
  const [task] = pass.tasks.values();
  const trouble = [finding.trouble, ...pass.problems.map(({ message }) => message)].join('; ');
  return { ...finding, trouble, remedy: task && { question, task } };
}

const passOf = (request: PlanRequest): Pass => beginPass(newDraft(request, soleHost));

/** The files of clones whose domains are gone. */
export function orphansOf(request: PlanRequest, pass = passOf(request)): Leftover[] {
  const { fleet, view, inputs, sources, storage, clones } = pass;
  const disks = new Set(
    [...inputs.values()].flatMap((input) => (input.kind === 'machine' ? filesOf(input) : [])),
  );
  // After a commit the template no longer names the disk that its older clones are on.
  const leftovers = findLeftovers(
    pass,
    (template, path) => disks.has(path) || (sources.has(template) && !parseBaseName(posix.basename(path))),
  );
  const stored = ({ path }: { path: string }): boolean =>
    !isObstacle(storage) && posix.dirname(path) === storage.path;
  const states = [...view.volumes.values()].filter(
    ({ name, path }) => name.endsWith('.save') && !view.users.has(path),
  );
  return [...leftovers.values()].flatMap(({ template, number, volumes }) => {
    const name = cloneName(fleet.name, template, number);
    // Files keep their names through a rename. Elsewhere, such a name may be that of a declared fleet's clone.
    const ours = sources.has(template) || volumes.every(stored);
    if (!ours || view.domains.has(name) || clones.has(cloneKey(template, number))) return [];
    const saved = states
      .filter((volume) => volume.name.replace(/\.[0-9a-f]{8}\.save$/, '') === name)
      .map((volume) => ({ ...volume, template, number, role: 'data' as const, slot: 'state' }));
    return { template, number, volumes: [...saved, ...volumes] };
  });
}

function checkOrphan(pass: Pass, orphan: Leftover): Finding {
  const { template, number, volumes } = orphan;
  const subject = cloneName(pass.fleet.name, template, number);
  const trouble = `its domain is gone, and has left ${listOf(volumes.map(({ path }) => path))}`;
  return offer(pass, { subject, template, trouble }, 'Delete them?', (own) => planSweep(own, orphan));
}

function checkClone(pass: Pass, clone: Clone): Finding | undefined {
  const { view, fleet, sources } = pass;
  const { name: subject, tag } = clone;
  const finding = (trouble: string): Finding => ({ subject, template: tag.template, trouble });
  const removing = (trouble: string): Finding =>
    offer(pass, finding(trouble), 'Remove it and its disks?', (own) => planRemoval(own, clone, trouble));

  if (tag.phase === 'removing') return removing('its removal was interrupted');
  const broken = (missingFile(view, clone) ?? unsafeToStart(view, clone))?.message.replace(
    /(; put|: restore).*/,
    '',
  );
  // A disk that another guest has open may yet turn out to be unchanged.
  const busy = overlaysOf(tag).some(({ base }) => base?.inPlace && writerOf(view, base.path));
  if (broken) return busy ? finding(broken) : removing(broken);
  if (isUnfinished(tag)) {
    const detail = { field: 'disks', before: 'half made', after: 'whole' };
    return offer(pass, finding('its making was interrupted'), 'Finish it?', (own) =>
      addUpdate(own, clone, detail, [{ op: 'finish' }]),
    );
  }
  return sources.has(tag.template)
    ? undefined
    : finding(`its template is not in ${fleet.file}; put that back, or remove the clone`);
}

/** Domains that are named like a clone, and are none. */
export function strangersIn({ fleet, state }: PlanRequest): Domain[] {
  const named = (name: string): boolean =>
    fleet.templates.some((one) => one.name === /^(.+)-\d+$/.exec(name)?.[1]);
  return state.hosts.flatMap(({ domains }) => domains.filter(({ name, tag }) => !tag && named(name)));
}

/** A clone that was defined again under another UUID. A copy of one would not be alone with its disks. */
function checkStranger(pass: Pass, tag: Tag): Finding | undefined {
  const { view, fleet } = pass;
  const { template, number } = tag;
  const domain = view.domains.get(cloneName(fleet.name, template, number));
  if (tag.fleet !== fleet.name || domain?.uuid !== tag.uuid) return undefined;
  const alone = pathsOf(tag).every((path) => (view.users.get(path) ?? []).every((user) => user === domain));
  if (!alone || !overlaysOf(tag).every(({ path }) => filesOf(domain).includes(path))) return undefined;
  const finding = {
    subject: domain.name,
    template,
    trouble: 'its UUID was changed, so it no longer counts as a clone',
  };
  const detail = { field: 'adopted', after: domain.name };
  return offer(pass, finding, 'Take it back?', (own) =>
    addUpdate(own, { ...domain, tag }, detail, [{ op: 'adopt', tag }]),
  );
}

function checkBases(pass: Pass): Finding[] {
  // A template that cannot be read might name any base.
  if ([...pass.inputs.values()].some(({ kind }) => kind === 'unreadable')) return [];
  return basesOf(pass)
    .filter(isUnused)
    .map((base) => {
      const what =
        base.kind === 'incomplete' ? 'a half-made image' : 'an image that no template or clone here uses';
      const finding = { subject: base.path, trouble: `${what} (${formatBytes(base.size)})` };
      return offer(pass, finding, 'Delete it?', (own) => planBaseRemoval(own, base));
    });
}

/** `formerTags` are those that strangers carry, with their present UUIDs. */
export function checkUp(request: PlanRequest, formerTags: readonly Tag[]): Finding[] {
  const pass = passOf(request);
  const { state } = pass.view;
  return [
    ...[...pass.sources].flatMap(([template, { disks }]) =>
      isObstacle(disks) ? { subject: template, template, trouble: disks.message } : [],
    ),
    ...state.unreadable.map(({ name, reason }) => ({ subject: name, trouble: `cannot be read: ${reason}` })),
    ...clonesOf(state, pass.fleet.name).flatMap((clone) => checkClone(pass, clone) ?? []),
    ...formerTags.flatMap((tag) => checkStranger(pass, tag) ?? []),
    ...orphansOf(request, pass).map((orphan) => checkOrphan(pass, orphan)),
    ...checkBases(pass),
  ];
}

/** Takes the pools that qq2clone added and no longer needs out of libvirt. No file goes with them. */
export function planPoolTidying(request: PlanRequest): Work {
  const changes = orphansOf(request).length > 0 ? [] : planWork(request).changes;
  const due = changes.filter(
    ({ kind, action, needs }) => kind === 'pool' && action === 'remove' && needs.length === 0,
  );
  return { ...noWork(request), changes: due };
}
