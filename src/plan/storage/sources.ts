import { posix } from 'node:path';
import { remembered } from '../../model/collections.js';
import { Exit } from '../../model/errors.js';
import {
  definitionInput,
  describeSource,
  imageDisk,
  type Input,
  type Source,
  type Template,
} from '../../model/fleet.js';
import { digest } from '../../model/names.js';
import { formatReference, pinned } from '../../model/oci.js';
import type { Problem } from '../../model/plan.js';
import { virsh } from '../../model/shell.js';
import {
  type Disk,
  filesOf,
  type HostState,
  type Machine,
  sourceRecord,
  type Volume,
} from '../../model/state.js';
import type { Origin, SourcePart } from '../../model/steps.js';
import { didYouMean } from '../../model/text.js';
import { type HostFacts, howToAccept, isAccepted } from '../facts.js';
import { isRefusal, type Refusal, refusal, relayed } from '../refusal.js';
import { isHalfMade, isMarked, isReadable, wasModified, writerOf } from './files.js';
import { sourcePool, storagePool, unreadablePool, type UsablePool } from './pools.js';

/** The definition that a template's clones are made from. */
interface SourceMachine {
  readonly origin: Origin;
  /** Absent for an image, and for a source that cannot be seen offline. */
  readonly machine?: Machine;
}

export interface SourceDisks {
  readonly parts: readonly SourcePart[];
  /** The pools through which the parts are read. */
  readonly pools: readonly UsablePool[];
  /** Why they must not be copied or built on right now. */
  readonly busy?: Refusal;
  /** Offline, they could not be seen, and are taken to be whatever clones already have. */
  readonly assumed?: true;
}

/** What a template's source is on one host. Either half can fail alone. */
export interface ResolvedSource {
  readonly definition: SourceMachine | Refusal;
  readonly disks: SourceDisks | Refusal;
}

const unfit = (cause: string, fix: string): Refusal => refusal('source', cause, fix);
const plain: SourceMachine = { origin: { kind: 'plain' } };

/** The parts of a source, as far as they are known. */
export const partsOf = ({ disks }: ResolvedSource): readonly SourcePart[] =>
  isRefusal(disks) ? [] : disks.parts;

export function unreadableInput(input: Input | undefined): Refusal {
  if (input?.kind !== 'unreadable') return unfit('a file that it needs was not read', 'plan again');
  return relayed(input.exitCode === Exit.badXml ? 'xml' : 'source', input.message);
}

export function unreadableDomain(
  kind: Problem['kind'],
  { uri }: HostState,
  { name, reason }: HostState['unreadable'][number],
): Refusal {
  return refusal(
    kind,
    `domain ${name} exists but cannot be read: ${reason}`,
    `look at it with ${virsh(uri, 'dumpxml', name)}`,
  );
}

/** Stands in for disks that cannot be seen. Their ids change only with what the fleet's files call them. */
function assumed({ host }: HostFacts, { source, copy, base }: Template, machine?: Machine): SourceDisks {
  const label = describeSource(source);
  const part = (slot: string, ...names: readonly string[]): SourcePart => ({
    slot,
    from: { kind: 'host', path: label },
    use: copy ? 'copy' : 'in-place',
    id: digest('unknown', ...names),
  });
  const named = machine?.disks
    .filter(({ own }) => own)
    .map(({ target, pool = '', path = '' }) => part(target, base?.get(target) ?? posix.join(pool, path)));
  const pooled = source.kind === 'volume' && !source.volume.startsWith('/');
  const pool = pooled ? [source.pool ?? host.storage ?? 'default'] : [];
  const parts = named?.length ? named : [part('vda', label, ...pool, ...[...(base ?? [])].sort().flat())];
  return { parts, pools: [], assumed: true };
}

function modifiedImage(facts: HostFacts, path: string): Refusal {
  return unfit(
    `the image ${path} was modified after it was sealed, as by \`qemu-img commit\``,
    `restore it from a backup, or ${howToAccept(facts, path)}`,
  );
}

interface HostFile {
  readonly slot: string;
  readonly path: string;
  readonly format?: string;
}

function hostDisks(facts: HostFacts, template: Template, files: readonly HostFile[]): SourceDisks | Refusal {
  const parts: SourcePart[] = [];
  const pools: UsablePool[] = [];
  let busy: Refusal | undefined;
  for (const { slot, path, format } of files) {
    const pool = sourcePool(facts, path);
    if (isRefusal(pool)) return pool;
    const volume = facts.volumes.get(path);
    pools.push(pool);
    // A UEFI domain has no NVRAM file until its first start.
    if (!volume && !pool.provide && slot === 'nvram') continue;
    if (!volume && !pool.provide)
      return unfit(
        `the disk ${path} does not exist on the host, or the daemon may not read it`,
        'put it there, or name another source',
      );
    if (volume?.unreadable)
      return unfit(
        `the disk ${path} cannot be read: ${volume.unreadable}`,
        'mend that, or name another source',
      );

    if (isHalfMade(facts, path))
      return unfit(
        `the image ${path} was not written to its end, as after a power cut`,
        'commit or name another',
      );

    const cutOff = facts.state.cutOff?.[path];
    if (cutOff) return unfit(cutOff, 'put the whole image there, or name another source');

    const file = volume?.file;
    const found = file?.format === 'iso' ? 'raw' : file?.format;
    if (found && found !== 'raw' && found !== 'qcow2')
      return unfit(`${path} is ${found}`, 'convert it to qcow2');
    if (found && format && found !== format) {
      return unfit(
        `${path} is declared as ${format}, but looks like ${found}`,
        "correct the domain's <driver type>",
      );
    }
    const writer = writerOf(facts, path);
    if (writer)
      busy = unfit(`${path} is in use by ${writer.name}, which is ${writer.power}`, 'shut it down first');
    const sealed = isMarked(facts, path, 'sealed-v1') && isMarked(facts, path, 'kept');
    if (wasModified(facts, path) && !isAccepted(facts, path)) busy = modifiedImage(facts, path);
    parts.push({
      slot,
      from: { kind: 'host', path, format: format ?? found },
      use: sealed ? 'sealed' : template.copy ? 'copy' : 'in-place',
      ...(sealed ? { id: digest('base', posix.basename(path)) } : file && sourceRecord(path, file)),
    });
  }
  return { parts, pools, busy };
}

/** XML from a libvirt before 9.2 does not name its NVRAM. The domain that it was taken from has the same disk. */
function nvramBeside(facts: HostFacts, { disks }: Machine): string | undefined {
  const path = disks.find(({ own }) => own)?.path ?? '';
  const isDisk = (disk: Disk): boolean => disk.own && disk.path === path;
  return facts.users.get(path)?.find(({ machine }) => machine.disks.some(isDisk))?.machine.nvram;
}

function machineDisks(facts: HostFacts, template: Template, machine: Machine): SourceDisks | Refusal {
  const label = template.xml?.label ?? describeSource(template.source);
  const files: HostFile[] = [];
  for (const disk of machine.disks.filter(({ own, path }) => own && path !== imageDisk)) {
    const { target, format, unsupported } = disk;
    const base = template.base?.get(target);
    if (base) {
      files.push({ slot: target, path: base, format: 'qcow2' });
      continue;
    }
    if (unsupported)
      return unfit(
        `disk ${target} of ${label} is ${unsupported}`,
        'only plain files can be cloned, so copy it to one',
      );
    const pool = facts.state.pools.find(({ name }) => name === disk.pool);
    if (disk.pool && !pool?.directory)
      return unfit(
        `disk ${target} of ${label} is in no directory pool`,
        'only plain files can be cloned, so copy it to one',
      );
    files.push({ slot: target, path: posix.resolve(pool?.path ?? '/', disk.path ?? ''), format });
  }
  const stray = [...(template.base?.keys() ?? [])].find((slot) => !files.some((file) => file.slot === slot));
  if (stray)
    return unfit(`base names ${stray}, but ${label} has no such writable disk`, 'take it out of `base`');
  if (files.length === 0 && !template.xml)
    return unfit(`${label} has no writable disk to clone`, 'give it one');
  const nvram =
    machine.nvram ?? (machine.hardware.firmware === 'uefi' ? nvramBeside(facts, machine) : undefined);
  if (nvram) files.push({ slot: 'nvram', path: nvram });
  return hostDisks(facts, template, files);
}

function volumeDisks(
  facts: HostFacts,
  template: Template,
  name: string,
  poolName?: string,
): SourceDisks | Refusal {
  if (name.startsWith('/')) return hostDisks(facts, template, [{ slot: 'vda', path: posix.resolve(name) }]);
  const storage = storagePool(facts);
  if (poolName === undefined && isRefusal(storage)) return storage;
  const wanted = poolName ?? (storage as UsablePool).name;
  const pool = facts.state.pools.find((one) => one.name === wanted);
  if (!pool) {
    const folder = poolName === undefined ? (storage as UsablePool).path : '';
    return folder.startsWith('/') && !name.includes('/')
      ? hostDisks(facts, template, [{ slot: 'vda', path: posix.join(folder, name) }])
      : unfit(
          `the host has no pool ${wanted} to hold the volume ${name}`,
          "give the volume's pool, or its absolute path",
        );
  }
  if (!isReadable(pool)) return unreadablePool(facts, pool);
  const volume = pool.volumes.find((one) => one.name === name);
  if (volume) return hostDisks(facts, template, [{ slot: 'vda', path: volume.path }]);
  const hint =
    didYouMean(
      name,
      pool.volumes.map((one) => one.name),
    ) ?? `${virsh(facts.state.uri, 'vol-list', wanted)} lists them`;
  return unfit(`pool ${wanted} has no volume ${name} that the daemon may read`, hint);
}

function fromXmlFile({ xml, machine }: Input & { kind: 'machine' }): SourceMachine {
  return { origin: { kind: 'xml', xml, definition: machine.blueprint?.definition ?? '' }, machine };
}

type LocalPart = SourcePart & { readonly from: Exclude<SourcePart['from'], { kind: 'host' }> };

/** An image that comes to a host by way of this machine. */
export function localPart(source: Source, input: Input | undefined): LocalPart | Refusal {
  const part = (from: LocalPart['from'], hex: string): LocalPart => ({
    slot: 'vda',
    from,
    use: 'copy',
    id: hex.slice(0, 16),
  });
  if (input?.kind === 'image')
    return part({ kind: 'file', path: input.path, image: input.image }, input.image.sha256);
  if (input?.kind !== 'download') return unreadableInput(input);
  const { checksum } = input;
  if (source.kind !== 'oci')
    return part({ kind: 'url', path: 'url' in source ? source.url : '', checksum }, checksum.hex);
  const reference = pinned(source.reference, checksum);
  return part({ kind: 'oci', path: formatReference(reference), reference }, checksum.hex);
}

function resolve(facts: HostFacts, template: Template): ResolvedSource {
  const { source } = template;
  if (source.kind === 'volume') {
    return { definition: plain, disks: volumeDisks(facts, template, source.volume, source.pool) };
  }
  if (source.kind === 'domain') {
    const { domains, state } = facts;
    const machine = domains.get(source.domain)?.machine;
    if (machine?.blueprint) {
      const origin = { ...source, definition: machine.blueprint.definition };
      return { definition: { origin, machine }, disks: machineDisks(facts, template, machine) };
    }
    const hidden = state.unreadable.find(({ name }) => name === source.domain);
    const hint =
      didYouMean(source.domain, domains.keys()) ?? `${virsh(state.uri, 'list', '--all')} lists them`;
    const absent = hidden
      ? unreadableDomain('source', state, hidden)
      : unfit(`the host has no domain ${source.domain}`, hint);
    return { definition: absent, disks: absent };
  }

  const input = facts.inputs.get(template.name);
  if (input?.kind === 'machine')
    return { definition: fromXmlFile(input), disks: machineDisks(facts, template, input.machine) };
  const part = localPart(source, input);
  if (isRefusal(part)) return { definition: source.kind === 'xml' ? part : plain, disks: part };
  return { definition: plain, disks: { parts: [part], pools: [] } };
}

function resolveOrAssume(facts: HostFacts, template: Template): ResolvedSource {
  const { source } = template;
  const input = facts.inputs.get(template.name);
  const onHost = !input || input.kind === 'machine';
  const unseen = onHost
    ? facts.state.simulated
    : facts.offline && input.kind === 'unreadable' && input.absent;
  if (!unseen) return resolve(facts, template);
  const origin = {
    kind: 'domain',
    domain: '',
    definition: digest('unknown', describeSource(source)),
  } as const;
  const isMachine = source.kind === 'domain' || source.kind === 'xml';
  const definition: SourceMachine =
    input?.kind === 'machine' ? fromXmlFile(input) : isMachine ? { origin } : plain;
  return { definition, disks: assumed(facts, template, definition.machine) };
}

/** A machine from an XML file, whose first disk is the image. Its other disks are on the host. */
function besideImage(facts: HostFacts, template: Template, image: SourceDisks | Refusal): ResolvedSource {
  const input = definitionInput(facts.inputs, template);
  if (input?.kind !== 'machine') return { definition: unreadableInput(input), disks: unreadableInput(input) };
  const { machine } = input;
  const definition = fromXmlFile(input);
  const slot = machine.disks.find(({ path }) => path === imageDisk)?.target ?? '';
  const others = facts.state.simulated
    ? assumed(facts, template, machine)
    : machineDisks(facts, template, machine);
  if (isRefusal(image)) return { definition, disks: image };
  if (isRefusal(others)) return { definition, disks: others };
  const parts = [
    ...image.parts.map((part) => ({ ...part, slot })),
    ...others.parts.filter((part) => part.slot !== slot),
  ];
  return {
    definition,
    disks: {
      ...others,
      ...image,
      parts,
      pools: [...image.pools, ...others.pools],
      busy: image.busy ?? others.busy,
    },
  };
}

export const sourceOf = remembered((facts: HostFacts, template: Template): ResolvedSource => {
  const source = resolveOrAssume(facts, template);
  return template.xml ? besideImage(facts, template, source.disks) : source;
});

/** The files that the fleet's templates name, also while something is wrong with them. */
export const sourceFilesOn = remembered((facts: HostFacts) => {
  const named = facts.fleet.templates.flatMap((of) => {
    const { source, base } = of;
    const input = definitionInput(facts.inputs, of);
    const domain = source.kind === 'domain' ? facts.domains.get(source.domain) : undefined;
    const isNamed = (volume: Volume): boolean =>
      source.kind === 'volume' && [volume.name, volume.path].includes(source.volume);
    return [
      ...(base?.values() ?? []),
      ...(input?.kind === 'machine' ? filesOf(input) : domain ? filesOf(domain) : []),
      ...(source.kind === 'volume'
        ? [...facts.volumes.values()].filter(isNamed).map(({ path }) => path)
        : []),
      ...('path' in source ? [source.path] : []),
      ...partsOf(sourceOf(facts, of)).map(({ from }) => from.path),
    ];
  });
  return new Set(named);
});
