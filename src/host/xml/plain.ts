import { children, el, type Element } from '../../model/xml.js';
import { holdsFor } from '../versions.js';
import { parse } from './parse.js';

export function offersKvm(capabilities: string): boolean {
  return children(parse(capabilities), 'guest')
    .flatMap((guest) => children(guest, 'arch'))
    .filter((arch) => arch.attributes.name === 'x86_64')
    .some((arch) => children(arch, 'domain').some((domain) => domain.attributes.type === 'kvm'));
}

/** The machine that an image runs in, before its disk and the fleet file's hardware are put in. */
export function plainMachine(kvm: boolean, libvirtVersion: number): Element {
  // QEMU's default model lacks instructions that current distributions require.
  const cpu = kvm || !holdsFor(libvirtVersion, 'maximumCpu') ? 'host-model' : 'maximum';
  return el(
    'domain',
    { type: kvm ? 'kvm' : 'qemu' },
    el('os', {}, el('type', { arch: 'x86_64', machine: 'q35' }, 'hvm'), el('boot', { dev: 'hd' })),
    el('features', {}, el('acpi'), el('apic')),
    el('cpu', { mode: cpu }),
    el('clock', { offset: 'utc' }),
    el(
      'devices',
      {},
      el('controller', { type: 'usb', model: 'none' }),
      el('serial', { type: 'pty' }),
      el('channel', { type: 'unix' }, el('target', { type: 'virtio', name: 'org.qemu.guest_agent.0' })),
      el('rng', { model: 'virtio' }, el('backend', { model: 'random' }, '/dev/urandom')),
      // Also without a display: some images' boot loaders hang without one, and screenshots need it.
      el('video', {}, el('model', { type: 'vga' })),
    ),
  );
}
