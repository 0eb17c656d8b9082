import { posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type DomainRef, LibvirtError, unless } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { Shutdown } from '../../model/fleet.js';
import { qq2cloneFleet } from '../../model/names.js';
import type { Power } from '../../model/power.js';
import { openFolders, virsh } from '../../model/shell.js';
import { fingerprint } from '../../model/state.js';
import { isMadeFrom, overlaysOf, type Tag, type UnfinishedFork } from '../../model/tag.js';
import { formatDuration } from '../../model/units.js';
import { explain, isRetryable } from '../failures.js';
import { giveIdentity } from '../forks/identity.js';
import { restoreFork } from '../forks/restore.js';
import type { Host } from '../host.js';
import { powerOf } from '../observe/domains.js';
import { inspectVolume } from '../storage/volumes.js';
import { setClock } from './clock.js';
import { type CloneRef, completeChains, currentTag } from './clone.js';
import { closeDisplays } from './displays.js';
import { explainPorts } from './ports.js';
import { restoreFromFile, unsave } from './state-file.js';

/** A saved guest is `off` here. */
export async function stateOf({ virt }: Host, domain: DomainRef): Promise<Power> {
  return powerOf((await virt.domainGetState(domain)).state);
}

async function isSaved(host: Host, domain: DomainRef): Promise<boolean> {
  return (await stateOf(host, domain)) === 'off' && host.virt.domainHasManagedSaveImage(domain);
}

/**
 * A start or a save that a killed run asked for goes on in the daemon, and the guest looks paused
 * meanwhile. A call waits behind it and is then refused, which is no failure if the work is `done`.
 */
async function unlessDone(call: Promise<unknown>, done: () => Promise<boolean>): Promise<void> {
  try {
    await call;
  } catch (error) {
    if (!(error instanceof LibvirtError && (await done()))) throw error;
  }
}

/** libvirt's `virDomainPausedReason` for a guest that ran until somebody paused it. */
const pausedByUser = 1;

/** Returns a remark, as `start` does. */
export async function resume(host: Host, clone: CloneRef): Promise<string | undefined> {
  const { state: code, reason } = await host.virt.domainGetState(clone);
  const state = powerOf(code);
  // A guest that went to sleep reads the time itself when it wakes.
  if (state === 'pmsuspended') return void (await host.virt.domainPMWakeup(clone));
  if (state !== 'paused' && state !== 'off') return undefined;
  await unlessDone(host.virt.domainResume(clone), async () => {
    if (await isSaved(host, clone)) await start(host, clone);
    return (await stateOf(host, clone)) === 'running';
  });
  return setClock(host, clone, state !== 'paused' || reason !== pausedByUser);
}

class Unrestorable extends Qq2Error {
  constructor(cause: LibvirtError) {
    super(Exit.libvirt, `its saved memory cannot be restored (${explain(cause).message})`, { cause });
  }
}

const permissionDenied = 13;

async function boot(host: Host, clone: CloneRef, tag: Tag): Promise<void> {
  await completeChains(host, clone, tag);
  await unless(closeDisplays(host, clone), 'accessDenied');
  try {
    const booting = host.virt.domainCreateWithFlags(clone);
    await unlessDone(booting, async () => (await stateOf(host, clone)) === 'running');
  } catch (error) {
    if (!(error instanceof LibvirtError)) throw error;
    await explainPorts(host, clone, error);
    if (host.target.session || error.errno !== permissionDenied)
      throw !isRetryable(error) && (await isSaved(host, clone)) ? new Unrestorable(error) : error;
    const files = tag.volumes.flatMap(({ path, base }) => [path, base?.path ?? path]);
    const fix = openFolders(files.map((file) => posix.dirname(file)));
    throw new Qq2Error(Exit.libvirt, `QEMU's user cannot reach its files (${error.message}); ${fix}`, {
      cause: error,
    });
  }
}

/** Gets a fork that has no identity yet running, from its parent's memory if it can, and gives it one. */
async function startFork(
  host: Host,
  clone: CloneRef,
  tag: Tag,
  fork: UnfinishedFork,
): Promise<string | undefined> {
  const isNew = (await stateOf(host, clone)) === 'off' && !tag.stateFile && !(await isSaved(host, clone));
  const whyCold = isNew && tag.parent ? await restoreFork(host, clone, tag, fork) : undefined;
  if ((await stateOf(host, clone)) !== 'running') await startAsItIs(host, clone, tag);
  try {
    await giveIdentity(host, clone);
  } catch (error) {
    if (!(error instanceof Qq2Error)) throw error;
    const stays = 'it has no identity of its own, so its links stay down';
    throw new Qq2Error(error.exitCode, `${stays}: ${error.message}`, { cause: error });
  }
  return whyCold && `booted and not restored, since ${whyCold}`;
}

/** Boots or restores a clone. Returns a remark if its clock could not be set, or a fork had to boot. */
export async function start(host: Host, clone: CloneRef): Promise<string | undefined> {
  const tag = await currentTag(host, clone);
  return tag.fork ? startFork(host, clone, tag, tag.fork) : startAsItIs(host, clone, tag);
}

/** A guest that was saved while paused would come back paused, so it is resumed. */
async function startAsItIs(host: Host, clone: CloneRef, tag: Tag): Promise<string | undefined> {
  let isCold = false;
  if ((await stateOf(host, clone)) === 'off') {
    for (const { base } of overlaysOf(tag)) {
      const file = base?.inPlace ? (await inspectVolume(host, base.path))?.file : undefined;
      if (base && file && !isMadeFrom(base, fingerprint(base.path, file))) {
        throw new Qq2Error(Exit.source, `${base.path} has changed under it; starting it would corrupt it`);
      }
    }
    const restored = await restoreFromFile(host, clone, tag).catch(async (error: unknown) => {
      if (error instanceof LibvirtError) await explainPorts(host, clone, error);
      throw error instanceof LibvirtError && !isRetryable(error) ? new Unrestorable(error) : error;
    });
    isCold = !restored && !(await host.virt.domainHasManagedSaveImage(clone));
    if (!restored) await boot(host, clone, tag);
  }
  if ((await stateOf(host, clone)) === 'paused') return resume(host, clone);
  // A guest that has only begun to boot has no agent yet, and reads the time itself.
  return isCold ? undefined : setClock(host, clone);
}

/** As `start`, with a way out of a save file that may be damaged, which QEMU's words do not tell. Returns a remark. */
export async function startOrDiscard(
  host: Host,
  clone: CloneRef,
  { discardCommand, orDiscard }: { readonly discardCommand?: string; readonly orDiscard?: boolean },
): Promise<string | void> {
  try {
    return await start(host, clone);
  } catch (error) {
    if (!(error instanceof Unrestorable && (orDiscard || discardCommand))) throw error;
    const fix = `if the save file is damaged, ${discardCommand} drops the memory and keeps the disks`;
    if (!orDiscard) throw new Qq2Error(error.exitCode, `${error.message}; ${fix}`, { cause: error.cause });
    await unsave(host, clone);
    return 'powered off, since its saved memory could not be restored';
  }
}

export async function kill({ virt }: Host, domain: DomainRef): Promise<void> {
  await unless(virt.domainDestroy(domain), 'operationInvalid');
}

export async function suspend(host: Host, domain: DomainRef): Promise<void> {
  if ((await stateOf(host, domain)) !== 'paused') await host.virt.domainSuspend(domain);
}

export async function runForAMoment({ virt }: Host, domain: DomainRef): Promise<void> {
  await virt.domainResume(domain);
  await virt.domainSuspend(domain);
}

export async function save(host: Host, domain: DomainRef): Promise<void> {
  if (await isSaved(host, domain)) return;
  await unlessDone(host.virt.domainManagedSave(domain, ['running']), () => isSaved(host, domain));
}

/** A guest that is still booting does not hear the request, so it is repeated. */
const askEveryMs = 2000;

async function shutDown(
  host: Host,
  domain: CloneRef,
  { timeoutMs, force }: Shutdown,
): Promise<string | undefined> {
  const began = performance.now();
  for (let asked = -Infinity; ; await sleep(100)) {
    const state = await stateOf(host, domain);
    const now = performance.now();
    if (state === 'off') return undefined;
    if (state === 'crashed') return void (await kill(host, domain));
    if (now - began > timeoutMs && asked > 0) break;
    if (now - asked < askEveryMs) continue;
    asked = now;
    await unless(
      host.virt.domainShutdown(domain),
      'operationInvalid',
      'agentUnresponsive',
      'operationTimeout',
    );
  }
  const late = `did not shut down within ${formatDuration(timeoutMs)}`;
  if (!force) {
    const declare = domain.fleet === qq2cloneFleet ? '' : 'raise shutdown.timeout, set shutdown.force, or ';
    const cut = `cut its power with ${virsh(host.target.uri, 'destroy', domain.name)}, and try this clone again`;
    throw new Qq2Error(Exit.libvirt, `the guest ${late}, and still runs; ${declare}${cut}`);
  }
  await kill(host, domain);
  return `powered off, since it ${late}`;
}

/** Returns a remark if the guest had to be powered off. */
export async function stop(host: Host, clone: CloneRef, shutdown: Shutdown): Promise<string | undefined> {
  const remark = await shutDown(host, clone, shutdown);
  if (!(await isSaved(host, clone))) return remark;
  // A save ended first, such as one that a killed run asked for. The guest has not shut down.
  await start(host, clone);
  return shutDown(host, clone, shutdown);
}
