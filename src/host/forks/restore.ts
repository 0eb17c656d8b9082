// Starting a fork from its parent's memory. libvirt takes a guest's name, UUID and MACs from the save file and
// from nowhere else. Copying that file for each fork would take longer than the rest, so they take turns with
// one working copy, of which only the header is rewritten.
import { posix } from 'node:path';
import { LibvirtError } from '../../libvirt-rpc/index.js';
import { besideBase } from '../../model/names.js';
import { parentMemoryOf, type Tag, type UnfinishedFork } from '../../model/tag.js';
import { copy, devices, el, type Element, find, put, remove, serialize, textOf } from '../../model/xml.js';
import { type CloneRef, currentDefinition } from '../domains/clone.js';
import { explain, isRetryable } from '../failures.js';
import type { Host } from '../host.js';
import { Lock } from '../lock.js';
import { createMarker, createVolume, deleteVolume, inspectVolume, writeVolume } from '../storage/volumes.js';
import { needsNvram, setNvram } from '../xml/disks.js';
import { setIdentity } from '../xml/identity.js';
import { macsOf } from '../xml/interfaces.js';
import { readMachine } from '../xml/machine.js';
import { parse } from '../xml/parse.js';
import { fingerprintOf, headerOf, platformOf, untouchedDisks } from './memory.js';
import { withXml } from './save-image.js';

async function whyUnfit(
  host: Host,
  tag: Tag,
  fork: UnfinishedFork,
  path: string,
): Promise<string | undefined> {
  const [platform, disks, memory] = await Promise.all([
    platformOf(host),
    untouchedDisks(host, tag.volumes),
    fingerprintOf(host, path),
  ]);
  if (!fork.memory) return 'its hardware has changed since it was made';
  if (platform !== fork.platform) return "the host's CPU, QEMU or libvirt has changed since it was made";
  if (!disks || disks !== fork.disks) return 'its disks have changed since it was made';
  return memory === fork.memory ? undefined : "its parent's memory is gone";
}

async function ensureWorkingCopy(host: Host, memory: string): Promise<string> {
  const [working, copying] = [besideBase(memory, 'working'), besideBase(memory, 'copying')];
  const [whole, copied, isPartial] = await Promise.all(
    [memory, working, copying].map((one) => inspectVolume(host, one)),
  );
  if (copied && copied.file.size === whole?.file.size && !isPartial) return working;
  await createMarker(host, copying);
  await deleteVolume(host, working);
  await createVolume(host, working, { format: 'raw' }, memory);
  await deleteVolume(host, copying);
  return working;
}

function takeOver(from: Element, to: Element, name: string): void {
  const node = find(from, name);
  if (node) put(to, copy(node));
  else remove(to, name);
}

/**
 * The parent under the fork's name, for the header, and the fork with the CPU and firmware that its parent really had.
 * libvirt restores the second, and refuses if the guest could tell it from the first.
 */
function xmlFor(parentXml: string, fork: Element, { uuid }: CloneRef): [header: string, own: string] {
  const parent = parse(parentXml);
  setIdentity(parent, textOf(fork, 'name') ?? '', uuid);
  const macs = macsOf(fork);
  for (const [index, nic] of devices(parent, 'interface').entries())
    put(nic, el('mac', { address: macs[index] }));
  takeOver(fork, parent, 'genid');
  // The comparison crashes libvirtd 9.0 if only one of the two names its firmware's file.
  const { nvram } = readMachine(fork);
  for (const name of ['cpu', 'os', 'features']) takeOver(parent, fork, name);
  if (nvram && needsNvram(fork)) setNvram(fork, nvram);
  return [serialize(parent), serialize(fork)];
}

/** Restores a fork that is off. If that cannot be done, it says why, and the fork is to boot from its disks. */
export async function restoreFork(
  host: Host,
  clone: CloneRef,
  tag: Tag,
  fork: UnfinishedFork,
): Promise<string | undefined> {
  const path = parentMemoryOf(tag);
  const unfit = await whyUnfit(host, tag, fork, path);
  if (unfit) return unfit;
  const header = await headerOf(host, path, fork.memory ?? '');
  const [headerXml, xml] = xmlFor(header.xml, (await currentDefinition(host, clone)).domain, clone);
  const restore = async (): Promise<string | undefined> => {
    const working = await ensureWorkingCopy(host, path);
    await writeVolume(host, working, withXml(header, headerXml));
    try {
      await host.virt.domainRestoreFlags(working, xml, ['running']);
      return undefined;
    } catch (error) {
      if (!(error instanceof LibvirtError) || isRetryable(error)) throw error;
      // It may be the copy that is at fault.
      await deleteVolume(host, working);
      return `its parent's memory could not be restored (${explain(error).message})`;
    }
  };
  const turn = `${tag.fleet}/${posix.basename(path)}`;
  return host.inTurn(turn, () => Lock.around(host, turn, { timeoutMs: Infinity }, restore));
}
