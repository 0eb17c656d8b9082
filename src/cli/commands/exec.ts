import type { Command } from 'commander';
import { withHosts } from '../../apply/survey.js';
import { findClones } from '../clones.js';
import { action, fleetOf, type Globals, wholeNumber } from '../options.js';
import { failureAmong, runForEach, subjectOf } from '../run-for-each.js';
import { printJson, tell } from '../terminal.js';

interface Options extends Globals {
  readonly parallel?: number;
}

async function run(options: Options, target: string, command: string): Promise<number | undefined> {
  const { parallel, json } = options;
  const fleet = await fleetOf(options);
  const subjects = await withHosts(fleet, { ...options, reading: true }, async (hosts) =>
    Promise.all((await findClones(hosts, fleet, target)).map((clone) => subjectOf(clone, clone.host))),
  );
  const runs = await runForEach(subjects, command, { parallel, capture: json });
  if (json) printJson({ version: 1, runs });
  const failure = failureAmong(runs, subjects.length);
  if (failure) tell(`qq2: ${failure.message}`);
  return failure?.exitCode;
}

export function addExec(program: Command): void {
  program
    .command('exec')
    .description('run a bash command on this machine for each clone, until one fails')
    .argument('<target>', 'a template, or TEMPLATE:SET')
    .argument('<command>', 'it finds the clone in $uuid, $name and $disks; put it in single quotes')
    .option(
      '--parallel <n>',
      "run this many at once, with the clone's name before each line (default: 1)",
      wholeNumber,
    )
    .action(action(run));
}
