import { type Command, Option } from 'commander';
import { Exit } from '../../model/errors.js';
import { exitCodeOf, planJson } from '../../model/plan.js';
import { type PlanningOptions, plan as planOf } from '../../operations/plan.js';
import { savePlan } from '../../operations/saved-plan.js';
import { tellProblems } from '../applying.js';
import { action, fleetOf, type Globals, withPlanOptions } from '../options.js';
import { planMarkdown } from '../render/plan-markdown.js';
import { planText } from '../render/plan-text.js';
import { painterFor, print, tell } from '../terminal.js';

interface Options extends PlanningOptions, Globals {
  readonly detailedExitcode?: boolean;
  readonly format?: 'text' | 'json' | 'markdown';
  readonly out?: string;
}

async function run(options: Options): Promise<number> {
  const { out, format = options.json ? 'json' : 'text' } = options;
  const fleet = await fleetOf(options);
  const plan = await planOf(fleet, options);
  if (out !== undefined) await savePlan(out, plan, fleet.file, options.connection !== undefined);

  if (format === 'text') print(planText(plan, painterFor(process.stdout), options.verbose));
  else print(format === 'json' ? planJson(plan) : planMarkdown(plan));
  if (format !== 'text' || !process.stdout.isTTY) tellProblems('qq2', plan.problems);
  if (out !== undefined && !options.quiet) tell(`Saved. To run exactly this plan: qq2 apply ${out}`);
  return (
    exitCodeOf(plan.problems) ||
    (options.detailedExitcode && plan.changes.length > 0 ? Exit.changesPending : Exit.ok)
  );
}

export function addPlan(program: Command): void {
  withPlanOptions(program.command('plan').description('show what apply would change'))
    .option('--detailed-exitcode', 'exit with 2 when there are changes')
    .addOption(new Option('--format <format>', 'how to print the plan').choices(['text', 'json', 'markdown']))
    .addOption(
      new Option('--out <file>', 'save the plan for `qq2 apply FILE`').conflicts(['offline', 'against']),
    )
    .option('--offline', 'plan for an empty host, without connecting')
    .addOption(new Option('--state <file>', 'plan for the output of `qq2 observe`').conflicts('against'))
    .option('--against <git-ref>', 'plan for a host that matches the fleet file at this revision')
    .action(action(run));
}
