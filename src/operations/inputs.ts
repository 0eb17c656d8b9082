import { readSecret } from '../fleet/secret-value.js';
import { asOnDisk, type ReadFile, readFromDisk, readText } from '../fleet/text-file.js';
import { readFilterFile } from '../host/resources/filters.js';
import { readSourceFile } from '../host/xml/blueprint.js';
import { withImageDisk } from '../host/xml/image-disk.js';
import { readNetworkFile } from '../host/xml/network.js';
import { inspectImage } from '../images/image-file.js';
import { catalog } from '../model/catalog.js';
import { cached } from '../model/collections.js';
import { Exit, Qq2Error } from '../model/errors.js';
import {
  cloudInitFiles,
  fileKey,
  type Fleet,
  type ImageFile,
  type Input,
  type Inputs,
  type Source,
} from '../model/fleet.js';
import { ociHint } from '../model/oci.js';
import { type FileRef, resourceKey } from '../model/resources.js';
import { MiB } from '../model/units.js';
import { readSeedFile } from './seed-files.js';
import { attempt } from './unreadable.js';

/** Where the files that a fleet names are read from, if not from the disk. */
export interface Files {
  readonly read?: ReadFile;
  readonly inspect?: (path: string) => Promise<ImageFile>;
}

const maxXmlSize = MiB;

const unasked = (message: string): Input => ({
  kind: 'unreadable',
  exitCode: Exit.source,
  message,
  absent: 'unasked',
});

/** The parser names the elements that it meets, which is safe only in a file that was meant for libvirt. */
function readXml(
  { path, label }: FileRef,
  root: string,
  read: ReadFile = readFromDisk,
  parse: (xml: string) => Input,
): Promise<Input> {
  return attempt('XML file', label, false, async () => {
    const xml = await readText(path, maxXmlSize, read);
    if (xml.trim() === '' || /<(!DOCTYPE )?(domain|network|filter)(?![\w:.-])/.test(xml)) return parse(xml);
    throw new Qq2Error(Exit.badXml, `${label} is not well-formed XML with a <${root}>`);
  });
}

function readMachineFile(file: FileRef, read?: ReadFile, complete?: typeof withImageDisk): Promise<Input> {
  return readXml(file, 'domain', read, (text) => {
    const xml = complete?.(text, file.label) ?? text;
    return { kind: 'machine', xml, machine: readSourceFile(xml, file.label) };
  });
}

export async function readSource(
  source: Source,
  { read, inspect = inspectImage }: Files,
): Promise<Input | undefined> {
  switch (source.kind) {
    case 'file': {
      const input = await attempt('image', source.label, true, async () => {
        const path = asOnDisk(source.path);
        return { kind: 'image', path, image: await inspect(path) };
      });
      const { label } = source;
      const isBuiltIn = catalog.some(({ name }) => name === label);
      const hint = isBuiltIn ? `for the built-in one, write { os: ${label} }` : ociHint(label);
      return input.kind === 'unreadable' && hint ? { ...input, message: `${input.message}; ${hint}` } : input;
    }
    case 'xml':
      return readMachineFile(source, read);
    case 'url': {
      const { checksum } = source;
      return 'sums' in checksum ? unasked('its SUMS file was not fetched') : { kind: 'download', checksum };
    }
    case 'oci': {
      const checksum = source.reference.digest;
      return checksum ? { kind: 'download', checksum } : unasked('its tag was not looked up');
    }
    default:
      return undefined;
  }
}

function readDocument(kind: 'network' | 'filter', file: FileRef, read?: ReadFile): Promise<Input> {
  const parse = kind === 'network' ? readNetworkFile : readFilterFile;
  return readXml(file, kind, read, (xml) => ({ kind: 'document', ...parse(xml, file.label) }));
}

export async function readSecrets({ resources }: Fleet, read?: ReadFile): Promise<Map<string, Input>> {
  const secrets = resources.filter((resource) => resource.kind === 'secret');
  return new Map(
    await Promise.all(secrets.map(async (one) => [resourceKey(one), await readSecret(one, read)] as const)),
  );
}

/** Reads the files that a fleet names. One that cannot be read is a result, not a failure. It asks no server. */
export async function readInputs(fleet: Fleet, files: Files = {}): Promise<Inputs> {
  const bySource = new Map<string, Promise<Input | undefined>>();
  const inputs = await readSecrets(fleet, files.read);
  for (const { name, source } of fleet.templates) {
    const input = await cached(bySource, JSON.stringify(source), () => readSource(source, files));
    if (input) inputs.set(name, input);
  }
  for (const xml of fleet.templates.flatMap((template) => template.xml ?? [])) {
    if (!inputs.has(fileKey(xml)))
      inputs.set(fileKey(xml), await readMachineFile(xml, files.read, withImageDisk));
  }
  for (const resource of fleet.resources) {
    if ((resource.kind === 'network' || resource.kind === 'filter') && 'path' in resource.from)
      inputs.set(fileKey(resource.from), await readDocument(resource.kind, resource.from, files.read));
  }
  for (const { file, role } of cloudInitFiles(fleet)) {
    if (!inputs.has(fileKey(file))) inputs.set(fileKey(file), await readSeedFile(file, role, files.read));
  }
  return inputs;
}
