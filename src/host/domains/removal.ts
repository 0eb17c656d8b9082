import { hasCode, unless } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { setHardware } from '../../model/hardware.js';
import type { StepOf } from '../../model/steps.js';
import { pathsOf, type Tag } from '../../model/tag.js';
import { textOf } from '../../model/xml.js';
import type { Host } from '../host.js';
import { stateFolders } from '../qemu-command.js';
import { withoutForeign } from '../storage/disks.js';
import { eraseOutsidePools, eraseVolume } from '../storage/erase.js';
import { deleteVolume } from '../storage/volumes.js';
import { readMachine } from '../xml/machine.js';
import { type CloneRef, currentDefinition, currentTag, define, writeTag } from './clone.js';
import { assertUnprotected } from './definitions.js';
import { unnamedNvram } from './firmware.js';
import { kill } from './power.js';

/** What libvirt keeps of a guest by itself, and deletes when the domain is undefined. */
async function keptByLibvirt(host: Host, clone: CloneRef, tag: Tag, keepNvram: boolean): Promise<string[]> {
  const { domain } = await currentDefinition(host, clone);
  const nvram = readMachine(domain).nvram ?? (await unnamedNvram(host, domain));
  const files = nvram && !keepNvram && !pathsOf(tag).includes(nvram) ? [nvram] : [];
  if (await host.virt.domainHasManagedSaveImage(clone))
    files.push(`${(await stateFolders(host)).saves}/${textOf(domain, 'name')}.save`);
  if (tag.hadTpm) {
    const folder = `${(await stateFolders(host)).tpms}/${clone.uuid}`;
    files.push(`${folder}/tpm2/tpm2-00.permall`, `${folder}/tpm1.2/tpm-00.permall`);
  }
  return files;
}

/** Marks the clone, deletes its volumes, and undefines it last, so that a killed run orphans nothing. */
export async function removeClone(
  host: Host,
  clone: CloneRef,
  { extra, keepNvram, erase }: StepOf<'rm'>,
): Promise<void> {
  try {
    const found = await withoutForeign(host, await currentTag(host, clone));
    assertUnprotected(found);
    const tag = {
      ...found,
      phase: 'removing',
      erase: erase ?? found.erase,
      discard: [...new Set([...extra, ...found.discard])],
    } as const;
    await writeTag(host, clone, tag);
    await kill(host, clone);
    if (tag.erase) await eraseOutsidePools(host, tag.fleet, await keptByLibvirt(host, clone, tag, keepNvram));
    // Overlays go last: if the domain is undefined meanwhile, they are what the rest is known by.
    for (const path of pathsOf(tag).reverse()) {
      if (tag.erase) await eraseVolume(host, path);
      await deleteVolume(host, path);
    }
    if (tag.hadTpm) {
      const { domain } = await currentDefinition(host, clone);
      setHardware(domain, { tpm: true });
      await unless(define(host, domain, tag), 'configUnsupported');
    }
    const nvram = keepNvram ? 'keepNvram' : 'nvram';
    await host.virt.domainUndefineFlags(clone, [
      'managedSave',
      'snapshotsMetadata',
      nvram,
      'checkpointsMetadata?',
      'tpm?',
    ]);
  } catch (error) {
    if (!hasCode(error, 'noDomain')) throw error;
  }
}

/** Deletes what an undefined clone left behind. That no domain was listed is not proof enough for it. */
export async function sweep(host: Host, name: string, paths: readonly string[]): Promise<void> {
  if (await unless(host.virt.domainLookupByName(name), 'noDomain')) {
    throw new Qq2Error(Exit.refused, `a domain named ${name} exists again, so its disks stay; plan again`);
  }
  for (const path of paths) await deleteVolume(host, path);
}
