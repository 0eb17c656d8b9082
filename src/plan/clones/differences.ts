// How a clone that stays differs from its declaration.
import { describeField, differingFields } from '../../model/hardware.js';
import type { Detail } from '../../model/plan.js';
import type { Clone } from '../../model/state.js';
import type { Origin, Step, Update } from '../../model/steps.js';
import { definitionOf, folderOf, overlaysOf, type OwnedVolume, pathsOf } from '../../model/tag.js';
import { formatSize } from '../../model/units.js';
import { isRefusal, refusal, type Refusal } from '../refusal.js';
import { unusableNetwork } from '../resources/needs.js';
import { inUse } from '../storage/files.js';
import { isAttached, stackedOn } from '../storage/stacks.js';
import type { DeclaredClone } from './change.js';
import { pick, unfitSource, wantedHardware } from './hardware.js';
import { isOutdated, pendingFields } from './health.js';
import { volumeInTheWay, volumesOf } from './recipes.js';

interface Redefinition {
  /** Absent when the definition is as it should be. */
  readonly update?: Update;
  /** Each takes effect at the guest's next fresh start, but `protect`. */
  readonly details: readonly Detail[];
  /** What is to be deleted, but not by this plan. */
  readonly waiting: readonly string[];
  /** What a guest that keeps running will not have until it restarts. */
  readonly pending: readonly string[];
}

/** The source's definition, if the clone's was made from another. A changed disk calls for more than that. */
function newOrigin({ facts, source }: DeclaredClone, clone: Clone, rebuild: boolean): Origin | undefined {
  const { definition, disks } = source;
  if (isRefusal(definition) || isRefusal(disks) || (disks.assumed && !facts.state.simulated))
    return undefined;
  const { origin } = definition;
  if (!rebuild && definitionOf(origin) === clone.tag.definition) return undefined;
  const slots = disks.parts.map(({ slot }) => slot).filter((slot) => slot !== 'nvram');
  const own = overlaysOf(clone.tag).map(({ slot }) => slot);
  return slots.join() === own.join() && !isOutdated(facts, clone, source) ? origin : undefined;
}

const keepsDisks = refusal(
  'protected',
  'is protected, so it keeps its disks and its TPM',
  'first apply protect: false',
);

/** `off` says whether the guest will be off while it is redefined. */
export function redefinitionOf(declared: DeclaredClone, clone: Clone, off: boolean): Redefinition | Refusal {
  const { facts, settings, source } = declared;
  const { tag, machine } = clone;
  const stated = wantedHardware(facts, source, settings, machine.hardware);
  const keepsTpm = facts.keepData && machine.hardware.tpm && stated.tpm === false;
  const wanted = { ...machine.hardware, ...stated, ...(keepsTpm && { tpm: true }) };
  const unknown = clone.unknown?.filter((field) => field in stated) ?? [];
  // Only the source's own XML can describe an interface of a kind that a fleet file has no words for.
  const exotic = wanted.networks.some(({ type }) => !['network', 'bridge', 'user'].includes(type));
  const differing = [...new Set([...differingFields(machine.hardware, wanted), ...unknown])];
  const origin = keepsTpm ? undefined : newOrigin(declared, clone, exotic && differing.includes('networks'));
  const fields = differing.filter((field) => field !== 'networks' || !exotic || origin);

  const data = tag.volumes.filter(({ role }) => role === 'data');
  const addDisks = new Map([...settings.disks].filter(([name]) => !data.some(({ slot }) => slot === name)));
  const unwanted = data.filter(({ slot }) => !settings.disks.has(slot));
  const drop = off && !facts.keepData ? unwanted : [];
  const detached = tag.volumes.filter(
    (volume) => volume.role !== 'nvram' && !unwanted.includes(volume) && !isAttached(facts, clone, volume),
  );
  const details: Detail[] = [
    ...fields.map((field) => ({
      field,
      before: unknown.includes(field) ? 'unknown' : describeField(machine.hardware, field),
      after: describeField(wanted, field),
    })),
    ...(origin ? [{ field: 'definition', before: tag.definition, after: definitionOf(origin) }] : []),
    ...[...addDisks].map(([name, size]) => ({ field: `disks.${name}`, after: formatSize(size) })),
    ...drop.map(({ slot, path }) => ({
      field: `disks.${slot}`,
      before: formatSize(facts.volumes.get(path)?.capacity ?? 0),
    })),
    ...detached.map(({ slot }) => ({ field: `disks.${slot}`, before: 'detached', after: 'attached' })),
    ...(tag.protect === settings.protect
      ? []
      : [{ field: 'protect', before: String(tag.protect), after: String(settings.protect) }]),
  ];
  const waiting = [
    ...(drop.length > 0 ? [] : unwanted.map(({ slot }) => `disks.${slot}`)),
    ...(keepsTpm ? ['its TPM'] : []),
  ];
  const pending = [
    ...pendingFields(clone, { ...machine.hardware, ...pick(wanted, fields) }, origin && definitionOf(origin)),
    ...[...addDisks.keys(), ...detached.map(({ slot }) => slot)].map((name) => `disks.${name}`),
  ];
  if (details.length === 0) return { details, waiting, pending };

  const paths = drop.map(({ path }) => path);
  const discard = [...stackedOn(facts, clone, paths), ...paths];
  const added = volumesOf(declared).filter(({ role, slot }) =>
    role === 'nvram' ? wanted.firmware === 'uefi' && !machine.nvram : role === 'data' && addDisks.has(slot),
  );
  if (tag.protect && (discard.length > 0 || (machine.hardware.tpm && !wanted.tpm))) return keepsDisks;
  const why =
    (origin || fields.length > 0
      ? unfitSource(source, settings, origin ? declared.of.clones.length : 1)
      : undefined) ??
    unusableNetwork(facts, fields.includes('networks') ? wanted.networks : []) ??
    volumeInTheWay(facts, folderOf(tag), tag, added, pathsOf(tag)) ??
    inUse(facts, discard, clone.uuid) ??
    (added.length > 0 ? declared.noRoom : undefined);
  const update: Update = {
    hardware: origin ? (origin.kind === 'plain' ? wanted : settings.hardware) : pick(wanted, fields),
    origin,
    addDisks,
    attachSeed: detached.some(({ role }) => role === 'seed'),
    strays: data.filter(({ stray }) => stray),
    discard,
    protect: settings.protect,
  };
  return why ?? { update, details, waiting, pending };
}

/** The step that lifts a clone's protection and deletes these data disks, and changes nothing else. */
export const unprotecting = (discard: readonly string[] = []): Step => ({
  op: 'update',
  update: { hardware: {}, addDisks: new Map(), discard, protect: false },
});

/** The disks that are smaller than declared. Disks never shrink. */
export function growthOf(
  { facts, settings }: DeclaredClone,
  volumes: readonly OwnedVolume[],
): { detail: Detail; step: Step & { op: 'grow' } }[] {
  const first = volumes.find(({ role }) => role === 'overlay');
  return volumes.flatMap((volume) => {
    const { role, slot, path, pending, hollow } = volume;
    const size =
      volume === first ? settings.diskSize : role === 'data' ? settings.disks.get(slot) : undefined;
    const planned = Math.max(volume.size ?? 0, facts.volumes.get(volume.base?.path ?? '')?.capacity ?? 0);
    const now = pending ? planned : facts.volumes.get(path)?.capacity;
    if (size === undefined || now === undefined || size <= now || (hollow && !pending)) return [];
    const field = role === 'data' ? `disks.${slot}` : 'diskSize';
    const detail = { field, before: now > 0 ? formatSize(now) : 'unknown', after: formatSize(size) };
    return { detail, step: { op: 'grow', path, size } };
  });
}
