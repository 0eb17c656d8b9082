import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { dirname, relative, resolve } from 'node:path';
import { type ReadFile, readFromDisk } from '../../fleet/text-file.js';
import { inspectImage } from '../../images/image-file.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { ImageFile } from '../../model/fleet.js';
import { quote } from '../../model/text.js';

/** A fleet's files as they were at a revision. What git does not track is taken to be as it is now. */
interface Revision {
  readonly has: (path: string) => boolean;
  readonly read: ReadFile;
  readonly inspect: (path: string) => Promise<ImageFile>;
}

export function revisionOf(fleetFile: string, ref: string): Revision {
  const cwd = dirname(resolve(fleetFile));
  const git = (args: readonly string[], input?: string): { ok: boolean; stdout: Buffer; stderr: string } => {
    const { error, status, stdout, stderr } = spawnSync('git', ['--literal-pathspecs', ...args], {
      cwd,
      input,
      maxBuffer: Infinity,
    });
    if (error)
      throw new Qq2Error(
        Exit.missingProgram,
        `--against needs git, which could not be run: ${error.message}`,
      );
    return { ok: status === 0, stdout, stderr: stderr.toString().trim() };
  };

  const found = git(['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]);
  if (!found.ok) {
    throw new Qq2Error(
      Exit.badInput,
      `git cannot find the revision ${quote(ref)}: ${found.stderr || 'in a shallow clone, fetch it first'}`,
    );
  }
  const commit = found.stdout.toString().trim();
  const prefix = git(['rev-parse', '--show-prefix']).stdout.toString().replace(/\n$/, '');

  /** The file's entry at the revision, with its content if `--batch` is asked for. */
  const lookUp = (
    path: string,
    mode: '--batch' | '--batch-check',
  ): { id: string; content: Buffer } | undefined => {
    const name = relative('/repository', resolve('/repository', prefix, relative(cwd, resolve(path))));
    if (name.startsWith('../')) return undefined;
    const { stdout } = git(['cat-file', mode, '--follow-symlinks'], `${commit}:${name}\n`);
    const end = stdout.indexOf('\n');
    const [id = '', type] = stdout.toString('utf8', 0, end).split(' ');
    return type === 'blob' ? { id, content: stdout.subarray(end + 1, -1) } : undefined;
  };

  return {
    has: (path) => lookUp(path, '--batch-check') !== undefined,
    read: async (path, limit) => lookUp(path, '--batch')?.content ?? (await readFromDisk(path, limit)),
    async inspect(path) {
      const image = await inspectImage(path);
      const id = lookUp(path, '--batch-check')?.id;
      if (id === undefined || git(['hash-object', '--', path]).stdout.toString().trim() === id) return image;
      // All that a plan needs of the old content is that it is another.
      return { ...image, sha256: createHash('sha256').update(id).digest('hex') };
    },
  };
}
