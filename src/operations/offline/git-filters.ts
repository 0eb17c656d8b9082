// What a checkout makes of a file that git has stored.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { git, type Repository } from './git.js';
import { type Blob, statOf } from './git-paths.js';

/** The attributes that change more of a file than its line ends, which count for nothing in a plan. */
function conversionsOf(repository: Repository, name: string): string | undefined {
  const fields = git(repository, 'check-attr', '-z', 'filter', 'ident', 'working-tree-encoding', '--', name);
  const set = fields && [...fields.matchAll(/[^\0]*\0([^\0]*)\0([^\0]*)\0/g)];
  return set
    ? set
        .flatMap(([, key, value]) => (/^(unset|unspecified)$/.test(value ?? '') ? [] : `${key}=${value}`))
        .join()
    : undefined;
}

/** git reads attributes from a working tree, so it is shown one that has only those of the commit. */
function conversionsAt(repository: Repository, commit: string, name: string): string | undefined {
  const files = name.split('/').map((_, depth, parts) => join(...parts.slice(0, depth), '.gitattributes'));
  const listing = git(repository, '--literal-pathspecs', 'ls-tree', '-z', commit, '--', ...files);
  if (listing === undefined) return undefined;
  const top = mkdtempSync(join(tmpdir(), 'qq2-attributes-'));
  try {
    for (const [, id = '', file = ''] of listing.matchAll(/100\d+ blob (\w+)\t([^\0]*)/g)) {
      const text = git(repository, 'cat-file', 'blob', id);
      if (text === undefined) return undefined;
      mkdirSync(dirname(join(top, file)), { recursive: true });
      writeFileSync(join(top, file), text);
    }
    const place = { GIT_DIR: repository.gitDir, GIT_WORK_TREE: top, GIT_INDEX_FILE: join(top, '.git') };
    return conversionsOf({ ...repository, top, env: { ...repository.env, ...place } }, name);
  } finally {
    rmSync(top, { recursive: true });
  }
}

/**
 * How to get a blob as it was checked out: from the working copy, which is the same, or by these arguments
 * of git. Undefined if that takes a filter which the file no longer has.
 */
export function checkoutOf(blob: Blob, path: string): 'working-copy' | readonly string[] | undefined {
  const { repository, commit, id } = blob;
  const name = relative(repository.top, path);
  const now = conversionsOf(repository, name);
  const then = commit === undefined ? now : conversionsAt(repository, commit, name);
  if (then === undefined) return undefined;
  // A smudge filter need not give the same bytes twice, so a file that git finds unchanged is unchanged.
  if (then === now && statOf(path)?.isFile() && git(repository, 'hash-object', '--', name)?.trim() === id)
    return 'working-copy';
  if (then === '') return ['cat-file', 'blob', id];
  return then === now ? ['cat-file', '--filters', `--path=${name}`, id] : undefined;
}
