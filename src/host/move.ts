// A move is journalled in the tags of both copies. The new one never runs while it is `arriving`, and
// one write makes it `live`: before that the old copy is the good one, and after it the new.
import { posix } from 'node:path';
import { Exit, Qq2Error } from '../model/errors.js';
import { cloneName, volumeName } from '../model/names.js';
import type { Move } from '../model/steps.js';
import type { OwnedVolume, Tag } from '../model/tag.js';
import { adopt, type CloneRef, currentDefinition, currentTag, define, writeTag } from './clone.js';
import { assertNamesFree } from './disks.js';
import type { Host } from './host.js';
import { migrate } from './migration.js';
import { poolNamed } from './pools.js';
import { stateOf } from './power.js';
import { removeClone } from './removal.js';
import { copyFile } from './transfer.js';
import type { Progress } from './upload.js';
import { createVolume, inspectVolume, volumeAt } from './volumes.js';
import { relocateVolumes } from './xml/disks.js';
import { setTag } from './xml/tag.js';
import { parse, serialize } from './xml/tree.js';

/** Removes a copy that is not the clone's good one, which its protection does not cover. */
export async function abandon(host: Host, clone: CloneRef): Promise<void> {
  await writeTag(host, clone, { ...(await currentTag(host, clone)), phase: 'removing', protect: false });
  await removeClone(host, clone, { extra: [], keepNvram: false });
}

export async function stay(host: Host, clone: CloneRef): Promise<void> {
  await writeTag(host, clone, { ...(await currentTag(host, clone)), phase: 'live', movingTo: undefined });
}

type Pair = readonly [here: OwnedVolume, there: OwnedVolume];

async function pairsOf(to: Host, tag: Tag, { pool, bases }: Move): Promise<Pair[]> {
  const { path: folder } = await poolNamed(to, pool);
  return tag.volumes.map((volume) => {
    const { role, slot } = volume;
    const moved = role === 'overlay' ? bases.find((base) => base.slot === slot) : undefined;
    const base = moved && {
      path: posix.join(folder, moved.name),
      format: 'qcow2',
      id: moved.id,
      inPlace: false,
    };
    return [
      volume,
      {
        ...volume,
        path: posix.join(folder, volumeName(cloneName(tag.fleet, tag.template, tag.number), role, slot)),
        base,
      },
    ];
  });
}

/** QEMU fills a running guest's disks itself, and carries its NVRAM, but both must be there. */
async function furnish(
  from: Host,
  to: Host,
  [here, there]: Pair,
  running: boolean,
  progress: Progress,
): Promise<void> {
  const { role, path, base, secret } = there;
  const isDisk = role === 'overlay' || role === 'data';
  if (isDisk && running) {
    const { capacity } = await from.virt.storageVolGetInfo(await volumeAt(from, here.path));
    await createVolume(to, path, { format: 'qcow2', capacity, backing: base, secret });
    return;
  }
  const format = isDisk || (await inspectVolume(from, here.path))?.file.format === 'qcow2' ? 'qcow2' : 'raw';
  const copied = await copyFile(
    from,
    to,
    { path: here.path, toPath: path, format, backing: base?.path },
    progress,
  );
  if (!copied && role !== 'nvram') throw new Qq2Error(Exit.libvirt, `its disk ${here.path} is missing`);
}

export async function moveClone(
  from: Host,
  to: Host,
  clone: CloneRef,
  move: Move,
  progress: Progress,
): Promise<void> {
  const { domain, tag } = await currentDefinition(from, clone);
  const pairs = await pairsOf(to, tag, move);
  const paths = new Map(pairs.map(([here, there]) => [here.path, there.path]));
  const arrived: Tag = {
    ...tag,
    phase: 'live',
    movingTo: undefined,
    volumes: pairs.map(([, there]) => there),
  };
  const arriving: Tag = { ...arrived, phase: 'arriving', protect: false };
  const state = await stateOf(from, clone);
  const saved = state === 'off' && (await from.virt.domainHasManagedSaveImage(clone));
  const running = state !== 'off' || saved;
  await assertNamesFree(
    to,
    clone,
    arrived.volumes.map((volume) => ({ ...volume, pending: true })),
  );

  await from.virt.domainSetAutostart(clone, false);
  await writeTag(from, clone, { ...tag, phase: 'leaving', movingTo: to.name });
  let release: (() => Promise<void>) | undefined;
  try {
    relocateVolumes(domain, paths);
    await define(to, domain, arriving);
    for (const pair of pairs) await furnish(from, to, pair, running, progress);
    const relocate = (xml: string): string => {
      const live = parse(xml);
      relocateVolumes(live, paths);
      setTag(live, arriving);
      return serialize(live);
    };
    if (running) {
      // One at a time: each takes all the bandwidth that there is, and a saved guest takes its memory.
      release = await from.inTurn('migration', async () => {
        if (saved) await from.virt.domainCreateWithFlags(clone, ['paused']);
        return migrate(from, to, clone, relocate);
      });
    } else if ((await stateOf(from, clone)) !== 'off')
      throw new Qq2Error(Exit.refused, 'it was started while it was being copied; apply again');
  } catch (error) {
    // What fails here is left to the next apply.
    await abandon(to, clone).catch(() => undefined);
    await stay(from, clone)
      .then(() => from.virt.domainSetAutostart(clone, move.autostart))
      .catch(() => undefined);
    throw error;
  }

  await adopt(to, clone, arrived);
  if (state === 'running' || state === 'idle') await to.virt.domainResume(clone);
  await release?.();
  if (saved) await to.virt.domainManagedSave(clone, ['running']);
  await to.virt.domainSetAutostart(clone, move.autostart);
  await abandon(from, clone);
}
