// Reading a fleet's files from a checkout, now or at a revision, and from nowhere else.
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { NotPlainFile, type ReadFile, readFromDisk } from '../../fleet/text-file.js';
import { inspectImage } from '../../images/image-file.js';
import type { ImageFile } from '../../model/fleet.js';
import { KiB } from '../../model/units.js';
import { Unseen } from '../unreadable.js';
import { type Repository, streamGit } from './git.js';
import { checkoutOf } from './git-filters.js';
import { type Blob, findNow, finderAt, type Found, statOf } from './git-paths.js';

export interface GitFiles {
  readonly find: (path: string) => Found;
  readonly read: ReadFile;
  readonly inspect: (path: string) => Promise<ImageFile>;
  /** Of a file that could not be read: something that is the same on both sides only if the file is. */
  readonly versionOf: (path: string) => string | undefined;
}

const maxPointerSize = KiB;

/** The file that a Git LFS pointer stands for. Its format makes no difference to a plan. */
function pointerIn(bytes: Buffer): ImageFile | undefined {
  const text = bytes.toString('latin1', 0, maxPointerSize);
  if (!text.startsWith('version https://git-lfs')) return undefined;
  const sha256 =
    /^oid sha256:([0-9a-f]{64})\b/m.exec(text)?.[1] ?? createHash('sha256').update(text).digest('hex');
  return { sha256, size: Number(/^size (\d+)/m.exec(text)?.[1] ?? 0), format: 'qcow2' };
}

const failure = (code: string): Error => Object.assign(new Error(code), { code });

/** No machine can read a fleet's file from a pipe or a device, so that is a fault wherever it is. */
function isSpecial(path: string): boolean {
  try {
    const stat = statSync(path);
    return !stat.isFile() && !stat.isDirectory() && path !== '/dev/null';
  } catch {
    return false;
  }
}

/** A plain file of the checkout, or the arguments with which git prints one. */
type Content = string | { readonly blob: Blob; readonly args: readonly string[] };

function filesFoundBy(find: GitFiles['find'], now?: GitFiles): GitFiles {
  const versions = new Map<string, string>();
  const note = (path: string, version: string, error: Error): Error => {
    versions.set(path.normalize(), version);
    return error;
  };
  const unfetched = (path: string, id: string): Error => note(path, id, new Unseen('cannot be had from git'));

  async function bytesOf(path: string, content: Content, limit: number): Promise<Buffer> {
    if (typeof content === 'string') return readFromDisk(content, limit);
    const chunks: Buffer[] = [];
    let size = 0;
    const take = (chunk: Buffer): boolean => chunks.push(chunk) > 0 && (size += chunk.length) <= limit;
    if (!(await streamGit(content.blob.repository, content.args, take)))
      throw unfetched(path, content.blob.id);
    return Buffer.concat(chunks);
  }

  async function contentOf(path: string): Promise<Content> {
    const found = find(path);
    switch (found.is) {
      case 'on-disk':
        if (!statOf(found.path)?.isFile()) throw new NotPlainFile();
        return found.path;
      case 'blob': {
        const raw = { blob: found, args: ['cat-file', 'blob', found.id] };
        // A pointer says all that a plan needs, and its filter would download the image.
        if (pointerIn(await bytesOf(path, raw, maxPointerSize))) return raw;
        const how = checkoutOf(found, found.path);
        if (!how) throw unfetched(path, found.id);
        return how === 'working-copy' ? found.path : { blob: found, args: how };
      }
      case 'outside':
        if (isSpecial(path)) throw new NotPlainFile();
        throw note(path, found.path, new Unseen('is outside the repository, so --against does not read it'));
      case 'unfetched':
        throw unfetched(path, found.id);
      case 'added':
        throw new Unseen('was not in git');
      case 'absent':
        throw note(path, found.path, failure('ENOENT'));
      case 'folder':
        throw failure('EISDIR');
    }
  }

  return {
    find,
    versionOf: (path) => versions.get(path.normalize()),
    async read(path, limit) {
      const bytes = await bytesOf(path, await contentOf(path), limit);
      const pointer = pointerIn(bytes);
      if (!pointer) return bytes;
      const pulled = await now?.read(path, limit).catch(() => undefined);
      if (pulled && createHash('sha256').update(pulled).digest('hex') === pointer.sha256) return pulled;
      throw note(path, pointer.sha256, new Unseen('is a Git LFS pointer; run `git lfs pull`'));
    },
    async inspect(path) {
      const content = await contentOf(path);
      const pointer = pointerIn(await bytesOf(path, content, maxPointerSize));
      if (pointer) return pointer;
      if (typeof content === 'string') return inspectImage(content);
      const hash = createHash('sha256');
      let size = 0;
      const take = (chunk: Buffer): boolean => {
        hash.update(chunk);
        size += chunk.length;
        return true;
      };
      if (!(await streamGit(content.blob.repository, content.args, take)))
        throw unfetched(path, content.blob.id);
      return { sha256: hash.digest('hex'), size, format: 'qcow2' };
    },
  };
}

export const filesNow = (repository: Repository): GitFiles =>
  filesFoundBy((path) => findNow(repository, path));

export const filesAt = (repository: Repository, commit: string): GitFiles =>
  filesFoundBy(finderAt(repository, commit), filesNow(repository));
