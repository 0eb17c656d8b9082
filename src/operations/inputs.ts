import { createHash } from 'node:crypto';
import { readSecret } from '../fleet/secret-value.js';
import { asOnDisk, BadText, decodeText, type ReadFile, readFromDisk, readText } from '../fleet/text-file.js';
import { readFilterFile } from '../host/resources/filters.js';
import { readSourceFile } from '../host/xml/blueprint.js';
import { readNetworkFile } from '../host/xml/network.js';
import { inspectImage } from '../images/image-file.js';
import { BadImage, NotFetched } from '../images/image-header.js';
import { cached } from '../model/collections.js';
import { errnoOf, Exit, Qq2Error, whyUnreadable } from '../model/errors.js';
import {
  type Checksum,
  cloudInitFiles,
  fileKey,
  type Fleet,
  type ImageFile,
  type Input,
  type Inputs,
  isPublicKey,
  type Source,
} from '../model/fleet.js';
import { type FileRef, resourceKey } from '../model/resources.js';
import { formatBytes, MiB } from '../model/units.js';

/** Where the files that a fleet names are read from, if not from the disk. */
export interface Files {
  readonly read?: ReadFile;
  readonly inspect?: (path: string) => Promise<ImageFile>;
  /** Fetch nothing from the network. */
  readonly offline?: boolean;
}

/** A file that `Files` cannot or may not read, though nothing is wrong with it. The message follows its name. */
export class Unseen extends Error {}

const maxXmlSize = MiB;
const maxSeedFileSize = 16 * MiB;

async function attempt(
  what: string,
  label: string,
  rare: boolean,
  read: () => Promise<Input>,
): Promise<Input> {
  try {
    return await read();
  } catch (error) {
    const unreadable = { kind: 'unreadable', exitCode: Exit.source } as const;
    if (error instanceof Qq2Error) return { ...unreadable, exitCode: error.exitCode, message: error.message };
    if (error instanceof Unseen)
      return { ...unreadable, message: `the ${what} ${label} ${error.message}`, absent: 'unasked' };
    if (error instanceof BadText) {
      const exitCode = what === 'XML file' ? Exit.badXml : Exit.source;
      return {
        ...unreadable,
        exitCode,
        message: `${label}:${error.line}:${error.column}: the file ${error.message}`,
      };
    }
    if (!(error instanceof BadImage) && !errnoOf(error)) throw error;
    const absent = errnoOf(error) === 'ENOENT' || error instanceof NotFetched;
    const message = `the ${what} ${label} ${error instanceof BadImage ? error.message : whyUnreadable(error)}`;
    return { ...unreadable, message, absent: absent ? (rare ? 'usual' : 'unusual') : undefined };
  }
}

const sumsFreshMs = 300_000;
/** A watch plans after every event, and must not ask the server each time. */
const recentSums = new Map<string, { readonly at: number; readonly checksum: Checksum }>();

async function lookUpChecksum(url: string, sums: string): Promise<Input> {
  const key = `${sums} ${url}`;
  let recent = recentSums.get(key);
  if (!recent || performance.now() - recent.at > sumsFreshMs) {
    const { checksumFromSums } = await import('../images/download/sums.js');
    recent = { at: performance.now(), checksum: await checksumFromSums(sums, url) };
    recentSums.set(key, recent);
  }
  return { kind: 'download', checksum: recent.checksum };
}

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

async function readSource(
  source: Source,
  { read, inspect = inspectImage, offline }: Files,
): Promise<Input | undefined> {
  switch (source.kind) {
    case 'file':
      return attempt('image', source.label, true, async () => {
        const path = asOnDisk(source.path);
        return { kind: 'image', path, image: await inspect(path) };
      });
    case 'xml':
      return readXml(source, 'domain', read, (xml) => {
        return { kind: 'machine', xml, machine: readSourceFile(xml, source.label) };
      });
    case 'url': {
      const { url, checksum } = source;
      if (!('sums' in checksum)) return { kind: 'download', checksum };
      if (offline)
        return {
          kind: 'unreadable',
          exitCode: Exit.source,
          message: 'its SUMS file was not fetched',
          absent: 'unasked',
        };
      return attempt('SUMS file', '', false, () => lookUpChecksum(url, checksum.sums));
    }
    default:
      return undefined;
  }
}

/** Only lines that are public keys get through, so that a private key never reaches a guest. */
function publicKeysIn(bytes: Buffer, label: string): Buffer {
  const lines = decodeText(bytes)
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));
  if (lines.length > 0 && lines.every(isPublicKey)) return Buffer.from(lines.join('\n'));
  const why = lines[0]?.includes('PRIVATE KEY')
    ? `is a private key; did you mean ${label}.pub?`
    : 'holds no OpenSSH public key';
  throw new Qq2Error(Exit.source, `the SSH key ${label} ${why}`);
}

function readSeedFile(
  { path, label }: FileRef,
  isKey: boolean,
  read: ReadFile = readFromDisk,
): Promise<Input> {
  return attempt(isKey ? 'SSH key' : 'cloud-init file', label, isKey, async () => {
    const content = await read(path, maxSeedFileSize);
    if (content.length > maxSeedFileSize)
      throw new BadText(`is larger than the limit of ${formatBytes(maxSeedFileSize)}`);
    const bytes = isKey ? publicKeysIn(content, label) : content;
    // git gives one file other line ends in other checkouts, which must not outdate a clone.
    const digest = createHash('sha256')
      .update(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1')
      .digest('hex');
    return { kind: 'file', bytes, digest };
  });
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

/** Reads the files that a fleet names. One that cannot be read is a result, not a failure. */
export async function readInputs(fleet: Fleet, files: Files = {}): Promise<Inputs> {
  const bySource = new Map<string, Promise<Input | undefined>>();
  const inputs = await readSecrets(fleet, files.read);
  for (const { name, source } of fleet.templates) {
    const input = await cached(bySource, JSON.stringify(source), () => readSource(source, files));
    if (input) inputs.set(name, input);
  }
  for (const resource of fleet.resources) {
    if ((resource.kind === 'network' || resource.kind === 'filter') && 'path' in resource.from)
      inputs.set(fileKey(resource.from), await readDocument(resource.kind, resource.from, files.read));
  }
  for (const { file, isKey } of cloudInitFiles(fleet)) {
    if (!inputs.has(fileKey(file))) inputs.set(fileKey(file), await readSeedFile(file, isKey, files.read));
  }
  return inputs;
}
