import type { Command } from 'commander';
import { readInputs } from '../../apply/inputs.js';
import type { ApplyResult } from '../../apply/reconcile.js';
import { survey, withHosts } from '../../apply/survey.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type PlanOptions, withoutSteps, type Work } from '../../model/plan.js';
import { plural } from '../../model/text.js';
import { formatDuration } from '../../model/units.js';
import { applyAndShow } from '../applying.js';
import { action, duration, fleetOf, type Globals, wholeNumber, withPlanOptions } from '../options.js';
import { planText } from '../render/plan-text.js';
import { ask, canAsk, painterFor, print, tell } from '../terminal.js';

interface Options extends PlanOptions, Globals {
  readonly yes?: boolean;
  readonly parallel?: number;
  readonly lockTimeout?: number;
}

async function confirm(work: Work, signal: AbortSignal): Promise<void> {
  if (!canAsk())
    throw new Qq2Error(
      Exit.refused,
      'nothing was changed: there is no terminal to confirm on, so pass --yes',
    );
  const losing = work.changes.filter(({ loss }) => loss).length;
  const question =
    losing > 0
      ? `This deletes data of ${plural(losing, 'clone')} for good. Type "yes" to apply: `
      : 'Apply? [y/N] ';
  const answer = await ask(`\n${question}`, signal);
  if (answer === undefined) tell('');
  if (!(losing > 0 ? /^yes$/i : /^y(es)?$/i).test(answer ?? ''))
    throw new Qq2Error(Exit.refused, 'not confirmed; nothing was changed');
}

function closingLine({ outcomes }: ApplyResult, ms: number): string {
  const count = (status: string): number => outcomes.filter((outcome) => outcome.status === status).length;
  const rest = [
    count('failed') > 0 && `${count('failed')} failed`,
    count('skipped') > 0 && `${count('skipped')} not done`,
  ];
  return `${[`Applied ${plural(count('done'), 'change')} in ${formatDuration(ms)}`, ...rest.filter(Boolean)].join('; ')}.`;
}

async function run(options: Options): Promise<number> {
  const { yes, json, quiet, verbose } = options;
  const fleet = await fleetOf(options);
  const inputs = await readInputs(fleet);
  return withHosts(fleet, options, async (hosts) => {
    let began = 0;
    const decide = async (signal: AbortSignal): Promise<Work> => {
      const { work } = await survey(hosts, fleet, inputs, options, true);
      const asking = !yes && work.changes.length > 0;
      // Nobody is asked to agree to what they were not shown.
      const stream = json || (asking && canAsk() && !process.stdout.isTTY) ? process.stderr : process.stdout;
      if (asking || !(json || quiet))
        stream.write(`${planText(withoutSteps(work), painterFor(stream), verbose)}\n`);
      if (asking) await confirm(work, signal);
      if (!json && !quiet && work.changes.length > 0) tell('');
      began = performance.now();
      return work;
    };
    const result = await applyAndShow(fleet.name, hosts, decide, { ...options, program: 'qq2' });
    if (json) print(JSON.stringify({ version: 1, ...result }));
    else if (!quiet && result.outcomes.length > 0) print(closingLine(result, performance.now() - began));
    return result.exitCode;
  });
}

export function addApply(program: Command): void {
  withPlanOptions(program.command('apply').description('show the changes, confirm them, and make them'))
    .option('-y, --yes', 'do not ask for confirmation')
    .option('--parallel <n>', 'changes under way at once on each host (default: 16)', wholeNumber)
    .option('--lock-timeout <time>', 'wait this long for another writer to finish', duration)
    .action(action(run));
}
