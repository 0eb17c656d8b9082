// Finding the repository that a file is in, and running git there.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Exit, Qq2Error } from '../../model/errors.js';

/** Where and how git is run. */
interface Place {
  readonly top: string;
  readonly env: NodeJS.ProcessEnv;
}

/** A working tree. Its paths have no symbolic link in them. */
export interface Repository extends Place {
  readonly gitDir: string;
  /** Differs from `gitDir` in a linked worktree. */
  readonly commonDir: string;
}

export const isWithin = (folder: string, path: string): boolean =>
  join(path, '/').startsWith(join(folder, '/'));

/** A hook's variables describe the folder that it was started in, and mislead git in any other. */
function plainEnv(): NodeJS.ProcessEnv {
  const local = /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|\w+_PATHSPECS)$/;
  const kept = Object.entries(process.env).filter(([name]) => !local.test(name));
  // A partial clone fetches what it lacks, and must not wait for a password.
  return { ...Object.fromEntries(kept), GIT_TERMINAL_PROMPT: '0', LANGUAGE: 'en' };
}

/** git ends with 0 after some failures, such as that of a filter which is not `required`. */
const complains = (stderr: string): boolean => /^(error|fatal):/m.test(stderr);

export function runGit(
  { top, env }: Place,
  args: readonly string[],
): { status: number | null; output?: string; stderr: string } {
  const options = { env, encoding: 'utf8', maxBuffer: Infinity } as const;
  const { error, status, stdout, stderr } = spawnSync('git', ['-C', top, ...args], options);
  if (error)
    throw new Qq2Error(Exit.missingProgram, `--against needs git, which could not be run: ${error.message}`);
  const failed = complains(stderr);
  return {
    status: failed ? null : status,
    output: status === 0 && !failed ? stdout : undefined,
    stderr: stderr.trim(),
  };
}

/** What git prints, or undefined if it fails. */
export const git = (place: Place, ...args: readonly string[]): string | undefined =>
  runGit(place, args).output;

/** Hands what git prints to `take` until that returns false. Resolves to whether all that was taken is sound. */
export async function streamGit(
  { top, env }: Place,
  args: readonly string[],
  take: (chunk: Buffer) => boolean,
): Promise<boolean> {
  const child = spawn('git', ['-C', top, ...args], { env, stdio: ['ignore', 'pipe', 'pipe'] });
  let [stderr, enough] = ['', false];
  child.stderr.on('data', (chunk) => (stderr += String(chunk)));
  child.stdout.on('data', (chunk: Buffer) => {
    enough ||= !take(chunk);
    if (enough) child.kill();
  });
  const [status] = (await once(child, 'close')) as [number | null];
  return (enough || status === 0) && !complains(stderr);
}

const whereAmI = ['rev-parse', '--show-toplevel', '--absolute-git-dir', '--git-common-dir'];

export function repositoryAround(folder: string, env = plainEnv()): Repository | undefined {
  const [top, gitDir, commonDir] = git({ top: folder, env }, ...whereAmI)?.split('\n') ?? [];
  if (!top || !gitDir || !commonDir) return undefined;
  return { top, gitDir, commonDir: resolve(realpathSync(folder), commonDir), env };
}

/** A link that a pull request can repoint must not decide which repository is meant. */
function homeOf(folder: string): string {
  const parent = dirname(folder);
  if (parent === folder) return folder;
  const home = homeOf(parent);
  if (home !== parent || !existsSync(folder)) return home;
  const listing = ['--literal-pathspecs', 'ls-files', '--', basename(folder)];
  return lstatSync(folder).isSymbolicLink() && git({ top: parent, env: plainEnv() }, ...listing)
    ? parent
    : folder;
}

/** The repository that GIT_DIR and GIT_WORK_TREE name, which may have no `.git` to be found by. */
function namedRepository(): Repository | undefined {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  const named =
    (GIT_DIR ?? GIT_WORK_TREE) && repositoryAround('.', { ...plainEnv(), GIT_DIR, GIT_WORK_TREE });
  return named
    ? { ...named, env: { ...named.env, GIT_DIR: named.gitDir, GIT_WORK_TREE: named.top } }
    : undefined;
}

export function repositoryOf(file: string): Repository {
  const folder = realpathSync(homeOf(dirname(resolve(file))));
  const [found, named] = [repositoryAround(folder), namedRepository()];
  if (named && isWithin(named.top, folder)) {
    // Without GIT_WORK_TREE, git takes whichever folder it is run in for the top.
    const meant = process.env.GIT_WORK_TREE && named.gitDir !== found?.gitDir;
    if (!found || (meant && isWithin(found.top, named.top))) return named;
  }
  if (found) return found;
  const { stderr } = runGit({ top: folder, env: plainEnv() }, whereAmI);
  throw new Qq2Error(Exit.badInput, `--against needs ${file} to be in a git checkout: ${stderr}`);
}
