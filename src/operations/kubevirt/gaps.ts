// What a fleet file says that has no equal in KubeVirt, each with what to do.
import { isLoopback } from '../../images/download/proxy.js';
import {
  defaultReady,
  defaultSettings,
  describeSource,
  type Fleet,
  type Template,
} from '../../model/fleet.js';
import { describeNic, type Nic } from '../../model/nics.js';
import { command } from '../../model/shell.js';
import { listOf } from '../../model/text.js';
import { formatSize } from '../../model/units.js';
import { pushFix } from './image.js';
import { type Cluster, defaultDiskSize, type ExportedClone, type Manifest, probeOf } from './machine.js';
import { machineName, prunable } from './names.js';
import { fitsAnnotation, overfullSecret } from './sizes.js';

/** A key of the fleet file, and what became of it. */
export type Gap = readonly [field: string, message: string];

export type Maybe = readonly [field: string, message: string | false | undefined];
export const present = (gaps: readonly Maybe[]): Gap[] => gaps.filter((gap): gap is Gap => Boolean(gap[1]));

export function fleetGaps({ hosts, resources }: Fleet, { storageClass }: Cluster): Gap[] {
  const hasStorage = hosts.some(({ storage }) => storage) || resources.some(({ kind }) => kind === 'pool');
  return present([
    [
      'hosts',
      hosts.length > 1 && "the cluster's scheduler places the machines, so add the hosts to it as nodes",
    ],
    [
      'storage',
      hasStorage &&
        !storageClass &&
        'the disks get the default storage class; name another with --storage-class',
    ],
  ]);
}

export function templateGaps(fleet: Fleet, template: Template): Gap[] {
  const { source, xml, forks, claims, rolling, hosts } = template;
  const place =
    source.kind === 'url' ? source.url : source.kind === 'oci' && `https://${source.reference.registry}`;
  return present([
    [
      'image',
      source.kind === 'url' &&
        `the cluster downloads it without checking its checksum; to have it checked, ${pushFix(fleet, template)}`,
    ],
    [
      'image',
      place &&
        isLoopback(new URL(place)) &&
        `${describeSource(source)} is on loopback, which a cluster cannot reach; name the server as its nodes do`,
    ],
    [
      'xml',
      xml &&
        `of ${xml.label}, only what a fleet file has keys for is exported, and none of its other disks; add the rest with a Kustomize patch`,
    ],
    [
      'boot',
      forks &&
        'KubeVirt has no forks, so the machines boot cold; keep the template on libvirt if they must be ready at once',
    ],
    [
      'claims',
      claims &&
        'KubeVirt has no claims, so nothing hands these machines out or wipes them; keep the template on libvirt, or have each job create and delete its own',
    ],
    [
      'rollout',
      rolling !== undefined &&
        'nothing replaces or restarts a machine when its manifest changes; run `virtctl restart`, and for a new image first delete its root DataVolume, with all that is on it',
    ],
    [
      'hosts',
      hosts && `nothing keeps the machines on ${listOf(hosts)}; add a nodeSelector with a Kustomize patch`,
    ],
  ]);
}

function networkGaps({ resources }: Fleet, { hardware, nics }: ExportedClone): Maybe[] {
  const isIsolated = ({ type, source }: Nic): boolean =>
    type === 'network' &&
    resources.some(
      (one) =>
        one.kind === 'network' && one.name === source && 'mode' in one.from && one.from.mode === 'isolated',
    );
  const messages = nics.flatMap(({ multus, address, ...nic }) => [
    multus &&
      `${describeNic({ ...nic, filter: undefined, mac: undefined })} becomes the Multus network ${multus}; create a NetworkAttachmentDefinition of that name that ${isIsolated(nic) ? 'has no way out, as it is isolated' : 'leads to it'}${nic.fixed ? '' : ', with a DHCP server there'}`,
    address !== undefined &&
      `nothing reserves an address on ${nic.source}; reserve it in that network's DHCP server, or give it as { bridge, address }`,
  ]);
  const dropped = nics.length < hardware.networks.length;
  return [
    ...messages,
    dropped &&
      'only the first of user and default is exported, since a machine has one pod network; take the others out',
  ].map((message) => ['networks', message]);
}

function readyGaps(clone: ExportedClone): Maybe[] {
  const { ready, state } = clone.settings;
  if (!ready) return [];
  const { on, port, timeoutMs } = ready;
  const byPort = probeOf(clone)?.tcpSocket !== undefined;
  return [
    on === 'address' &&
      !port &&
      'no probe waits for an address, so a machine counts as ready once it starts; give a port, or on: agent',
    port !== undefined &&
      !byPort &&
      `a probe reaches port ${port} only on the pod network; add user to networks, or use on: agent`,
    byPort &&
      on === 'agent' &&
      'a machine has one probe, which asks the port and not the agent; take port out to have it ask the agent',
    timeoutMs !== defaultReady.timeoutMs &&
      `a probe has no time limit; wait for it with \`kubectl wait --timeout ${timeoutMs / 1000}s\``,
    state === 'paused' &&
      'a paused machine is paused before it boots, and so never gets ready; use state: running and `virtctl pause`',
  ].map((message) => ['ready', message]);
}

/** A machine has no say in the class of the volume that holds its UEFI variables and its TPM. */
function stateGap({ hardware, storageClass }: ExportedClone): Maybe {
  const setting = JSON.stringify({ spec: { configuration: { vmStateStorageClass: storageClass } } });
  const patch = command(
    ...'kubectl patch kubevirt kubevirt --namespace kubevirt --type merge --patch'.split(' '),
    setting,
  );
  return [
    hardware.tpm ? 'tpm' : 'firmware',
    (hardware.tpm || hardware.firmware === 'uefi') &&
      storageClass &&
      `--storage-class does not reach UEFI and TPM state, whose class KubeVirt sets for the whole cluster; before the machines first start, run ${patch}`,
  ];
}

/** These stop an export unless they are accepted, since a plain `kubectl apply` would fail halfway. */
export function sizeGaps(manifests: readonly Manifest[]): Gap[] {
  return manifests
    .filter((one) => !fitsAnnotation(one) && !overfullSecret(one))
    .map(({ kind }) => [
      kind === 'Secret' ? 'cloudInit' : 'templates',
      `a ${kind} is too large for the 256 KiB that kubectl keeps a copy in; make it smaller, or apply with \`kubectl apply --server-side\``,
    ]);
}

export function cloneGaps(fleet: Fleet, clone: ExportedClone): Gap[] {
  const { template, hardware, seed, settings } = clone;
  const { state, diskSize, autostart, protect, shutdown } = settings;
  const [forward] = (settings.unnumbered ?? settings).hardware.ports ?? [];
  const usesNumber = /meta[_-]data\W+qq2\b/.test(Buffer.from(seed?.userData ?? '').toString());
  return present([
    [
      'state',
      state === 'saved' &&
        "KubeVirt cannot save a guest's memory, so they are exported as off; declare off, paused or running",
    ],
    [
      'diskSize',
      diskSize === undefined &&
        `the first disk gets ${formatSize(defaultDiskSize)}, since CDI needs a size; set diskSize, to no less than the image's own`,
    ],
    [
      'cpu',
      hardware.cpu === 'maximum' &&
        "KubeVirt has no maximum, so they get the cluster's default; use host-passthrough",
    ],
    [
      'graphics',
      hardware.graphics.includes('spice') &&
        'KubeVirt has no SPICE, so the display is VNC; open it with `virtctl vnc`',
    ],
    stateGap(clone),
    ...networkGaps(fleet, clone),
    [
      'ports',
      forward &&
        `the ports are open to the cluster's pods, and no port of a node leads to them; make a Service, or run \`virtctl port-forward vm/${machineName(fleet.name, template, 1)} ${forward.host}:${forward.guest}\``,
    ],
    ...readyGaps(clone),
    [
      'cloudInit',
      usesNumber &&
        "KubeVirt's meta-data has no qq2 entry; use v1.local_hostname, which ends in the clone's number",
    ],
    [
      'autostart',
      autostart &&
        state !== 'running' &&
        state !== 'paused' &&
        'nothing starts a machine when a node boots; use state: running',
    ],
    [
      'protect',
      protect &&
        `Argo CD and Flux will not prune them, but kubectl goes by its selector; give --prune the selector '${prunable(fleet.name)}'`,
    ],
    [
      'shutdown',
      !shutdown.force &&
        shutdown.timeoutMs !== defaultSettings.shutdown.timeoutMs &&
        'KubeVirt always powers a guest off after the timeout; make that long enough, and set force: true',
    ],
  ]);
}
