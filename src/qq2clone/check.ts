import type { Command } from 'commander';
import { addPath } from '../cli/options.js';
import { advised, canAsk, oneLine, print } from '../cli/terminal.js';
import { Exit } from '../model/errors.js';
import type { PlanOptions } from '../model/plan.js';
import { plural } from '../model/text.js';
import { check, tidyPools, type Trouble } from '../operations/check.js';
import type { ConnectedFleet } from '../operations/connect.js';
import {
  agrees,
  changing,
  connected,
  type Context,
  inContext,
  ownFleet,
  storageOf,
  withStorage,
} from './context.js';
import { existingFile } from './templates.js';

/** Shows the troubles that `matters` picks, mends those that the user agrees to, and counts the rest. */
export async function mend(
  context: Context,
  hosts: ConnectedFleet,
  matters: (trouble: Trouble) => boolean,
  show: (line: string) => void,
  asking = context,
  planOptions?: PlanOptions,
): Promise<{ found: number; left: number; declined: number }> {
  let [found, declined] = [0, 0];
  const left = await changing(context, (run) => {
    const decide = async (trouble: Trouble): Promise<'mend' | 'leave' | 'ignore'> => {
      const { subject, what, remedy } = trouble;
      if (!matters(trouble)) return 'ignore';
      show(oneLine(advised(`${subject}: ${what}`)));
      if (trouble.harmless) return 'ignore';
      found++;
      if (!remedy) return 'leave';
      if (await agrees(asking, `  ${remedy.question}`, run.signal)) return 'mend';
      declined++;
      return 'leave';
    };
    return check(hosts, decide, { ...run, planOptions });
  });
  await changing({ ...context, quiet: true }, (run) => tidyPools(hosts, run));
  return { found, left, declined };
}

function run(context: Context, name?: string): Promise<number> {
  if (name !== undefined) existingFile(context.config.TEMPLATE_DIR, name);
  // Asking is what this command is for, so -Q lets it.
  const asking = { ...context, quiet: context.quiet && context.flags.output !== 'silent' };
  return connected(context, withStorage(ownFleet(context), storageOf(context)), async (hosts) => {
    const { found, left, declined } = await mend(
      context,
      hosts,
      ({ template }) => (name ?? template) === template,
      print,
      asking,
      context.flags,
    );
    if (found === 0) print('Nothing is amiss.');
    else if (left > 0) {
      const unasked = declined > 0 && (asking.quiet || !canAsk());
      print(
        `${plural(left, 'thing')} left as found.${unasked ? ` With --yes, check mends ${declined}.` : ''}`,
      );
    }
    return left > 0 ? Exit.refused : Exit.ok;
  });
}

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('find orphaned disks, broken clones and unused images, and offer to deal with each')
    .argument('[template]', 'look only at this one and its clones')
    .option(
      '--remove-orphans',
      'offer to delete data: disks of undefined or broken clones, unused images, and orphans',
    )
    .option('--take-over', 'offer to make clones and images that have no owner yours')
    .option(
      '--accept-disk <path>',
      'offer to take a changed disk as it is, or to bring its clone back; may be repeated',
      addPath,
    )
    .action(inContext(run));
}
