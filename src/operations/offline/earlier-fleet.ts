// Finding what a fleet was at a revision, also if its file had another name.
import { extname, join, relative } from 'node:path';
import { maxFileSize, parseFleet, resemblesFleet } from '../../fleet/load.js';
import { BadText, readText } from '../../fleet/text-file.js';
import { errnoOf, InvalidFleet } from '../../model/errors.js';
import type { Fleet } from '../../model/fleet.js';
import { listOf } from '../../model/text.js';
import { Unseen } from '../unreadable.js';
import { git, type Repository, runGit } from './git.js';
import type { GitFiles } from './git-files.js';
import { findNow } from './git-paths.js';

export type Earlier =
  | { readonly is: 'known'; readonly fleet: Fleet; readonly formerName?: string }
  | { readonly is: 'new' }
  /** `why` is a sentence that can go on with "at REF". */
  | { readonly is: 'unknown'; readonly why: string };

async function fleetAt(files: GitFiles, file: string): Promise<Fleet | 'invalid' | 'other' | 'unseen'> {
  let text = '';
  try {
    text = await readText(file, maxFileSize, files.read);
    return parseFleet(text, file);
  } catch (error) {
    if (error instanceof Unseen) return 'unseen';
    if (!(error instanceof InvalidFleet || error instanceof BadText || errnoOf(error))) throw error;
    return resemblesFleet(text) ? 'invalid' : 'other';
  }
}

/** The files of the commit that may be fleet files: those that are gone now, and YAML with `templates` in it. */
function candidatesIn(
  repository: Repository,
  commit: string,
  file: string,
): { name: string; gone: boolean }[] | undefined {
  const patterns = ['.yaml', '.yml', '.json', extname(file)].flatMap((ending) =>
    ending ? `*${ending}` : [],
  );
  const deleted = git(
    repository,
    'diff-index',
    '-z',
    '--name-only',
    '--no-renames',
    '--diff-filter=D',
    commit,
    '--',
  );
  const { status, output = '' } = runGit(repository, [
    'grep',
    '-lzF',
    '--no-color',
    '--no-recurse-submodules',
    'templates',
    commit,
    '--',
    ...patterns,
  ]);
  if (deleted === undefined || (status !== 0 && status !== 1)) return undefined;
  const gone = new Set(deleted.split('\0'));
  const matching = output.split('\0').map((line) => line.slice(commit.length + 1));
  return [...new Set([...gone, ...matching])].flatMap((name) => (name ? { name, gone: gone.has(name) } : []));
}

/** Clones go by their fleet's name and host, so any file that had those, or that has gone, may be this one. */
async function predecessorOf(
  fleet: Fleet,
  repository: Repository,
  commit: string,
  files: GitFiles,
): Promise<Earlier> {
  const candidates = candidatesIn(repository, commit, fleet.file);
  if (!candidates) return { is: 'unknown', why: 'git cannot tell whether the fleet file had another name' };
  const read = [];
  for (const one of candidates) {
    const path = join(repository.top, one.name);
    // A link is only another name for a file that is looked at anyway.
    if (files.find(path).path === path) read.push({ ...one, was: await fleetAt(files, path) });
  }
  const sharesHost = ({ hosts }: Fleet): boolean =>
    hosts.some((host) => fleet.hosts.some(({ connection }) => connection === host.connection));
  const namesakes = read.filter(
    ({ was, gone }) => typeof was === 'object' && was.name === fleet.name && (gone || sharesHost(was)),
  );
  const suspects = namesakes.length > 0 ? namesakes : read.filter(({ was, gone }) => gone && was !== 'other');
  const [first, second] = suspects;
  if (!first) return { is: 'new' };
  if (!second && typeof first.was === 'object')
    return { is: 'known', fleet: first.was, formerName: first.name };
  return {
    is: 'unknown',
    why: `the fleet file may have been ${listOf(
      suspects.map(({ name }) => name),
      'or',
    )}`,
  };
}

export async function earlierFleet(
  fleet: Fleet,
  repository: Repository,
  commit: string,
  files: GitFiles,
): Promise<Earlier> {
  const was = await fleetAt(files, fleet.file);
  // A path that could not be followed then is no reason to refuse the change that mends it.
  const { is } = await Promise.resolve(fleet.file)
    .then(files.find)
    .catch(() => ({ is: 'folder' }));
  if (is === 'on-disk') {
    const name = relative(repository.top, findNow(repository, fleet.file).path);
    if (git(repository, 'check-ignore', '--', name))
      return { is: 'unknown', why: 'git ignores the fleet file, so it is unknown' };
  }
  if (['on-disk', 'added', 'absent'].includes(is)) return predecessorOf(fleet, repository, commit, files);
  if (typeof was === 'object') return { is: 'known', fleet: was };
  return {
    is: 'unknown',
    why: was === 'unseen' ? 'git cannot give the fleet file' : 'the fleet file is not valid',
  };
}
