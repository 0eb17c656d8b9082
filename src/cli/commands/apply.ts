import { type Command, Option } from 'commander';
import { readInputs } from '../../apply/inputs.js';

import { assertFresh, fleetFileOf, readSavedPlan, type SavedPlan } from '../../apply/saved-plan.js';
import { survey, withHosts } from '../../apply/survey.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { Fleet } from '../../model/fleet.js';
import type { ApplyResult } from '../../model/outcome.js';
import { assertSecretsGiven, type PlanOptions, withoutSteps, type Work } from '../../model/plan.js';
import { plural } from '../../model/text.js';
import { formatDuration } from '../../model/units.js';
import { applyAndShow } from '../applying.js';
import { action, fleetOf, type Globals, withLockTimeout, withParallel, withPlanOptions } from '../options.js';
import { planText } from '../render/plan-text.js';
import { ask, assertCanAsk, canAsk, painterFor, print, tell } from '../terminal.js';

interface Options extends PlanOptions, Globals {
  readonly yes?: boolean;
  readonly parallel?: number;
  readonly lockTimeout?: number;
}

export async function confirm(work: Work, signal: AbortSignal, round = 1): Promise<void> {
  assertCanAsk();
  const losing = work.changes.filter(({ loss }) => loss).length;
  const question =
    losing > 0
      ? `This deletes data of ${plural(losing, 'clone')} for good. Type "yes" to apply: `
      : 'Apply? [y/N] ';
  const answer = await ask(`\n${question}`, signal);
  if (answer === undefined) tell('');
  if (!(losing > 0 ? /^yes$/i : /^y(es)?$/i).test(answer ?? ''))
    throw new Qq2Error(Exit.refused, `not confirmed; nothing ${round > 1 ? 'more ' : ''}was changed`);
}

function closingLine({ outcomes }: ApplyResult, ms: number): string {
  const count = (status: string): number => outcomes.filter((outcome) => outcome.status === status).length;
  const rest = [
    count('failed') > 0 && `${count('failed')} failed`,
    count('skipped') > 0 && `${count('skipped')} not done`,
  ];
  return `${[`Applied ${plural(count('done'), 'change')} in ${formatDuration(ms)}`, ...rest.filter(Boolean)].join('; ')}.`;
}

async function fleetFor(options: Options, saved: SavedPlan | undefined): Promise<Fleet> {
  if (!saved) return fleetOf(options);
  if (options.destroy || options.target || options.replace || options.restart) {
    throw new Qq2Error(
      Exit.badInput,
      'a saved plan runs as it is; give --destroy, --target, --replace and --restart to `qq2 plan`',
    );
  }
  const fleet = await fleetOf({ file: options.file ?? fleetFileOf(saved) });
  // Trusted no more than a fleet file's URI is, since the plan may have come the same way.
  const connection = saved.saved?.connection;
  return connection ? { ...fleet, hosts: fleet.hosts.map((host) => ({ ...host, connection })) } : fleet;
}

async function run(options: Options, planFile?: string): Promise<number> {
  const { yes, json, quiet, verbose } = options;
  const saved = planFile === undefined ? undefined : await readSavedPlan(planFile);
  const fleet = await fleetFor(options, saved);
  const inputs = await readInputs(fleet);
  return withHosts(fleet, options, async (hosts) => {
    let began = 0;
    const decide = async (signal: AbortSignal, round: number): Promise<Work> => {
      const { work: fresh } = await survey(
        hosts,
        { fleet, inputs, options: saved?.options ?? options },
        true,
      );
      const work = saved ? assertFresh(saved, fresh) : fresh;
      if (round > 1 && work.changes.length === 0) return work;
      if (yes || canAsk()) assertSecretsGiven(work);
      const asking = !yes && work.changes.length > 0;
      // Nobody is asked to agree to what they were not shown.
      const stream = json || (asking && canAsk() && !process.stdout.isTTY) ? process.stderr : process.stdout;
      if (asking || !(json || quiet))
        stream.write(`${planText(withoutSteps(work), painterFor(stream), verbose)}\n`);
      if (asking) await confirm(work, signal, round);
      if (!json && !quiet && work.changes.length > 0) tell('');
      began ||= performance.now();
      return work;
    };
    const result = await applyAndShow(fleet.name, hosts, decide, { ...options, program: 'qq2' });
    if (json) print(JSON.stringify({ version: 1, ...result }));
    else if (!quiet && result.outcomes.length > 0) print(closingLine(result, performance.now() - began));
    return result.exitCode;
  });
}

export function addApply(program: Command): void {
  const command = program.command('apply').description('show the changes, confirm them, and make them');
  withLockTimeout(withParallel(withPlanOptions(command)))
    .argument('[planfile]', 'run exactly the plan that `qq2 plan --out` saved')
    .option('-y, --yes', 'do not ask for confirmation')
    // Repeated here so that they can be run together with -y, as in -yq.
    .addOption(new Option('-q, --quiet').hideHelp())
    .addOption(new Option('-v, --verbose').hideHelp())

    .action(action(run));
}
