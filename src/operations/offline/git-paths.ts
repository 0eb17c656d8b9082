// What a path leads to in a checkout, now or at a revision. Links are followed here, and never by the system.
import { existsSync, lstatSync, readdirSync, readlinkSync, realpathSync, type Stats } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative } from 'node:path';
import { asOnDisk } from '../../fleet/text-file.js';
import { cached, remembered } from '../../model/collections.js';
import { errnoOf } from '../../model/errors.js';
import { git, isWithin, type Repository, repositoryAround } from './git.js';

/** A file that git has. Without a `commit`, it is in the index, and a sparse checkout has left it out. */
export interface Blob {
  readonly is: 'blob';
  readonly repository: Repository;
  readonly commit?: string;
  readonly id: string;
}

type End =
  | Blob
  /** `added` has come into git since the revision. */
  | { readonly is: 'on-disk' | 'folder' | 'absent' | 'outside' | 'added' }
  /** git lacks the object, which is the file's or that of a folder above it. */
  | { readonly is: 'unfetched'; readonly id: string };

type Entry = End | { readonly is: 'link'; readonly target: string };

/** The end of a path, and its name without links. */
export type Found = End & { readonly path: string };

const modes = { link: '120000', submodule: '160000', folder: '040000' };
const maxLinks = 40;

/** Undefined also where a link on the way would have the system look somewhere else. */
export function statOf(path: string): Stats | undefined {
  try {
    return realpathSync(dirname(path)) === dirname(path) ? lstatSync(path) : undefined;
  } catch (error) {
    if (errnoOf(error) === 'ENOENT' || errnoOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

function isInside({ top, gitDir, commonDir }: Repository, path: string): boolean {
  const own = [gitDir, commonDir].some((dir) => isWithin(top, dir) && isWithin(dir, path));
  return isWithin(top, path) && !own && !/(^|\/)\.git(\/|$)/i.test(relative(top, path));
}

/** Outside, only links matter, since they may lead back in. */
function entryOutside(path: string): Entry {
  try {
    return { is: 'link', target: readlinkSync(path) };
  } catch {
    return { is: 'folder' };
  }
}

function follow(root: Repository, path: string, entryAt: (path: string) => Entry): Found {
  const rest = `${isAbsolute(path) ? '' : process.cwd()}/${path}`.split('/').filter(Boolean);
  let [at, links] = ['/', 0];
  for (let name; (name = rest.shift()) !== undefined;) {
    const next = join(at, name);
    const entry = next !== root.top && isInside(root, next) ? entryAt(next) : entryOutside(next);
    if (entry.is === 'folder') at = next;
    else if (entry.is === 'link') {
      if (++links > maxLinks)
        throw Object.assign(new Error('its links go round in a circle'), { code: 'ELOOP' });
      if (isAbsolute(entry.target)) at = '/';
      rest.unshift(...entry.target.split('/').filter(Boolean));
    } else if (entry.is === 'unfetched') return { ...entry, id: [entry.id, ...rest].join('/'), path: next };
    else if (rest.length === 0 || entry.is === 'added') return { ...entry, path: next };
    else return { is: 'absent', path: [next, ...rest].join('/') };
  }
  return { is: isInside(root, at) ? 'folder' : 'outside', path: at };
}

function stored(blob: Blob, mode: string): Entry {
  if (mode !== modes.link) return blob;
  const target = git(blob.repository, 'cat-file', 'blob', blob.id);
  return target === undefined ? { is: 'unfetched', id: blob.id } : { is: 'link', target };
}

interface Indexed {
  readonly mode: string;
  readonly id: string;
  /** A sparse checkout leaves it out on purpose. */
  readonly skipped: boolean;
}

const indexed = remembered((repository: Repository, path: string): Indexed | undefined => {
  const name = relative(repository.top, path);
  const lines = git(repository, '--literal-pathspecs', 'ls-files', '-z', '-t', '--stage', '--', name);
  // An index that cannot be read is taken to have the file, so that it never passes for untracked.
  if (lines === undefined) return { mode: '', id: '', skipped: false };
  const [, tag, mode = '', id = '', first] = /^(\S) (\d+) (\w+) \d\t([^\0]*)/.exec(lines) ?? [];
  if (first === undefined) return undefined;
  return first === name ? { mode, id, skipped: tag === 'S' } : { mode: modes.folder, id: '', skipped: true };
});

const checkedOutAt = remembered((_: Repository, folder: string): Repository | undefined => {
  const repository = existsSync(join(folder, '.git')) ? repositoryAround(folder) : undefined;
  return repository?.top === folder ? repository : undefined;
});

/** The repository or submodule whose index has the files of a folder. */
function ownerOf(root: Repository, folder: string): Repository {
  if (folder === root.top) return root;
  const [outer, inner] = [ownerOf(root, dirname(folder)), checkedOutAt(root, folder)];
  return inner && indexed(outer, folder)?.mode === modes.submodule ? inner : outer;
}

function entryNow(root: Repository, path: string): Entry {
  const stat = statOf(path);
  if (stat?.isSymbolicLink()) return { is: 'link', target: readlinkSync(path) };
  if (stat && !stat.isDirectory()) return { is: 'on-disk' };
  if (stat && readdirSync(path).length > 0) return { is: 'folder' };
  const repository = ownerOf(root, dirname(path));
  const { mode = '', id = '', skipped } = indexed(repository, path) ?? {};
  if (mode === modes.submodule) return { is: 'unfetched', id };
  if (stat || mode === modes.folder) return { is: 'folder' };
  return skipped ? stored({ is: 'blob', repository, id }, mode) : { is: 'absent' };
}

export function findNow(root: Repository, path: string): Found {
  return follow(root, asOnDisk(path), (next) => entryNow(root, next));
}

interface Tree {
  readonly repository: Repository;
  readonly commit: string;
  readonly id: string;
  /** By name. Undefined if git lacks the tree. */
  readonly entries?: ReadonlyMap<string, { readonly mode: string; readonly id: string }>;
}

function readTree(repository: Repository, commit: string, id: string): Tree {
  const lines = git(repository, 'ls-tree', '-z', '--full-tree', id)?.matchAll(/(\d+) \w+ (\w+)\t([^\0]*)/g);
  const entries =
    lines && new Map([...lines].map(([, mode = '', id = '', name = '']) => [name, { mode, id }]));
  return { repository, commit, id, entries };
}

/** Returns a function that finds a path as it was at `commit`. What git tracks neither then nor now is as it is now. */
export function finderAt(root: Repository, commit: string): (path: string) => Found {
  const trees = new Map<string, Tree | undefined>();
  const listed = (tree: Tree | undefined, path: string): { mode: string; id: string } | undefined =>
    [basename(path), basename(path).normalize('NFC'), basename(path).normalize('NFD')]
      .map((name) => tree?.entries?.get(name))
      .find(Boolean);

  const treeAt = (folder: string): Tree | undefined =>
    cached(trees, folder, () => {
      if (folder === root.top) return readTree(root, commit, commit);
      const parent = treeAt(dirname(folder));
      const { mode, id = '' } = listed(parent, folder) ?? {};
      if (parent && mode === modes.folder) return readTree(parent.repository, parent.commit, id);
      if (mode !== modes.submodule) return undefined;
      const submodule = checkedOutAt(root, folder);
      return submodule ? readTree(submodule, id, id) : { repository: root, commit: id, id };
    });

  function entryThen(path: string): Entry {
    const tree = treeAt(dirname(path));
    if (tree && !tree.entries) return { is: 'unfetched', id: `${tree.id}/${basename(path)}` };
    const entry = listed(tree, path);
    if (tree && entry) {
      if (entry.mode === modes.folder || entry.mode === modes.submodule) return { is: 'folder' };
      return stored(
        { is: 'blob', repository: tree.repository, commit: tree.commit, id: entry.id },
        entry.mode,
      );
    }
    const now = entryNow(root, path);
    return now.is !== 'folder' && indexed(ownerOf(root, dirname(path)), path) ? { is: 'added' } : now;
  }

  return (path) => follow(root, asOnDisk(path), entryThen);
}
