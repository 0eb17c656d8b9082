// Getting a file's content onto the host's disk. libvirt has no call for that, and syncs neither an upload
// nor what qemu-img copies, so each way here is another operation that ends in a sync.
import { type DomainRef, LibvirtError, type Remote, unless } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { MiB, roundUp } from '../../model/units.js';
import { el, serialize } from '../../model/xml.js';
import { retryOn } from '../failures.js';
import type { Host } from '../host.js';
import { qcow2SizeField } from './qcow2.js';
import { inspectVolume, volumeAt, type VolumeFacts, writeVolume } from './volumes.js';

async function factsOf(host: Host, path: string): Promise<VolumeFacts> {
  const facts = await inspectVolume(host, path);
  if (facts) return facts;
  throw new Qq2Error(Exit.libvirt, `${path} was deleted while it was being written; apply again`);
}

/** qemu-img syncs a qcow2 file that it resizes, also to the size that it has. */
async function resize(host: Host, path: string, capacity: number): Promise<void> {
  await retryOn(host.virt.storageVolResize(await volumeAt(host, path), capacity), 'operationInvalid');
}

/** libvirt gives QEMU some seconds to end, and then fails without harming it. A long sync takes more. */
async function letEnd(virt: Remote, domain: DomainRef, tries = 100): Promise<void> {
  try {
    await unless(virt.domainDestroyFlags(domain, ['graceful']), 'noDomain');
  } catch (error) {
    if (!(error instanceof LibvirtError) || tries === 0) throw error;
    await letEnd(virt, domain, tries - 1);
  }
}

/** QEMU syncs, as it ends, a file that it has resized. The guest around the file never runs. */
async function flushInQemu({ virt }: Host, fleet: string, path: string, size: number): Promise<void> {
  const disk = el(
    'disk',
    { type: 'file' },
    // Whatever its format, so that neither a key nor a backing file is needed.
    el('driver', { name: 'qemu', type: 'raw' }),
    el('source', { file: path }),
    el('backingStore'),
    el('target', { dev: 'vda', bus: 'virtio' }),
  );
  const bare = [el('controller', { type: 'usb', model: 'none' }), el('memballoon', { model: 'none' })];
  const xml = el(
    'domain',
    { type: 'qemu' },
    el('name', {}, `qq2-flush.${fleet}`),
    el('memory', { unit: 'MiB' }, '16'),
    el('os', {}, el('type', {}, 'hvm')),
    el('devices', {}, disk, ...bare),
  );
  // One that a killed run left has this name until the daemon has noticed the end of that run's connection.
  const domain = await retryOn(
    virt.domainCreateXML(serialize(xml), ['paused', 'autodestroy']),
    'operationFailed',
    'operationInvalid',
  );
  await virt.domainBlockResize(domain, 'vda', size, ['bytes']).finally(() => letEnd(virt, domain));
}

/** Returns once the content of a file that no guest has open is on the disk. */
export async function flush(host: Host, fleet: string, path: string, encrypted = false): Promise<void> {
  const { capacity, allocation, file } = await factsOf(host, path);
  // libvirt takes a size below what the file occupies for a shrinking, and refuses it.
  if (file.format === 'qcow2' && !encrypted && allocation <= capacity) return resize(host, path, capacity);
  await host.inTurn('flush', () => flushInQemu(host, fleet, path, file.size));
}

/**
 * As `flush`, for a qcow2 base, which QEMU's user may not open for writing. One that is too full to keep its
 * size grows a little, and gets its size back by a write to its header. It is sound with either size.
 */
export async function flushBase(host: Host, path: string, known?: number): Promise<void> {
  const facts = await factsOf(host, path);
  const [capacity, allocation] = [known ?? facts.capacity, facts.allocation];
  if (allocation <= capacity) return resize(host, path, capacity);
  await resize(host, path, roundUp(allocation + MiB, MiB));
  const { offset, bytes } = qcow2SizeField(capacity);
  await writeVolume(host, path, bytes, offset);
}
