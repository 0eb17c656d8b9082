// What is amiss among qq2clone's templates, clones and files, and what would put each right.
import { posix } from 'node:path';
import { soleHost } from '../model/fleet.js';
import { cloneName, parseBaseName } from '../model/names.js';
import type { Task, Work } from '../model/plan.js';
import { type Clone, clonesOf, type Domain, filesOf } from '../model/state.js';
import { isUnfinished, overlaysOf, pathsOf, type Tag } from '../model/tag.js';
import { listOf } from '../model/text.js';
import { formatBytes } from '../model/units.js';
import { addUpdate, drafted, noWork, planRemovals } from './by-hand.js';
import { addTask, type Draft, newDraft, type PlanRequest } from './draft.js';
import { missingFile, unsafeToStart } from './health.js';
import { writerOf } from './host-view.js';
import { basesOf, isUnused, planBaseRemoval } from './kept-bases.js';
import { findLeftovers } from './leftovers.js';
import { planWork } from './plan.js';
import { isObstacle, sourceOf } from './sources.js';
import { storagePool } from './storage.js';

export interface Finding {
  readonly subject: string;
  readonly template?: string;
  readonly trouble: string;
  readonly remedy?: { readonly question: string; readonly task: Task };
}

export interface Orphan {
  readonly template: string;
  readonly number: number;
  readonly paths: readonly string[];
}

function remedy(question: string, { changes: [task] }: Work): Finding['remedy'] {
  return task && { question, task };
}

/** The files of clones whose domains are gone. */
export function orphansOf(request: PlanRequest): Orphan[] {
  const draft = newDraft(request, soleHost);
  const { fleet, view, inputs } = draft;
  const known = new Set(fleet.templates.map(({ name }) => name));
  const disks = new Set(
    [...inputs.values()].flatMap((input) => (input.kind === 'machine' ? filesOf(input) : [])),
  );
  // After a commit the template no longer names the disk that its older clones are on.
  const leftovers = findLeftovers(
    draft,
    (template, path) => disks.has(path) || (known.has(template) && !parseBaseName(posix.basename(path))),
  );
  const storage = storagePool(draft);
  const states = [...view.volumes.values()].filter(
    ({ name, path }) => name.endsWith('.save') && !view.users.has(path),
  );
  return [...leftovers.values()].flatMap(({ template, number, volumes }) => {
    const name = cloneName(fleet.name, template, number);
    // Files keep their names through a rename. Elsewhere, such a name may be that of a declared fleet's clone.
    const ours =
      known.has(template) ||
      volumes.every(({ path }) => !isObstacle(storage) && posix.dirname(path) === storage.path);
    const saved = states.filter((volume) => volume.name.replace(/\.[0-9a-f]{8}\.save$/, '') === name);
    return ours && !view.domains.has(name)
      ? { template, number, paths: [...saved, ...volumes].map(({ path }) => path) }
      : [];
  });
}

function checkOrphan(draft: Draft, { template, number, paths }: Orphan): Finding {
  const subject = cloneName(draft.fleet.name, template, number);
  const trouble = `its domain is gone, and has left ${listOf(paths)}`;
  const dependent = paths
    .flatMap((path) => [...(draft.view.dependents.get(path) ?? [])])
    .find((path) => !paths.includes(path));
  if (dependent) return { subject, template, trouble: `${trouble}, on which ${dependent} depends` };
  const work = drafted(draft, (own) => {
    const steps = [{ op: 'sweep', paths } as const];
    addTask(own, {
      kind: 'clone',
      name: subject,
      template,
      number,
      action: 'remove',
      details: [],
      needs: [],
      steps,
    });
  });
  return { subject, template, trouble, remedy: remedy('Delete them?', work) };
}

function checkClone(draft: Draft, clone: Clone): Finding[] {
  const { fleet, inputs, state, view } = draft;
  const { name: subject, tag } = clone;
  const { template, number } = tag;
  // A disk that is being written to right now may yet turn out to be unchanged.
  const busy = overlaysOf(tag).some(({ base }) => base?.inPlace && writerOf(view, base.path));
  const broken = (missingFile(view, clone) ?? unsafeToStart(view, clone))?.message.replace(
    /(; put|: restore).*/,
    '',
  );
  const trouble = tag.phase === 'removing' ? 'its removal was interrupted' : broken;
  if (trouble) {
    const work = planRemovals({ fleet, inputs, state }, template, [number]);
    const reasons = [trouble, ...work.problems.map(({ message }) => message)].join('; ');
    const offer = busy && tag.phase !== 'removing' ? undefined : remedy('Remove it and its disks?', work);
    return [{ subject, template, trouble: reasons, remedy: offer }];
  }
  if (isUnfinished(tag)) {
    const detail = { field: 'disks', before: 'half made', after: 'whole' };
    const work = drafted(draft, (own) => addUpdate(own, clone, detail, [{ op: 'finish' }]));
    return [{ subject, template, trouble: 'its making was interrupted', remedy: remedy('Finish it?', work) }];
  }
  return fleet.templates.some(({ name }) => name === template)
    ? []
    : [
        {
          subject,
          template,
          trouble: `its template is not in ${fleet.file}; put that back, or remove the clone`,
        },
      ];
}

/** Domains that are named like a clone, and are none. */
export function strangersIn({ fleet, state }: PlanRequest): Domain[] {
  const named = (name: string): boolean =>
    fleet.templates.some((one) => one.name === name.replace(/-\d+$/, ''));
  return state.hosts.flatMap(({ domains }) =>
    domains.filter(({ name, tag }) => !tag && /-\d+$/.test(name) && named(name)),
  );
}

/** A clone that was defined again under another UUID. A copy of one would not be alone with its disks. */
function checkStranger(draft: Draft, tag: Tag): Finding[] {
  const { view, fleet } = draft;
  const { template, number } = tag;
  const domain = view.domains.get(cloneName(fleet.name, template, number));
  if (tag.fleet !== fleet.name || domain?.uuid !== tag.uuid) return [];
  const alone = pathsOf(tag).every((path) => (view.users.get(path) ?? []).every((user) => user === domain));
  if (!alone || !overlaysOf(tag).every(({ path }) => filesOf(domain).includes(path))) return [];
  const detail = { field: 'adopted', after: domain.name };
  const work = drafted(draft, (own) => addUpdate(own, { ...domain, tag }, detail, [{ op: 'adopt', tag }]));
  const trouble = 'its UUID was changed, so it no longer counts as a clone';
  return [{ subject: domain.name, template, trouble, remedy: remedy('Take it back?', work) }];
}

/** `formerTags` are those that strangers carry, with their present UUIDs. */
export function checkUp(request: PlanRequest, formerTags: readonly Tag[]): Finding[] {
  const draft = newDraft(request, soleHost);
  const { fleet, view, inputs } = draft;
  const templates = fleet.templates.flatMap((template): Finding[] => {
    const { disks } = sourceOf(draft, template);
    return isObstacle(disks)
      ? [{ subject: template.name, template: template.name, trouble: disks.message }]
      : [];
  });
  // A template that cannot be read might name any base.
  const legible = [...inputs.values()].every(({ kind }) => kind !== 'unreadable');
  const bases = (legible ? basesOf(draft).filter(isUnused) : []).map((base): Finding => {
    const what =
      base.kind === 'incomplete' ? 'a half-made image' : 'an image that no template or clone here uses';
    const work = drafted(draft, (own) => planBaseRemoval(own, base));
    return {
      subject: base.path,
      trouble: `${what} (${formatBytes(base.size)})`,
      remedy: remedy('Delete it?', work),
    };
  });
  return [
    ...templates,
    ...view.state.unreadable.map(({ name, reason }) => ({
      subject: name,
      trouble: `cannot be read: ${reason}`,
    })),
    ...clonesOf(view.state, fleet.name).flatMap((clone) => checkClone(draft, clone)),
    ...formerTags.flatMap((tag) => checkStranger(draft, tag)),
    ...orphansOf(request).map((orphan) => checkOrphan(draft, orphan)),
    ...bases,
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
