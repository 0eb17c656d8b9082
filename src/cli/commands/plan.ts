import { type Command, Option } from 'commander';
import { Exit } from '../../model/errors.js';
import { exitCodeOf, type Plan, planJson } from '../../model/plan.js';
import { shellWord } from '../../model/shell.js';
import { loadFromRepository } from '../../operations/offline/against.js';
import { type PlanningOptions, plan as planOf } from '../../operations/plan.js';
import { savePlan } from '../../operations/saved-plan.js';
import { tellProblems } from '../applying.js';
import { action, fleetFile, fleetOf, type Globals, withPlanOptions } from '../options.js';
import { annotations } from '../render/annotations.js';
import { changeLines, remarkLines } from '../render/describe.js';
import { planMarkdown } from '../render/plan-markdown.js';
import { planText } from '../render/plan-text.js';
import { oneLine, painterFor, print, tell } from '../terminal.js';

interface Options extends PlanningOptions, Globals {
  readonly detailedExitcode?: boolean;
  readonly format?: 'text' | 'json' | 'markdown';
  readonly out?: string;
}

const maxLossesTold = 5;

/** Says what the plan deletes or may delete, and returns whether there is any. */
function tellLosses({ changes, notices }: Plan): boolean {
  const lines = [
    ...changeLines({ changes: changes.filter(({ loss }) => loss) }),
    ...remarkLines(
      notices.filter(({ loss }) => loss),
      '!',
    ),
  ];
  if (lines.length === 0) return false;
  const certain = changes.some(({ loss }) => loss) || notices.some(({ loss }) => loss === 'later');
  tell(`qq2: --fail-on-loss: ${certain ? 'this plan deletes data' : 'a loss of data cannot be ruled out'}`);
  for (const { who, what } of lines.slice(0, maxLossesTold))
    tell(`  ${oneLine(`${who && `${who}: `}${what}`)}`);
  if (lines.length > maxLossesTold) tell(`  and ${lines.length - maxLossesTold} more`);
  tell('If you accept that, go on without --fail-on-loss.');
  return true;
}

async function run(options: Options): Promise<number> {
  const { out, format = options.json ? 'json' : 'text' } = options;
  const fleet = await (options.against === undefined
    ? fleetOf(options)
    : loadFromRepository(fleetFile(options)));
  const plan = await planOf(fleet, { ...options, onFaults: (faults) => annotations(faults).forEach(tell) });
  if (out !== undefined) await savePlan(out, plan, fleet.file, options.connection !== undefined);

  if (format === 'text') print(planText(plan, painterFor(process.stdout), options.verbose));
  else print(format === 'json' ? planJson(plan) : planMarkdown(plan));
  if (format !== 'text' || !process.stdout.isTTY) tellProblems('qq2', plan.problems);
  if (out !== undefined && !options.quiet)
    tell(`Saved. To run exactly this plan: qq2 apply ${shellWord(out)}`);
  if (options.failOnLoss && tellLosses(plan)) return Exit.refused;
  return (
    exitCodeOf(plan.problems) ||
    (options.detailedExitcode && plan.changes.length > 0 ? Exit.changesPending : Exit.ok)
  );
}

export function addPlan(program: Command): void {
  withPlanOptions(program.command('plan').description('show what apply would change'))
    .option('--detailed-exitcode', 'exit with 2 when there are changes')
    .option('--fail-on-loss', 'exit with 20 when data is deleted, now or later, or that cannot be ruled out')
    .addOption(new Option('--format <format>', 'how to print the plan').choices(['text', 'json', 'markdown']))
    .addOption(
      new Option('--out <file>', 'save the plan for `qq2 apply FILE`').conflicts(['offline', 'against']),
    )
    .option('--offline', 'plan for an empty host, without connecting')
    .addOption(new Option('--state <file>', 'plan for the output of `qq2 observe`').conflicts('against'))
    .option('--against <git-ref>', 'plan for a host that matches the fleet file at this revision')
    .action(action(run));
}
