// One clone as a VirtualMachine, with the Secrets of its cloud-init.
import type { IoK8sApiCoreV1Secret } from '@kubevirt-ui-ext/kubevirt-api/kubernetes';
import type {
  V1beta1DataVolumeSource,
  V1DataVolumeTemplateSpec,
  V1DomainSpec,
  V1Interface,
  V1Network,
  V1Probe,
  V1VirtualMachine,
} from '@kubevirt-ui-ext/kubevirt-api/kubevirt';
import { networkConfig } from '../../host/storage/network-config.js';
import { defaultCpu } from '../../model/cpu.js';
import type { Settings, WantedPower } from '../../model/fleet.js';
import type { Hardware } from '../../model/hardware.js';
import { derivedMac } from '../../model/macs.js';
import { hostName } from '../../model/names.js';
import type { Nic } from '../../model/nics.js';
import type { Seed } from '../../model/steps.js';
import { GiB, KiB, MiB } from '../../model/units.js';
import type { Element } from '../../model/xml.js';
import { hasSecureBoot } from './definition.js';
import { keysName, label, labelsOf, machineName, protectedLabel } from './names.js';
import { fitted } from './sizes.js';

export type Manifest = V1VirtualMachine | IoK8sApiCoreV1Secret;

export interface Cluster {
  readonly namespace?: string;
  readonly storageClass?: string;
}

/** A clone, with all but the image that its manifests are made of. */
export interface ExportedClone extends Cluster {
  readonly fleet: string;
  readonly template: string;
  readonly number: number;
  readonly settings: Settings;
  readonly hardware: Hardware;
  /** Its domain, if the template has `xml`. */
  readonly definition?: Element;
  readonly seed?: Seed;
  /** Its interfaces that have an equal. The pod's network is the one without a Multus name. */
  readonly nics: readonly (Nic & { readonly multus?: string })[];
}

/** CDI must be told a size, and the image's own is not known without fetching it. */
export const defaultDiskSize = 20 * GiB;

const runStrategies: Readonly<Record<WantedPower, string>> = {
  running: 'Always',
  paused: 'Always',
  off: 'Halted',
  saved: 'Halted',
  any: 'Manual',
};

const unprunable = {
  'argocd.argoproj.io/sync-options': 'Prune=false,Delete=false',
  'kustomize.toolkit.fluxcd.io/prune': 'disabled',
};

/** In the form that Kubernetes stores it in, so that a GitOps tool sees no difference. */
function quantity(bytes: number): string {
  const units = Object.entries({ Pi: GiB * MiB, Ti: GiB * KiB, Gi: GiB, Mi: MiB, Ki: KiB });
  const [suffix, unit] = units.find(([, size]) => bytes % size === 0) ?? ['', 1];
  return `${bytes / unit}${suffix}`;
}

/** The published types lack the port, which may be a number or a name. */
type Probe = V1Probe & { tcpSocket?: { port: number } };

export function probeOf({ settings, nics }: ExportedClone): Probe | undefined {
  const { on, port } = settings.ready ?? {};
  const hasPodNetwork = nics.some(({ multus }) => !multus);
  if (port && hasPodNetwork) return { tcpSocket: { port } };
  return on === 'agent' ? { guestAgentPing: {} } : undefined;
}

/** KubeVirt would give a guest new MACs at every start, and cloud-init has bound its network to the first. */
function macsOf({ namespace = '', fleet, template, number, nics }: ExportedClone): string[] {
  return nics.map(
    ({ mac }, index) => mac ?? derivedMac(['kubevirt', namespace, fleet, template, number].join(), index),
  );
}

/**
 * Nothing reaches a guest on `user` but by its `ports`, while KubeVirt opens every port unless it is given a list.
 * `virtctl ssh` and the probe come in the same way as any pod.
 */
function openPorts({ hardware, settings, nics }: ExportedClone): V1Interface['ports'] {
  const isOnDefault = hardware.networks.some(
    ({ type, source }) => type !== 'user' && !nics.some((nic) => nic.multus && nic.source === source),
  );
  if (isOnDefault) return undefined;
  const ports = new Set([22, ...hardware.ports.map(({ guest }) => guest), settings.ready?.port ?? 22]);
  return [...ports].map((port) => ({ port }));
}

function wiringOf(clone: ExportedClone): { interfaces: V1Interface[]; networks: V1Network[] } {
  const macs = macsOf(clone);
  return {
    interfaces: clone.nics.map(({ multus }, index) => ({
      name: `eth${index}`,
      ...(multus ? { bridge: {} } : { masquerade: {}, ports: openPorts(clone) }),
      macAddress: macs[index],
    })),
    networks: clone.nics.map(({ multus }, index) => ({
      name: `eth${index}`,
      ...(multus ? { multus: { networkName: multus } } : { pod: {} }),
    })),
  };
}

/** What each Secret holds, by its name. */
function secretsOf(clone: ExportedClone, seed: Seed, names: { seed: string; keys: string }) {
  const base64 = (content: Uint8Array | string): string => Buffer.from(content).toString('base64');
  const interfaces = macsOf(clone).map((mac, index) => ({ mac, fixed: clone.nics[index]?.fixed }));
  const network = seed.networkConfig?.length ? seed.networkConfig : JSON.stringify(networkConfig(interfaces));
  const userData = seed.userData ? fitted(seed.userData, network.length) : '';
  const keys = seed.sshKeys.map((key, index) => [`key-${index + 1}`, base64(key)] as const);
  return new Map<string, Record<string, string>>([
    [names.seed, { userdata: base64(userData), networkdata: base64(network) }],
    ...(keys.length > 0 ? [[names.keys, Object.fromEntries(keys)] as const] : []),
  ]);
}

/** It leaves `autoattachGraphicsDevice` on: the video card goes with the display, and Debian 13's GRUB needs one. */
function domainOf({ hardware, definition }: ExportedClone, devices: V1DomainSpec['devices']): V1DomainSpec {
  const { memory, vcpus, cpu, firmware, tpm } = hardware;
  const secureBoot = firmware === 'uefi' && hasSecureBoot(definition);
  return {
    machine: { type: 'q35' },
    cpu: {
      sockets: 1,
      cores: vcpus.now,
      threads: 1,
      model: [defaultCpu, 'maximum'].includes(cpu) ? undefined : cpu,
    },
    memory: { guest: quantity(memory.now) },
    // Left to itself KubeVirt turns Secure Boot on, under which an unsigned image does not start.
    firmware: firmware === 'uefi' ? { bootloader: { efi: { secureBoot, persistent: true } } } : undefined,
    features: secureBoot ? { smm: { enabled: true } } : undefined,
    devices: {
      ...devices,
      rng: {},
      tpm: tpm ? { persistent: true } : undefined,
    },
  };
}

/** The Secrets come first, since the machine needs them to start. */
export function manifestsOf(clone: ExportedClone, image: V1beta1DataVolumeSource): Manifest[] {
  const { fleet, template, number, settings, seed, namespace, storageClass } = clone;
  const name = machineName(fleet, template, number);
  const labels = labelsOf(fleet, template, number);
  const metadata = (own: string, notes?: Record<string, string>) => ({
    name: own,
    namespace,
    labels: settings.protect ? { ...labels, ...protectedLabel } : labels,
    annotations: settings.protect ? { ...unprunable, ...notes } : notes,
  });

  const disks = [
    { slot: 'root', source: image, size: settings.diskSize ?? defaultDiskSize, more: { bootOrder: 1 } },
    ...[...settings.disks].map(([serial, size]) => ({
      slot: label(`data-${serial}`),
      source: { blank: {} },
      size,
      more: { serial },
    })),
  ].map((disk) => ({ ...disk, volume: label(`${name}-${disk.slot}`) }));
  const dataVolumeTemplates = disks.map(({ volume, source, size }): V1DataVolumeTemplateSpec => ({
    metadata: { name: volume, labels },
    spec: {
      source,
      storage: { storageClassName: storageClass, resources: { requests: { storage: quantity(size) } } },
    },
  }));

  const names = { seed: label(`${name}-cloud-init`), keys: keysName(name) };
  const secrets = seed ? secretsOf(clone, seed, names) : new Map<string, Record<string, string>>();
  const seedVolumes = seed
    ? [
        {
          name: 'cloud-init',
          cloudInitNoCloud: { secretRef: { name: names.seed }, networkDataSecretRef: { name: names.seed } },
        },
      ]
    : [];
  const { interfaces, networks } = wiringOf(clone);
  const virtio = { disk: { bus: 'virtio' } };
  const devices = {
    disks: [
      ...disks.map(({ slot, more }) => ({ name: slot, ...virtio, ...more })),
      ...seedVolumes.map((volume) => ({ name: volume.name, ...virtio })),
    ],
    ...(networks.length > 0 ? { interfaces } : { autoattachPodInterface: false }),
  };

  const machine: V1VirtualMachine = {
    apiVersion: 'kubevirt.io/v1',
    kind: 'VirtualMachine',
    metadata: metadata(name, settings.sshUser ? { 'qq2/ssh-user': settings.sshUser } : undefined),
    spec: {
      runStrategy: runStrategies[settings.state],
      dataVolumeTemplates,
      template: {
        metadata: { labels },
        spec: {
          architecture: 'amd64',
          hostname: hostName(template, number),
          startStrategy: settings.state === 'paused' ? 'Paused' : undefined,
          terminationGracePeriodSeconds: Math.ceil(settings.shutdown.timeoutMs / 1000),
          readinessProbe: probeOf(clone),
          domain: domainOf(clone, devices),
          networks: networks.length > 0 ? networks : undefined,
          volumes: [
            ...disks.map(({ slot, volume }) => ({ name: slot, dataVolume: { name: volume } })),
            ...seedVolumes,
          ],
          accessCredentials: secrets.has(names.keys)
            ? [
                {
                  sshPublicKey: {
                    source: { secret: { secretName: names.keys } },
                    propagationMethod: { noCloud: {} },
                  },
                },
              ]
            : undefined,
        },
      },
    },
  };
  return [
    ...[...secrets].map(([own, data]): IoK8sApiCoreV1Secret => ({
      apiVersion: 'v1',
      kind: 'Secret',
      metadata: metadata(own),
      data,
    })),
    machine,
  ];
}
