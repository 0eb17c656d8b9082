import type { Command } from 'commander';
import { findClones } from '../../operations/clones/find.js';
import { variablesOf } from '../../operations/clones/guests.js';
import { action, type Globals, reading, wholeNumber } from '../options.js';
import { execForEach } from '../run-for-each.js';
import { printJson, tell } from '../terminal.js';

interface Options extends Globals {
  readonly parallel?: number;
}

async function run(options: Options, target: string, command: string): Promise<number | undefined> {
  const { parallel, json } = options;
  const clones = await reading(options, async (hosts) =>
    Promise.all((await findClones(hosts, target)).map(variablesOf)),
  );
  const { runs, failure } = await execForEach(clones, command, { parallel, capture: json });
  if (json) printJson({ version: 1, runs });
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
