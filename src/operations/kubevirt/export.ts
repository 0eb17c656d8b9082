// A fleet as Kubernetes manifests. It asks neither a host nor the network, so the same files give the same result.
import { cached, groupBy } from '../../model/collections.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import {
  type CloneSpec,
  definitionInput,
  type Fleet,
  type Inputs,
  type Template,
} from '../../model/fleet.js';
import { imageHardware } from '../../model/hardware.js';
import type { Nic } from '../../model/nics.js';
import { formatSet } from '../../model/sets.js';
import { quote } from '../../model/text.js';
import { formatBytes, MiB } from '../../model/units.js';
import { seedOf } from '../../plan/clones/seeds.js';
import { inWords, isRefusal, type Refusal, refusal } from '../../plan/refusal.js';
import { unreadableInput } from '../../plan/storage/sources.js';
import { readInputs } from '../inputs.js';
import { cloneGaps, fleetGaps, type Gap, templateGaps } from './gaps.js';
import { importSource } from './image.js';
import { type Cluster, type ExportedClone, type Manifest, manifestsOf } from './machine.js';
import { isDnsLabel, label, stemOf } from './names.js';

export type { Cluster, Manifest };

/** Something in the fleet file that the manifests do not say, or say differently. */
export interface Note {
  /** A template or some of its clones, as a target. Absent for the whole fleet. */
  readonly target?: string;
  readonly field: string;
  readonly message: string;
}

export interface ExportedTemplate {
  /** What the names of its machines begin with. */
  readonly name: string;
  readonly notes: readonly Note[];
  readonly manifests: readonly Manifest[];
}

export interface Exported {
  readonly notes: readonly Note[];
  readonly templates: readonly ExportedTemplate[];
}

export const describeNote = ({ target, field, message }: Note): string =>
  `${target ? `${target}: ` : ''}${field}: ${message}`;

/** Kubernetes' limit, less room for the default network configuration. */
const largestSeed = MiB - 16_384;

/** libvirt's own ways to the outside are the pod's network there. Any other is taken for a Multus network. */
function nicsOf({ resources }: Fleet, networks: readonly Nic[]): ExportedClone['nics'] {
  const ownDefault = resources.some(({ kind, name }) => kind === 'network' && name === 'default');
  const isPod = ({ type, source }: Nic): boolean =>
    type === 'user' || (type === 'network' && source === 'default' && !ownDefault);
  return networks.flatMap((nic, index) =>
    !isPod(nic)
      ? { ...nic, multus: label(nic.source || nic.type) }
      : networks.findIndex(isPod) === index
        ? nic
        : [],
  );
}

interface Source {
  readonly fleet: Fleet;
  readonly inputs: Inputs;
  readonly cluster: Cluster;
}

function cloneOf(
  source: Source,
  template: Template,
  { number, settings }: CloneSpec,
): ExportedClone | Refusal {
  const { fleet, inputs, cluster } = source;
  const definition = template.xml && definitionInput(inputs, template);
  if (definition && definition.kind !== 'machine') return unreadableInput(definition);
  const seed = seedOf(source, settings);
  if (isRefusal(seed)) return seed;
  const size = (seed?.userData?.length ?? 0) + (seed?.networkConfig?.length ?? 0);
  if (size > largestSeed)
    return refusal(
      'source',
      `its cloud-init files have ${formatBytes(size)}, and a Secret holds 1 MiB`,
      'pack the user data with gzip, or have it #include a URL',
    );
  const hardware = { ...imageHardware, ...definition?.machine.hardware, ...settings.hardware };
  const nics = nicsOf(fleet, hardware.networks);
  return { ...cluster, fleet: fleet.name, template: template.name, number, settings, hardware, seed, nics };
}

function notesOf(fleet: Fleet, template: Template, clones: readonly ExportedClone[]): Note[] {
  const alike = new Map<object, Gap[]>();
  const each = clones.flatMap((clone) =>
    cached(alike, clone.settings.unnumbered ?? clone.settings, () => cloneGaps(clone)).map((gap) => ({
      gap,
      clone,
    })),
  );
  const note = (target: string, [field, message]: Gap): Note => ({ target, field, message });
  return [
    ...templateGaps(fleet, template).map((gap) => note(template.name, gap)),
    ...[...groupBy(each, ({ gap }) => gap.join()).values()].map((group) => {
      const numbers = new Set(group.map(({ clone }) => clone.number));
      const some = numbers.size < template.clones.length ? `:${formatSet(numbers)}` : '';
      return note(template.name + some, group[0].gap);
    }),
  ];
}

function checkCluster({ namespace, storageClass }: Cluster): void {
  const rule = 'lower-case letters, digits and -';
  if (namespace !== undefined && !isDnsLabel(namespace))
    throw new Qq2Error(Exit.badInput, `${quote(namespace)} is no namespace; that takes up to 63 ${rule}`);
  if (storageClass !== undefined && !storageClass.split('.').every(isDnsLabel))
    throw new Qq2Error(
      Exit.badInput,
      `${quote(storageClass)} is no storage class; that takes ${rule}, and dots`,
    );
}

/** Hyphens in names can make two of them the same, and two machines would then share a disk. */
function assertDistinct(manifests: readonly Manifest[]): void {
  const names = manifests.flatMap((one) => [
    `${one.kind} ${one.metadata?.name}`,
    ...('spec' in one
      ? (one.spec.dataVolumeTemplates ?? []).map(({ metadata }) => `DataVolume ${metadata?.name}`)
      : []),
  ]);
  const seen = new Set<string>();
  const twice = names.find((name) => seen.size === seen.add(name).size);
  if (twice)
    throw new Qq2Error(Exit.badInput, `two clones would have the ${twice}; rename a template or a disk`);
}

/** All of the fleet or nothing, since a tool that prunes would delete the machines that were left out. */
export async function exportKubevirt(fleet: Fleet, cluster: Cluster): Promise<Exported> {
  checkCluster(cluster);
  const wanted = fleet.templates.filter(({ clones }) => clones.length > 0);
  // No image is hashed, and no secret is read.
  const inspect = (): Promise<never> => Promise.reject(new Qq2Error(Exit.source, 'it is not read'));
  const inputs = await readInputs({ ...fleet, templates: wanted, resources: [] }, { offline: true, inspect });
  const source = { fleet, inputs, cluster };
  const obstacles = new Set<string>();
  const usable = <T extends object>({ name }: Template, value: T | Refusal): T[] => {
    if (!isRefusal(value)) return [value];
    obstacles.add(`${name}: ${inWords(value)}`);
    return [];
  };
  const templates = wanted.map((template): ExportedTemplate => {
    const [image] = usable(template, importSource(fleet, template));
    const clones = template.clones.flatMap((clone) => usable(template, cloneOf(source, template, clone)));
    return {
      name: stemOf(fleet.name, template.name),
      notes: notesOf(fleet, template, clones),
      manifests: image ? clones.flatMap((clone) => manifestsOf(clone, image)) : [],
    };
  });
  const notes = fleetGaps(fleet, cluster).map(([field, message]): Note => ({ field, message }));
  if (obstacles.size > 0) {
    const others = [...notes, ...templates.flatMap((one) => one.notes)].map(
      (note) => `note: ${describeNote(note)}`,
    );
    throw new Qq2Error(Exit.source, [...obstacles, ...others, 'nothing was exported'].join('\n'));
  }
  assertDistinct(templates.flatMap(({ manifests }) => manifests));
  return { notes, templates };
}
