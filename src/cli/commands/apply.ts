import { type Command, Option } from 'commander';
import { groupBy } from '../../model/collections.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { filesOfFleet, type Fleet } from '../../model/fleet.js';
import type { ApplyResult } from '../../model/outcome.js';
import { type Plan, planOptionNames, type PlanOptions } from '../../model/plan.js';
import { plural } from '../../model/text.js';
import { formatDuration } from '../../model/units.js';
import { apply } from '../../operations/apply.js';
import { withFleet } from '../../operations/connect.js';
import { readInputs } from '../../operations/inputs.js';
import { fleetFileOf, readSavedPlan, type SavedPlan } from '../../operations/saved-plan.js';
import { openForWriting } from '../../operations/writers.js';
import { confirmPlan, type Manner, showing } from '../applying.js';
import { action, fleetOf, type Globals, withLockTimeout, withParallel, withPlanOptions } from '../options.js';
import { planText } from '../render/plan-text.js';
import { assertCanAsk, canAsk, painterFor, print, tell } from '../terminal.js';

interface Options extends PlanOptions, Globals {
  readonly yes?: boolean;
  readonly parallel?: number;
  readonly lockTimeout?: number;
}

function closingLine({ outcomes, plan }: ApplyResult, ms: number): string {
  const endings = groupBy(outcomes, (outcome) =>
    outcome.status === 'skipped' ? (outcome.partly ? 'partly done' : 'not done') : outcome.status,
  );
  const rest = (['failed', 'partly done', 'not done'] as const).flatMap((ending) =>
    endings.has(ending) ? `${endings.get(ending)?.length} ${ending}` : [],
  );
  const refused = plan.problems.length > 0 ? [`${plan.problems.length} cannot be done`] : [];
  const applied = `Applied ${plural(endings.get('done')?.length ?? 0, 'change')} in ${formatDuration(ms)}`;
  return `${[applied, ...rest, ...refused].join('; ')}.`;
}

async function fleetFor(options: Options, saved: SavedPlan | undefined): Promise<Fleet> {
  if (!saved) return fleetOf(options);
  if (planOptionNames.some((name) => options[name])) {
    throw new Qq2Error(
      Exit.badInput,
      'a saved plan runs as it is; give --destroy, --target, --replace and the like to `qq2 plan`',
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
  const unfinished = openForWriting([fleet.file, ...filesOfFleet(fleet)]);
  // Before the lock is taken, since hashing a new image can take minutes.
  const inputs = await readInputs(fleet);
  let began = 0;

  const onPlan = (plan: Plan): void => {
    const asking = !yes && plan.changes.length > 0;
    // Nobody is asked to agree to what they were not shown.
    const stream = json || (asking && canAsk() && !process.stdout.isTTY) ? process.stderr : process.stdout;
    if (asking || !(json || quiet)) stream.write(`${planText(plan, painterFor(stream), verbose)}\n`);
    if (asking) assertCanAsk();
  };
  const confirm: Manner['confirm'] = async (...args) => {
    if (unfinished && args[0].changes.some(({ loss }) => loss))
      throw new Qq2Error(
        Exit.refused,
        `${unfinished}, and the plan deletes data; apply again once it is complete`,
      );
    if (!yes) await confirmPlan(...args);
    if (!json && !quiet) tell('');
    began ||= performance.now();
  };
  const result = await withFleet(fleet, options, (hosts) =>
    showing({ ...options, confirm }, (run) =>
      apply(hosts, { ...run, onPlan, inputs, saved, planOptions: options }),
    ),
  );

  if (json) print(JSON.stringify({ version: 1, ...result }));
  else if (!quiet && result.outcomes.length > 0) print(closingLine(result, performance.now() - began));
  return result.exitCode;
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
