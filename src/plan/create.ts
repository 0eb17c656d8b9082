import { cloneName } from '../model/names.js';
import type { Task } from '../model/plan.js';
import type { Clone, Power } from '../model/state.js';
import type { Step } from '../model/steps.js';
import { type BaseRef, pathsOf } from '../model/tag.js';
import { needBases, sealedBase } from './bases.js';
import { addTask, notice, type Obstacle, refuse } from './draft.js';
import { unusableNetwork, wantedHardware } from './hardware.js';
import type { Leftover } from './leftovers.js';
import type { Pass, Prepared, Slot } from './pass.js';
import { finalPower, mayForce, toLive } from './power.js';
import { nameTaken, prepare, volumesOf } from './recipes.js';
import {
  bytesIn,
  depart,
  halt,
  inUse,
  isProtected,
  outOfSight,
  persist,
  removalOf,
  stackedOn,
} from './remove.js';
import { isObstacle } from './sources.js';

type Making = Pick<Task, 'action' | 'reason' | 'uuid' | 'loss'> & {
  readonly name: string;
  readonly before?: Power;
  readonly steps: readonly Step[];
  /** It is built on bases that exist, whatever has become of the source. */
  readonly hasBases?: true;
};

/** Adds the task that makes a clone and brings it to its power state. */
function addMaking(pass: Pass, slot: Slot, prepared: Prepared, making: Making): string | undefined {
  const { before, steps, hasBases, ...change } = making;
  const { template, number, settings, source } = slot;
  const after = finalPower(before ?? 'off', settings.state, true);
  const obstacle = unusableNetwork(
    pass,
    wantedHardware(pass, source, settings).networks ?? [],
    after !== 'off',
  );
  if (obstacle) return refuse(pass, slot, obstacle);

  if (prepared.recipe.origin.kind === 'plain' && pass.view.state.kvm === false) {
    notice(
      pass,
      {},
      'warning',
      'the host offers no KVM, so new guests run under emulation, which is much slower',
    );
  }
  return addTask(pass, {
    kind: 'clone',
    template,
    number,
    ...change,
    details: prepared.details,
    power: { before, after, force: mayForce(steps) },
    needs: hasBases ? [] : needBases(pass, slot.of, prepared.pool, prepared.disks),
    steps: [...steps, ...toLive('off', after)],
    cohort: prepared.cohort,
  });
}

function domainInTheWay({ view }: Pass, name: string): Obstacle | undefined {
  const hidden = view.state.unreadable.find((domain) => domain.name === name);
  if (hidden)
    return { kind: 'conflict', message: `domain ${name} exists but cannot be read: ${hidden.reason}` };
  const tag = view.domains.get(name)?.tag;
  const whose = tag
    ? `is ${tag.template}:${tag.number} of the fleet ${tag.fleet}`
    : 'is not a clone that qq2 made';
  return view.domains.has(name)
    ? { kind: 'conflict', message: `domain ${name} ${whose}; rename it, or take it over with \`qq2 adopt\`` }
    : undefined;
}

/** What each overlay that was left behind is backed by, or why the clone cannot come back on them. */
function basesUnder(pass: Pass, leftover: Leftover, prepared: Prepared): Map<string, BaseRef> | Obstacle {
  const startOver = 'to start it afresh, use --replace';
  const found = new Map<string, BaseRef>();
  for (const { slot, use, id, from } of prepared.recipe.parts.filter((part) => part.slot !== 'nvram')) {
    const overlay = leftover.volumes.find(
      (volume) => volume.role === 'overlay' && volume.slot === slot,
    )?.file;
    const base = pass.view.volumes.get(overlay?.backing ?? '');
    if (!overlay || !base)
      return { kind: 'broken', message: `its disk ${slot}, or the base under it, is missing; ${startOver}` };

    const { path, file } = base;
    const sealed = sealedBase(pass.view, path);
    if (sealed) found.set(slot, sealed);
    else if (use === 'in-place' && id && from.path === path && file && +file.modified <= +overlay.modified) {
      found.set(slot, { path, format: file.format === 'qcow2' ? 'qcow2' : 'raw', id, inPlace: true });
    } else return { kind: 'source', message: `${path} has changed under its disk; ${startOver}` };
  }
  return found;
}

/** An image is needed only to make bases, so a clone can come back without it. */
function prepareReturn(pass: Pass, slot: Slot): Prepared | Obstacle {
  const { definition, disks } = slot.source;
  const isImage = !isObstacle(definition) && definition.origin.kind === 'plain';
  if (isObstacle(disks) && !isImage) return disks;
  const parts = isObstacle(disks)
    ? [{ slot: 'vda', from: { kind: 'host', path: '' }, use: 'copy' } as const]
    : disks.parts;
  const source = { definition, disks: { parts, pools: [] } };
  return prepare(pass, { ...slot, source, recipes: new Map() });
}

export function planCreation(pass: Pass, slot: Slot, leftover: Leftover | undefined, afresh: boolean): void {
  const name = cloneName(pass.fleet.name, slot.template, slot.number);
  const prepared =
    domainInTheWay(pass, name) ?? (leftover && !afresh ? prepareReturn(pass, slot) : prepare(pass, slot));
  if (isObstacle(prepared)) return refuse(pass, slot, prepared);
  const { recipe, pool } = prepared;
  const left = leftover?.volumes.map(({ path }) => path) ?? [];
  const taken = nameTaken(pass, pool.path, name, volumesOf(recipe), left);
  if (taken) return refuse(pass, slot, taken);

  if (!leftover) {
    addMaking(pass, slot, prepared, { name, action: 'create', steps: [{ op: 'clone', recipe }] });
  } else if (afresh) {
    const obstacle = slot.settings.protect ? isProtected : inUse(pass, left);
    if (obstacle) return refuse(pass, slot, obstacle);
    const steps: Step[] = [
      { op: 'sweep', paths: left },
      { op: 'clone', recipe },
    ];
    const loss = { bytes: bytesIn(pass, left) };
    const task = addMaking(pass, slot, prepared, {
      name,
      action: 'replace',
      reason: 'asked for',
      loss,
      steps,
    });
    if (task) depart(pass, task, left);
  } else {
    const bases = basesUnder(pass, leftover, prepared);
    if (isObstacle(bases)) return refuse(pass, slot, bases);
    const found = leftover.volumes.map(({ role, slot, path }) => ({
      role,
      slot,
      path,
      base: role === 'overlay' ? bases.get(slot) : undefined,
      pending: false,
    }));
    const steps: Step[] = [{ op: 'clone', recipe, found }];
    const reason = 'its domain was undefined; it comes back with its disks';
    addMaking(pass, slot, prepared, { name, action: 'create', reason, steps, hasBases: true });
  }
}

/** A clone that is declared again after its removal began: some of its disks may be gone. */
export function planRemaking(pass: Pass, slot: Slot, clone: Clone): void {
  const name = cloneName(pass.fleet.name, slot.template, slot.number);
  const prepared = (name === clone.name ? undefined : domainInTheWay(pass, name)) ?? prepare(pass, slot);
  if (isObstacle(prepared)) return refuse(pass, slot, prepared);
  const removal = removalOf(pass, clone);
  if (isObstacle(removal)) return refuse(pass, slot, removal);
  const task = addMaking(pass, slot, prepared, {
    name,
    uuid: clone.uuid,
    action: 'replace',
    reason: 'its removal was interrupted',
    loss: { bytes: bytesIn(pass, removal.paths) },
    steps: [...removal.steps, { op: 'clone', recipe: prepared.recipe }],
  });
  if (task) depart(pass, task, removal.paths, clone.uuid);
}

/** New overlays on the current base. The clone keeps its name, UUID, MACs and data disks. */
export function planReplacement(pass: Pass, slot: Slot, clone: Clone, reason: string): string | undefined {
  const { tag, name, uuid } = clone;
  const prepared = tag.protect || slot.settings.protect ? isProtected : prepare(pass, slot);
  if (isObstacle(prepared)) return refuse(pass, slot, prepared);
  const { recipe, pool } = prepared;

  const kept = tag.volumes.filter(({ role, slot: disk }) => role === 'data' && recipe.disks.has(disk));
  const old = pathsOf(tag).filter((path) => !kept.some((volume) => volume.path === path));
  const extra = stackedOn(pass, clone, old);
  const doomed = [...extra, ...old];
  const obstacle =
    outOfSight(pass, pathsOf(tag)) ??
    inUse(pass, doomed, uuid) ??
    nameTaken(
      pass,
      pool.path,
      cloneName(tag.fleet, tag.template, tag.number),
      volumesOf(recipe),
      pathsOf(tag),
    );
  if (obstacle) return refuse(pass, slot, obstacle);

  const grown = kept.flatMap(({ path, slot: disk, pending }): Step[] => {
    const [size = 0, now = Infinity] = [recipe.disks.get(disk), pass.view.volumes.get(path)?.capacity];
    return !pending && size > now ? [{ op: 'grow', path, size }] : [];
  });
  const task = addMaking(pass, slot, prepared, {
    name,
    uuid,
    action: 'replace',
    reason,
    before: clone.power,
    loss: { bytes: bytesIn(pass, doomed) },
    steps: [
      ...persist(clone),
      ...halt(clone, doomed, slot.settings.shutdown),
      { op: 'replace', recipe, extra },
      ...grown,
    ],
  });
  if (task) depart(pass, task, doomed, uuid);
  return task;
}
