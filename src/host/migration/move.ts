// A move is journalled in the tags of both copies. The new one never runs while it is `arriving`, and
// one write makes it `live`: before that the old copy is the good one, and after it the new. libvirt syncs a
// definition but not its new name, so a tag outlasts a power cut only once another write has followed it.
import { posix } from 'node:path';
import { unless } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { cloneName, volumeName } from '../../model/names.js';
import type { Move } from '../../model/steps.js';
import type { MovingPower, OwnedVolume, Tag } from '../../model/tag.js';
import { serialize } from '../../model/xml.js';
import { chainsToName } from '../domains/chains.js';
import {
  type CloneRef,
  currentDefinition,
  currentTag,
  define,
  spellPorts,
  writeTag,
} from '../domains/clone.js';
import { kill, resume, runForAMoment, save, stateOf } from '../domains/power.js';
import { removeClone } from '../domains/removal.js';
import type { Host } from '../host.js';
import { poolNamed } from '../resources/pools.js';
import { flush } from '../storage/flush.js';
import type { Progress } from '../storage/upload.js';
import { createVolume, inspectVolume, volumeAt } from '../storage/volumes.js';
import { nameChains, relocateVolumes } from '../xml/disks.js';
import { readMachine } from '../xml/machine.js';
import { parse } from '../xml/parse.js';
import { setTag } from '../xml/tag.js';
import { endMigration, migrate } from './live.js';
import { copyFile } from './transfer.js';

const tagIfAny = (host: Host, clone: CloneRef): Promise<Tag | undefined> =>
  unless(currentTag(host, clone), 'noDomain');

/** Removes a copy that is not the clone's good one, which its protection does not cover. */
export async function abandon(host: Host, clone: CloneRef): Promise<void> {
  const tag = await tagIfAny(host, clone);
  if (!tag) return;
  await endMigration(host, clone, 'gone');
  // First, because libvirt lets nothing else be done to a domain that is being migrated.
  await kill(host, clone);
  await writeTag(host, clone, { ...tag, phase: 'removing', protect: false });
  await removeClone(host, clone, { extra: [], keepNvram: false });
}

/** Makes this copy the good one, in the state that the move took it out of. */
export async function stay(host: Host, clone: CloneRef, power?: MovingPower): Promise<void> {
  await endMigration(host, clone, 'stays');
  const found = await currentTag(host, clone);
  const tag: Tag = { ...found, phase: 'live', movingTo: undefined, movingAs: undefined };
  // This also waits for the end of a transfer that a killed run left behind.
  await unless(writeTag(host, clone, tag, 'live'), 'operationInvalid');
  const state = await stateOf(host, clone);
  // Its memory may have been sent. Until it has run again, QEMU then refuses to send or save it, or crashes.
  if (found.phase === 'leaving' && state === 'paused' && power !== 'running')
    await runForAMoment(host, clone);
  if (power === 'saved' && (state === 'paused' || state === 'running')) await save(host, clone);
  else if (power === 'running' && state === 'paused') await resume(host, clone);
  await writeTag(host, clone, tag);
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
        unsynced: undefined,
        formerPaths: undefined,
      },
    ];
  });
}

/** The files that a running or saved guest has open. */
async function openFiles({ virt }: Host, clone: CloneRef, saved: boolean): Promise<Set<string | undefined>> {
  const xml = await (saved ? virt.domainManagedSaveGetXMLDesc(clone) : virt.domainGetXMLDesc(clone));
  const { disks, nvram } = readMachine(parse(xml));
  return new Set([nvram, ...disks.map(({ path }) => path)]);
}

/** QEMU fills the disks that it has `open` itself, and carries the NVRAM, but both must be there. */
async function prepareVolume(
  from: Host,
  to: Host,
  fleet: string,
  [here, there]: Pair,
  open: boolean,
  progress: Progress,
): Promise<void> {
  const { role, path, base, secret } = there;
  const isDisk = role === 'overlay' || role === 'data';
  if (isDisk && open) {
    const { capacity } = await from.virt.storageVolGetInfo(await volumeAt(from, here.path));
    await createVolume(to, path, { format: 'qcow2', capacity, backing: base, secret });
    return;
  }
  const format = isDisk || (await inspectVolume(from, here.path))?.file.format === 'qcow2' ? 'qcow2' : 'raw';
  const copying = { path: here.path, toPath: path, format, backing: base?.path, placeholder: open };
  if (await copyFile(from, to, copying, progress)) await flush(to, fleet, path, secret !== undefined);
  else if (role !== 'nvram') throw new Qq2Error(Exit.libvirt, `its disk ${here.path} is missing`);
}

/** A plan cannot see into a folder that has no pool yet, which may even be the one that the clone is in. */
async function assertRoom(to: Host, { volumes }: Tag): Promise<void> {
  for (const { path } of volumes) {
    if (!(await inspectVolume(to, path))) continue;
    throw new Qq2Error(
      Exit.refused,
      `${to.name} has a file ${path} already; remove it, or if the hosts share that folder, give each its own \`storage\``,
    );
  }
}

/** Makes the new copy, and then makes it the good one. */
async function handOver(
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
    movingAs: undefined,
    ownerFile: undefined,
    volumes: pairs.map(([, there]) => there),
  };
  const arriving: Tag = { ...arrived, phase: 'arriving', protect: false };
  const chains = await chainsToName(to, arriving);
  const relocate = (xml: string): string => {
    const live = parse(xml);
    relocateVolumes(live, paths);
    nameChains(live, chains);
    spellPorts(to, live);
    setTag(live, arriving);
    return serialize(live);
  };
  const state = await stateOf(from, clone);
  const saved = state === 'off' && (await from.virt.domainHasManagedSaveImage(clone));
  const open = state !== 'off' || saved ? await openFiles(from, clone, saved) : undefined;
  const movingAs =
    tag.movingAs ?? (saved ? 'saved' : state === 'running' || state === 'idle' ? 'running' : undefined);
  const leaving: Tag = { ...tag, phase: 'leaving', movingTo: to.name, movingAs };
  await assertRoom(to, arrived);

  try {
    await writeTag(from, clone, leaving);
    await from.virt.domainSetAutostart(clone, false);
    // Again, so that both last: after a power cut this copy must neither pass for the good one nor start.
    await writeTag(from, clone, leaving);
    relocateVolumes(domain, paths);
    await define(to, domain, arriving);
    for (const pair of pairs)
      await prepareVolume(from, to, clone.fleet, pair, open?.has(pair[0].path) ?? false, progress);
    if (open) {
      // One at a time: each takes all the bandwidth that there is, and a saved guest takes its memory.
      await from.inTurn('migration', async () => {
        if (saved) await from.virt.domainCreateWithFlags(clone, ['paused']);
        await migrate(from, to, clone, move.tls, relocate);
      });
    } else if ((await stateOf(from, clone)) !== 'off')
      throw new Qq2Error(Exit.refused, 'it was started while it was being copied; apply again');
  } catch (error) {
    // What fails here is left to the next apply.
    await Promise.allSettled([
      stay(from, clone, movingAs).then(() => from.virt.domainSetAutostart(clone, move.autostart)),
      abandon(to, clone),
    ]);
    throw error;
  }
  await writeTag(to, clone, arrived);
  // This writes the tag again, which makes it last.
  await stay(to, clone, movingAs);
}

export async function moveClone(
  from: Host,
  to: Host,
  clone: CloneRef,
  move: Move,
  progress: Progress,
): Promise<void> {
  // A step that is tried again may have handed the clone over already, and must not overwrite it.
  if ((await tagIfAny(to, clone))?.phase === 'live')
    await stay(to, clone, (await tagIfAny(from, clone))?.movingAs);
  else {
    await abandon(to, clone);
    await handOver(from, to, clone, move, progress);
  }
  await to.virt.domainSetAutostart(clone, move.autostart);
  await abandon(from, clone);
}
