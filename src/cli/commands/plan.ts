import type { Command } from 'commander';
import { readInputs } from '../../apply/inputs.js';
import { survey, withHosts } from '../../apply/survey.js';
import { Exit } from '../../model/errors.js';
import { exitCodeOf, type PlanOptions, withoutSteps } from '../../model/plan.js';
import { tellProblems } from '../applying.js';
import { action, fleetOf, type Globals, withPlanOptions } from '../options.js';
import { planText } from '../render/plan-text.js';
import { painterFor, print, printJson } from '../terminal.js';

interface Options extends PlanOptions, Globals {
  readonly detailedExitcode?: boolean;
}

async function run(options: Options): Promise<number> {
  const fleet = await fleetOf(options);
  const inputs = await readInputs(fleet);
  const { work } = await withHosts(fleet, { ...options, reading: true }, (hosts) =>
    survey(hosts, fleet, inputs, options),
  );
  const plan = withoutSteps(work);
  if (options.json) printJson(plan);
  else print(planText(plan, painterFor(process.stdout), options.verbose));
  if (options.json || !process.stdout.isTTY) tellProblems('qq2', plan.problems);
  return (
    exitCodeOf(plan.problems) ||
    (options.detailedExitcode && plan.changes.length > 0 ? Exit.changesPending : Exit.ok)
  );
}

export function addPlan(program: Command): void {
  withPlanOptions(program.command('plan').description('show what apply would change'))
    .option('--detailed-exitcode', 'exit with 2 when there are changes')
    .action(action(run));
}
