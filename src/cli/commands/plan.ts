import { type Command, Option } from 'commander';
import { planAgainst, planForEmptyHost, planForState } from '../../apply/dry-run.js';
import { readInputs } from '../../apply/inputs.js';
import { savePlan } from '../../apply/saved-plan.js';
import { survey, withHosts } from '../../apply/survey.js';
import { Exit } from '../../model/errors.js';
import type { Fleet } from '../../model/fleet.js';
import { exitCodeOf, type Plan, planJson, type PlanOptions, withoutSteps } from '../../model/plan.js';
import { tellProblems } from '../applying.js';
import { action, fleetOf, type Globals, withPlanOptions } from '../options.js';
import { planMarkdown } from '../render/plan-markdown.js';
import { planText } from '../render/plan-text.js';
import { painterFor, print, tell } from '../terminal.js';

interface Options extends PlanOptions, Globals {
  readonly detailedExitcode?: boolean;
  readonly format?: 'text' | 'json' | 'markdown';
  readonly out?: string;
  readonly offline?: boolean;
  readonly state?: string;
  readonly against?: string;
}

async function planOf(fleet: Fleet, options: Options): Promise<Plan> {
  const { offline, state, against } = options;
  const inputs = await readInputs(fleet, {
    offline: offline || against !== undefined || state !== undefined,
  });
  if (against !== undefined) return planAgainst(fleet, inputs, options, against);
  if (state !== undefined) return planForState(fleet, inputs, options, state);
  if (offline) return planForEmptyHost(fleet, inputs, options);
  const { work } = await withHosts(fleet, { ...options, reading: true }, (hosts) =>
    survey(hosts, { fleet, inputs, options }),
  );
  return withoutSteps(work);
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
