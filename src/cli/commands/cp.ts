import type { Command } from 'commander';
import { groupBy } from '../../model/collections.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { formatSet, parseTarget } from '../../model/sets.js';
import { listOf, plural, quote } from '../../model/text.js';
import { formatBytes } from '../../model/units.js';
import { type Copied, copy, type CopyRequest } from '../../operations/clones/copy/copy.js';
import { action, reading } from '../options.js';
import { interruptible } from '../process.js';
import { oneLine, printJson, tell } from '../terminal.js';
import { type LoginOptions, withLoginOptions, withSeveralClones } from './ssh.js';

interface InClones {
  readonly user?: string;
  readonly target: string;
  readonly path: string;
}

const refusal = (message: string): Qq2Error => new Qq2Error(Exit.badInput, message);

function isTarget(text: string): boolean {
  try {
    return parseTarget(text).set !== undefined;
  } catch {
    return false;
  }
}

/** As for scp, a colon before any slash means that the path is not on this machine. */
function inClones(text: string): InClones | undefined {
  const [, user, target, path = ''] =
    /^(?:([^/:]+)@)?([a-z\d][\w-]*(?:\.[0-9a-f]{12}|:[^/:]*)?):(.*)$/is.exec(text) ?? [];
  if (!target) return undefined;
  // Taken as it stands, web:1 would be the file "1" in every clone of web.
  if (parseTarget(target).set === undefined && isTarget(`${target}:${path}`)) {
    const file = `${text.slice(0, -path.length)}./${path}`;
    throw refusal(`${quote(text)} has no path; write ${text}: for the home folder, or ${file} for a file`);
  }
  return { user, target, path };
}

export function parseCopy(source: string, destination: string): CopyRequest & { readonly user?: string } {
  if (!source || !destination) throw refusal('a path is empty; write . for the current folder');
  const [from, to] = [inClones(source), inClones(destination)];
  if (from && to)
    throw refusal(
      'both paths are in clones; copy to this machine first, or put ./ before a local name that has a colon',
    );
  if (from) return { direction: 'out', user: from.user, target: from.target, source: from.path, destination };
  if (to) return { direction: 'in', user: to.user, target: to.target, source, destination: to.path };
  throw refusal('neither path is in a clone; write one of them like web:1:/tmp');
}

function describe(one: Copied): string {
  if ('error' in one) return one.error.message;
  const way = one.way === 'ssh' ? 'over ssh' : 'through the guest agent';
  return `copied ${plural(one.files, 'file')} (${formatBytes(one.bytes)}) ${way}`;
}

function show(copies: readonly Copied[], quiet?: boolean): void {
  for (const group of groupBy(copies, describe).values()) {
    const [first] = group;
    const clones = `${first.clone.template}:${formatSet(group.map(({ clone }) => clone.number))}`;
    if ('error' in first) tell(`qq2: ${clones}: ${oneLine(describe(first))}`);
    else if (!quiet) tell(`${clones}: ${describe(first)}`);
  }
  const skipped = new Set(copies.flatMap((one) => ('skipped' in one ? one.skipped : [])));
  if (skipped.size > 0)
    tell(`qq2: left out what is no file, folder or link: ${listOf([...skipped].map(quote))}`);
}

const asJson = ({ clone, ...rest }: Copied): object => ({
  clone: clone.label,
  host: clone.host,
  ...rest,
  ...('error' in rest && { error: { exitCode: rest.error.exitCode, message: rest.error.message } }),
});

async function run(options: LoginOptions, source: string, destination: string): Promise<number | undefined> {
  const { login, option, identity, parallel } = options;
  const { user, ...request } = parseCopy(source, destination);
  const copies = await reading(options, (hosts) =>
    interruptible((signal) =>
      copy(hosts, request, { user: login ?? user, option, identity, parallel, signal }),
    ),
  );
  if (options.json) printJson({ version: 1, copies: copies.map(asJson) });
  else show(copies, options.quiet);
  const codes = copies.flatMap((one) => ('error' in one ? one.error.exitCode : []));
  return codes.includes(Exit.interrupted) ? Exit.interrupted : codes[0];
}

export function addCp(program: Command): void {
  const command = program
    .command('cp')
    .description('copy a file or a folder to clones or from one, over ssh or else through the guest agent')
    .argument('<source>', 'a path on this machine, or [USER@]TARGET:PATH, such as web:1:/etc/hosts')
    .argument('<destination>', 'the other kind of path: a folder to copy into, or the new name');
  withSeveralClones(withLoginOptions(command))
    .option('-r, --recursive', 'changes nothing: a folder is always copied whole')
    .action(action(run));
}
