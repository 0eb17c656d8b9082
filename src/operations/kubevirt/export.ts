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
import { qq2Command } from '../../model/shell.js';
import { quote } from '../../model/text.js';
import { inheritable, userHardware } from '../../plan/clones/hardware.js';
import { seedOf } from '../../plan/clones/seeds.js';
import { inWords, isRefusal, type Refusal } from '../../plan/refusal.js';
import { unreadableInput } from '../../plan/storage/sources.js';
import { readInputs } from '../inputs.js';
import { definitionOf } from './definition.js';
import { cloneGaps, fleetGaps, type Gap, sizeGaps, templateGaps } from './gaps.js';
import { importSource } from './image.js';
import { type Cluster, type ExportedClone, type Manifest, manifestsOf } from './machine.js';
import { isDnsLabel, label, stemOf } from './names.js';
import { cloneLosses } from './protections.js';
import { overfullSecret } from './sizes.js';

export type { Cluster, Manifest };

export interface ExportOptions extends Cluster {
  /** Export even if a protection is lost, or an object is too large for a plain `kubectl apply`. */
  readonly acceptGaps?: boolean;
  /** The command's other arguments, for the command that a refusal suggests. */
  readonly otherArguments?: readonly string[];
}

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
  /** Those of the notes that stop the export unless they are accepted. */
  readonly blocking: readonly Note[];
  readonly manifests: readonly Manifest[];
}

export interface Exported {
  readonly notes: readonly Note[];
  readonly templates: readonly ExportedTemplate[];
}

export const describeNote = ({ target, field, message }: Note): string =>
  `${target ? `${target}: ` : ''}${field}: ${message}`;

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
  const file = template.xml && definitionInput(inputs, template);
  if (file && file.kind !== 'machine') return unreadableInput(file);
  const seed = seedOf(source, settings);
  if (isRefusal(seed)) return seed;
  const ofImage = settings.hardware.ports?.length ? userHardware : imageHardware;
  const hardware = { ...(file ? inheritable(file.machine.hardware) : ofImage), ...settings.hardware };
  const nics = nicsOf(fleet, hardware.networks);
  const definition = file && definitionOf(settings.unnumbered ?? settings, file.xml, template.name);
  return {
    ...cluster,
    fleet: fleet.name,
    template: template.name,
    number,
    settings,
    hardware,
    definition,
    seed,
    nics,
  };
}

/** Asks once for all the clones that differ only in what counts up. */
function onceForAlike(gapsOf: (clone: ExportedClone) => Gap[]): (clone: ExportedClone) => Gap[] {
  const alike = new Map<object, Gap[]>();
  return (clone) => cached(alike, clone.settings.unnumbered ?? clone.settings, () => gapsOf(clone));
}

/** The template's own gaps, and then each gap of its clones once, with the clones that have it. */
function notesOf<Clone extends ExportedClone>(
  template: Template,
  own: readonly Gap[],
  clones: readonly Clone[],
  gapsOf: (clone: Clone) => Gap[],
): Note[] {
  const each = clones.flatMap((clone) => gapsOf(clone).map((gap) => ({ gap, clone })));
  const note = (target: string, [field, message]: Gap): Note => ({ target, field, message });
  return [
    ...own.map((gap) => note(template.name, gap)),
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

function notAccepted(fleet: Fleet, options: ExportOptions, blocking: readonly Note[]): Qq2Error {
  const { namespace, storageClass, otherArguments = [] } = options;
  const again = qq2Command(
    fleet,
    'export',
    'kubevirt',
    ...(namespace ? ['--namespace', namespace] : []),
    ...(storageClass ? ['--storage-class', storageClass] : []),
    ...otherArguments,
    '--accept-gaps',
  );
  const last = `nothing was exported; to export with these gaps, run ${again}`;
  return new Qq2Error(Exit.refused, [...blocking.map(describeNote), last].join('\n'));
}

/** All of the fleet or nothing, since a tool that prunes would delete the machines that were left out. */
export async function exportKubevirt(fleet: Fleet, options: ExportOptions): Promise<Exported> {
  const cluster = { namespace: options.namespace, storageClass: options.storageClass };
  checkCluster(cluster);
  const wanted = fleet.templates.filter(({ clones }) => clones.length > 0);
  // No image is hashed, and no secret is read.
  const inspect = (): Promise<never> => Promise.reject(new Qq2Error(Exit.source, 'it is not read'));
  const inputs = await readInputs({ ...fleet, templates: wanted, resources: [] }, { inspect });
  const source = { fleet, inputs, cluster };
  const obstacles = new Set<string>();
  const usable = <T extends object>({ name }: Template, value: T | Refusal): T[] => {
    if (!isRefusal(value)) return [value];
    obstacles.add(`${name}: ${inWords(value)}`);
    return [];
  };
  const templates = wanted.map((template): ExportedTemplate => {
    // Without an image the rest is still made, so that one run names every obstacle.
    const [image = {}] = usable(template, importSource(fleet, template));
    const clones = template.clones
      .flatMap((clone) => usable(template, cloneOf(source, template, clone)))
      .map((clone) => ({ ...clone, manifests: manifestsOf(clone, image) }));
    const manifests = clones.flatMap((clone) =>
      clone.manifests.flatMap((one) => usable(template, overfullSecret(one) ?? one)),
    );
    const blocking = [
      ...notesOf(template, [], clones, onceForAlike(cloneLosses)),
      ...notesOf(template, [], clones, (clone) => sizeGaps(clone.manifests)),
    ];
    const gapsOf = onceForAlike((clone) => cloneGaps(fleet, clone));
    const others = notesOf(template, templateGaps(fleet, template), clones, gapsOf);
    return { name: stemOf(fleet.name, template.name), notes: [...blocking, ...others], blocking, manifests };
  });
  const notes = fleetGaps(fleet, cluster).map(([field, message]): Note => ({ field, message }));
  if (obstacles.size > 0) {
    const others = [...notes, ...templates.flatMap((one) => one.notes)].map(
      (note) => `note: ${describeNote(note)}`,
    );
    throw new Qq2Error(Exit.source, [...obstacles, ...others, 'nothing was exported'].join('\n'));
  }
  assertDistinct(templates.flatMap(({ manifests }) => manifests));
  const blocking = templates.flatMap((one) => one.blocking);
  if (blocking.length > 0 && !options.acceptGaps) throw notAccepted(fleet, options, blocking);
  return { notes, templates };
}
