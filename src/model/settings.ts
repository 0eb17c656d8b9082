// The hardware settings of a fleet file. A new one is one more entry here, and then `npm run generate`.
import { sum } from './collections.js';
import { cpuModes, defaultCpu, readCpu, setCpu } from './cpu.js';
import { describeNic, type Nic, readNetworks, setNetworks } from './nics.js';
import { type Forward, readPorts, setPorts } from './ports.js';
import { formatSize, GiB, KiB, MiB, roundUp, unitBytes } from './units.js';
import {
  append,
  bytesOf,
  children,
  devices,
  el,
  type Element,
  ensure,
  find,
  put,
  remove,
  setAttributes,
  setText,
} from './xml.js';

export interface Setting<Value, InFile = unknown> {
  /** Its JSON Schema, which `npm run generate` puts into schemas/fleet.schema.json. */
  readonly schema?: object;
  /** For the clone of an image. It must be what `fromXml` finds in existing clones, or an upgrade changes them. */
  readonly byDefault: Value;
  /** Its default is the lack of it, of which plans and `qq2 import` say nothing. */
  readonly optional?: true;
  /** `place` reads sizes, and reports one that is unfit. */
  fromFile?(
    value: InFile,
    place: { size(text: string, unit: number, least: number): number | undefined },
  ): Value | undefined;
  /** For `qq2 import`. Undefined where a fleet file has no words for the value. */
  toFile(value: Value): InFile | undefined;
  /** For plans. Two values count as equal if their words are. */
  describe(value: Value): string;
  fromXml(domain: Element): Value;
  /** Must leave alone whatever is as it should be. */
  toXml(domain: Element, value: Value): void;
}

/** For a setting whose value is just what the file says. */
const asWritten = {
  fromFile: (value: never) => value,
  toFile: (value: unknown) => value,
  describe: String,
};

/** libvirt keeps two figures for memory and for CPUs: what a guest starts with, and its ceiling. */
interface Amount {
  readonly now: number;
  readonly most: number;
}

const exactly = (amount: number): Amount => ({ now: amount, most: amount });

function describeAmount({ now, most }: Amount, format: (amount: number) => string): string {
  return now === most ? format(most) : `${format(now)} of ${format(most)}`;
}

/** In bytes, rounded up to whole MiB as QEMU does. */
const memory: Setting<Amount, string> = {
  schema: {
    description: 'Memory, with a unit as libvirt reads it: G and GiB are powers of 1024, GB of 1000.',
    type: 'string',
    pattern: String.raw`^\s*[0-9]+(\.[0-9]+)?\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\s*$`,
    errorMessage: 'a size needs a unit, as in 512MiB or 2GiB',
  },
  byDefault: exactly(GiB),
  fromFile(text, place) {
    const bytes = place.size(text, MiB, 2 * MiB);
    return bytes === undefined ? undefined : exactly(bytes);
  },
  toFile: ({ now, most }) => (now === most ? formatSize(most).replace(' ', '') : undefined),
  describe: (amount) => describeAmount(amount, formatSize),
  fromXml(domain) {
    const current = bytesOf(find(domain, 'currentMemory'), 'KiB');
    const stated = bytesOf(find(domain, 'memory'), 'KiB') ?? current ?? 0;
    const cells = children(find(domain, 'cpu', 'numa'), 'cell').map(
      ({ attributes }) => Number(attributes.memory) * (unitBytes(attributes.unit ?? 'KiB') ?? 0),
    );
    const modules = devices(domain, 'memory').map(
      (node) => bytesOf(find(node, 'target', 'size'), 'KiB') ?? 0,
    );
    // Where there are NUMA cells, libvirt works the total out from them, whatever <memory> says.
    const most = cells.length > 0 ? sum([...cells, ...modules]) : stated;
    const now = current === undefined ? most : Math.min(current || stated, stated, most);
    return { now: roundUp(now, MiB), most: roundUp(most, MiB) };
  },
  toXml(domain, { now, most }) {
    setText(setAttributes(ensure(domain, 'memory'), { unit: 'KiB' }), String(most / KiB));
    put(domain, el('currentMemory', { unit: 'KiB' }, String(now / KiB)));
  },
};

const vcpus: Setting<Amount, number> = {
  schema: { description: 'Virtual CPUs.', type: 'integer', minimum: 1, maximum: 4096 },
  byDefault: exactly(1),
  fromFile: exactly,
  toFile: ({ now, most }) => (now === most ? most : undefined),
  describe: (amount) => describeAmount(amount, String),
  fromXml(domain) {
    const vcpu = find(domain, 'vcpu');
    const most = Number(vcpu?.text ?? 1);
    return { now: Number(vcpu?.attributes.current ?? most), most };
  },
  toXml(domain, { now, most }) {
    const before = vcpus.fromXml(domain);
    if (before.now === now && before.most === most) return;
    setText(setAttributes(ensure(domain, 'vcpu'), { current: now === most ? undefined : now }), String(most));
    remove(domain, 'vcpus');
    const tuning = find(domain, 'cputune');
    remove(tuning, ...children(tuning, 'vcpupin').filter((pin) => Number(pin.attributes.vcpu) >= most));
    const topology = find(domain, 'cpu', 'topology');
    if (!topology || before.most === most) return;
    const threads =
      most % Number(topology.attributes.threads) === 0 ? Number(topology.attributes.threads) : 1;
    topology.attributes = {};
    setAttributes(topology, { sockets: 1, cores: most / threads, threads });
  },
};

/** Its entries refer to the rest of the file, so fleet/settings.ts reads them, and the schema file has their schema. */
const networks: Setting<readonly Nic[]> = {
  byDefault: [{ type: 'network', source: 'default' }],
  toFile(nics) {
    const entries = nics.map(({ type, source, filter }) => {
      if (type === 'user') return type;
      if (type === 'network' && !filter) return source;
      return type === 'network' || type === 'bridge' ? { [type]: source, filter } : undefined;
    });
    return entries.includes(undefined) ? undefined : entries;
  },
  describe: (nics) => `[${nics.map(describeNic).join(', ')}]`,
  fromXml: readNetworks,
  toXml: setNetworks,
};

const firmware: Setting<'bios' | 'uefi'> = {
  schema: { description: '`uefi` gives each clone its own NVRAM.', enum: ['bios', 'uefi'] },
  byDefault: 'bios',
  ...asWritten,
  fromXml(domain) {
    const os = find(domain, 'os');
    return os?.attributes.firmware === 'efi' || find(os, 'loader')?.attributes.type === 'pflash'
      ? 'uefi'
      : 'bios';
  },
  toXml(domain, value) {
    if (firmware.fromXml(domain) === value) return;
    const os = ensure(domain, 'os');
    remove(os, 'firmware', 'loader', 'nvram');
    setAttributes(os, { firmware: value === 'uefi' ? 'efi' : undefined });
    if (value === 'bios') return;
    ensure(ensure(domain, 'features'), 'acpi');
    // Left to itself libvirt prefers Secure Boot, under which an unsigned image does not start.
    append(os, el('firmware', {}, el('feature', { enabled: 'no', name: 'secure-boot' })));
  },
};

const tpm: Setting<boolean> = {
  schema: { description: 'An emulated TPM 2.0. The host needs swtpm.', type: 'boolean' },
  byDefault: false,
  ...asWritten,
  fromXml: (domain) => devices(domain, 'tpm').length > 0,
  toXml(domain, value) {
    if (!value) remove(find(domain, 'devices'), 'tpm');
    else if (!tpm.fromXml(domain))
      append(ensure(domain, 'devices'), el('tpm', {}, el('backend', { type: 'emulator', version: '2.0' })));
  },
};

const displays = ['none', 'spice', 'vnc'];

const fitted = (text: string, bytes: number): string =>
  text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);

/** `none`, or the types of a domain's displays joined by `+`. */
const graphics: Setting<string> = {
  schema: {
    description: 'A display that listens on loopback, with a password that only libvirt tells.',
    enum: displays,
  },
  byDefault: 'none',
  ...asWritten,
  toFile: (value) => (displays.includes(value) ? value : undefined),
  fromXml: (domain) =>
    devices(domain, 'graphics')
      .map((node) => node.attributes.type)
      .join('+') || 'none',
  toXml(domain, value) {
    if (graphics.fromXml(domain) === value) return;
    const parent = ensure(domain, 'devices');
    const types = value === 'none' ? [] : value.split('+');
    const { passwd, passwdValidTo } =
      devices(domain, 'graphics').find(({ attributes }) => attributes.passwd)?.attributes ?? {};
    remove(parent, 'graphics');
    for (const type of types) {
      // libvirt refuses a longer password for VNC, whose clients send only the first eight bytes of what is typed.
      const kept = { passwd: type === 'vnc' ? passwd && fitted(passwd, 8) : passwd, passwdValidTo };
      const listen = el('listen', { type: 'address', address: '127.0.0.1' });
      append(parent, el('graphics', { type, autoport: 'yes', ...kept }, listen));
    }
    if (types.length > 0 && !devices(domain, 'input').some((input) => input.attributes.type === 'tablet')) {
      const usb = devices(domain, 'controller').some(
        ({ attributes }) => attributes.type === 'usb' && attributes.model !== 'none',
      );
      append(parent, el('input', { type: 'tablet', bus: usb ? 'usb' : 'virtio' }));
    }
    if (types.includes('spice')) return;
    // libvirt refuses these without a SPICE display.
    remove(
      parent,
      ...devices(domain).filter(({ attributes }) =>
        ['spicevmc', 'spiceport'].includes(attributes.type ?? ''),
      ),
    );
    for (const audio of devices(domain, 'audio'))
      if (audio.attributes.type === 'spice') audio.attributes.type = 'none';
  },
};

const cpu: Setting<string, string> = {
  schema: {
    description: '`host-passthrough`, `host-model`, `maximum`, or the name of a CPU model.',
    type: 'string',
    pattern: String.raw`^(486|[A-Za-z])[\w.-]*$`,
    examples: ['host-model', 'Skylake-Server'],
    errorMessage: "write host-passthrough, host-model or a model's name; the number of CPUs is vcpus",
  },
  byDefault: defaultCpu,
  optional: true,
  fromFile: (text) => [defaultCpu, ...cpuModes].find((word) => word === text.toLowerCase()) ?? text,
  toFile: String,
  describe: String,
  fromXml: readCpu,
  toXml: setCpu,
};

/** In a template they are clone 1's, and fleet/numbered.ts counts them up. */
const ports: Setting<readonly Forward[], Readonly<Record<string, number | undefined>>> = {
  schema: {
    description:
      "By TCP port of the guest: clone 1's port on the host's loopback. Clone n gets that plus n − 1.",
    type: 'object',
    maxProperties: 64,
    propertyNames: {
      type: 'string',
      pattern: '^([1-9][0-9]{0,3}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5])$',
      errorMessage: "a guest's port is a number from 1 to 65535, as in { 22: 2201 }",
    },
    additionalProperties: { description: "The host's port.", type: 'integer', minimum: 1, maximum: 65535 },
    examples: [{ 22: 2201, 80: 8001 }],
  },
  byDefault: [],
  optional: true,
  fromFile: (mapping) =>
    Object.entries(mapping).flatMap(([guest, host]) => (host ? { guest: Number(guest), host } : [])),
  toFile: (forwards) => Object.fromEntries(forwards.map(({ guest, host }) => [guest, host])),
  describe: (forwards) => `{${forwards.map(({ guest, host }) => `${guest}: ${host}`).join(', ')}}`,
  fromXml: readPorts,
  toXml: setPorts,
};

/** In the order in which plans list them. */
export const hardwareSettings = { memory, vcpus, cpu, networks, ports, firmware, tpm, graphics };
