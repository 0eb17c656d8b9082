import { remembered } from '../../model/collections.js';
import { cpuModes, defaultCpu } from '../../model/cpu.js';
import type { Settings } from '../../model/fleet.js';
import {
  describeField,
  differingFields,
  type Hardware,
  type HardwareField,
  imageHardware,
} from '../../model/hardware.js';
import { virsh } from '../../model/shell.js';
import { didYouMean, listOf } from '../../model/text.js';
import type { HostFacts } from '../facts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { knownNames } from '../resources/kind.js';
import type { ResolvedSource } from '../storage/sources.js';

export const userHardware: Hardware = { ...imageHardware, networks: [{ type: 'user', source: '' }] };

/** What the clone of an image has by default. It is on the network `default` if the host has one. */
function imageDefaults(facts: HostFacts, current: Hardware | undefined): Hardware {
  // A clone keeps whichever default it got, also when the host gains or loses its `default` network.
  const networks = current && describeField(current, 'networks');
  const settled = [imageHardware, userHardware].find((one) => describeField(one, 'networks') === networks);
  const { simulated, session, unlisted } = facts.state;
  // A system daemon whose networks are out of sight most likely has it.
  const hasDefault =
    knownNames(facts, 'network').has('default') || (!session && (simulated ?? unlisted?.network));
  return settled ?? (hasDefault ? imageHardware : userHardware);
}

/** A source that is itself a clone does not hand on its ports and MACs. */
export const inheritable = remembered((hardware: Hardware): Hardware => ({
  ...hardware,
  ports: [],
  networks: hardware.networks.map(({ mac, ...nic }) => nic),
}));

/** What a clone should have. What the file leaves to a source that is out of sight is left out. */
export function wantedHardware(
  facts: HostFacts,
  { definition }: ResolvedSource,
  settings: Settings,
  current?: Hardware,
): Partial<Hardware> {
  // A seed knows an interface by its MAC, so a new MAC comes only with a new seed.
  const present = settings.cloudInit && current ? [...current.networks] : [];
  const networks = settings.hardware.networks?.map((nic) => {
    const index = present.findIndex(({ type, source }) => type === nic.type && source === nic.source);
    const [had] = index < 0 ? [] : present.splice(index, 1);
    return had && had.mac !== nic.mac ? { ...nic, mac: had.mac } : nic;
  });
  const stated = networks ? { ...settings.hardware, networks } : settings.hardware;
  if (isRefusal(definition)) return stated;
  const { origin, machine } = definition;
  if (origin.kind !== 'plain') return { ports: [], ...(machine && inheritable(machine.hardware)), ...stated };
  return { ...(stated.ports?.length ? userHardware : imageDefaults(facts, current)), ...stated };
}

export function pick(hardware: Partial<Hardware>, fields: readonly HardwareField[]): Partial<Hardware> {
  return Object.fromEntries(fields.map((field) => [field, hardware[field]]));
}

/** Why the source's definition cannot be given these settings, for this many clones. */
export function unfitSource(
  { definition }: ResolvedSource,
  settings: Settings,
  count: number,
): Refusal | undefined {
  const machine = isRefusal(definition) ? undefined : definition.machine;
  if (!machine?.blueprint) return undefined;
  const { exclusive, numa } = machine.blueprint;
  if (count > 1 && exclusive.length > 0)
    return refusal(
      'unsupported',
      `its source has ${listOf(exclusive)}, which clones cannot share`,
      'remove that, or set count to 1',
    );
  const { ports = [], networks = machine.hardware.networks } = settings.hardware;
  if (ports.length > 0 && !networks.some(({ type }) => type === 'user'))
    return refusal(
      'unsupported',
      '`ports` needs a user-mode network, which its source lacks',
      'add `networks: [user]`',
    );
  const differing = numa
    ? differingFields(machine.hardware, { ...machine.hardware, ...settings.hardware })
    : [];
  const fixed = differing.find((field) => field === 'memory' || field === 'vcpus');
  return (
    fixed && refusal('unsupported', 'its source lays out NUMA cells or memory devices', `set ${fixed} there`)
  );
}

/** libvirt finds these out only when it starts the guest, which may by then have been shut down for the change. */
export function unfitCpu(
  { state }: HostFacts,
  { definition }: ResolvedSource,
  settings: Settings,
): Refusal | undefined {
  const { cpu = defaultCpu } = settings.hardware;
  // Another machine may be of another architecture, or not use KVM.
  const isPlain = !isRefusal(definition) && definition.origin.kind === 'plain';
  if (cpu === 'host-passthrough' && isPlain && state.kvm === false && settings.state !== 'off')
    return refusal(
      'unsupported',
      '`cpu: host-passthrough` needs KVM, which the host does not offer',
      'use `cpu: maximum`',
    );
  const known = state.cpuModels && [defaultCpu, ...cpuModes, ...state.cpuModels];
  if (!known || known.includes(cpu)) return undefined;
  const hint =
    didYouMean(cpu, known) ?? (isPlain && `${virsh(state.uri, 'cpu-models', 'x86_64')} lists them`);
  return hint ? refusal('missing', `the host has no CPU model ${cpu}`, hint) : undefined;
}
