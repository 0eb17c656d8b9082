// The commands of a claim's life: claim, renew and release.
import type { Command } from 'commander';
import type { Claimed } from '../../model/claims.js';
import { formatTimeLeft } from '../../model/units.js';
import { claim } from '../../operations/claims/claim.js';
import { release } from '../../operations/claims/release.js';
import { renew } from '../../operations/claims/renew.js';
import { showing } from '../applying.js';
import { action, connected, duration, type Globals, wholeNumber, withLockTimeout } from '../options.js';
import { interruptible } from '../process.js';
import { oneLine, print, printJson, tell } from '../terminal.js';

export interface ClaimFlags extends Globals {
  readonly count?: number;
  readonly ttl?: number;
  readonly wait?: number;
  readonly owner?: string;
}

export const warn = (message: string): void => tell(`qq2: ${oneLine(message)}`);

export function claimWords({ clone, addresses, expires }: Claimed): string {
  const at = addresses.length > 0 ? `, at ${addresses.join(' and ')},` : '';
  return `${clone}${at} is yours for ${formatTimeLeft(Date.parse(expires) - Date.now())}.`;
}

async function take(options: ClaimFlags, template: string): Promise<number> {
  const { count, ttl: ttlMs, wait: waitMs, owner, json, quiet } = options;
  const claims = await connected(options, (hosts) =>
    interruptible((signal) =>
      claim(hosts, template, { count, ttlMs, waitMs, owner, signal, onWarning: warn }),
    ),
  );
  if (json) printJson({ version: 1, claims });
  for (const one of json ? [] : claims) {
    if (!quiet) tell(claimWords(one));
    print(one.id);
  }
  // The caller has what it asked for, even if a host was left out.
  return 0;
}

async function extend(options: ClaimFlags, id: string): Promise<number> {
  const renewed = await connected(options, (hosts) => renew(hosts, id, { ttlMs: options.ttl }));
  if (options.json) printJson({ version: 1, claims: [renewed] });
  else if (!options.quiet) tell(claimWords(renewed));
  return 0;
}

async function giveBack(options: Globals & { lockTimeout?: number }, id: string): Promise<number> {
  const { json, quiet } = options;
  const result = await connected(options, (hosts) => showing(options, (run) => release(hosts, id, run)));
  const exitCode = result?.exitCode ?? 0;
  if (json)
    printJson({ version: 1, released: result !== undefined, outcomes: result?.outcomes ?? [], exitCode });
  else if (exitCode !== 0) warn('the claim has ended, and the next apply or watch wipes its clone');
  else if (!quiet) tell(result ? `Released ${id}.` : `The claim ${id} had ended already.`);
  return exitCode;
}

/** The options that `claim` and `run` share. */
export function withClaimOptions(command: Command): Command {
  return command
    .argument('<template>', 'a template that has `claims`')
    .option('--ttl <time>', "how long the claim lasts (default: the template's claims.ttl)", duration)
    .option('--wait <time>', 'wait this long for a clone to be free', duration)
    .option('--owner <text>', 'who has it, as `qq2 status` shows (default: USER@MACHINE)');
}

export function addClaims(program: Command): void {
  withClaimOptions(
    program.command('claim').description("take a ready, unused clone, and print the claim's id"),
  )
    .option('--count <n>', 'take this many, or none', wholeNumber)
    .action(action(take));
  program
    .command('renew')
    .description('extend a claim')
    .argument('<id>', "the claim's id")
    .option('--ttl <time>', "how long it lasts from now (default: the template's claims.ttl)", duration)
    .action(action(extend));
  withLockTimeout(program.command('release').description('end a claim, and wipe its clone'))
    .argument('<id>', "the claim's id")
    .action(action(giveBack));
}
