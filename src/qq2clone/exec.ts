import type { Command } from 'commander';
import { execForEach } from '../cli/run-for-each.js';
import { existingClones } from '../operations/clones/find.js';
import { variablesOf } from '../operations/clones/guests.js';
import type { ConnectedFleet } from '../operations/connect.js';
import { connected, type Context, inContext } from './context.js';
import { scopeOf } from './scope.js';

async function run(context: Context, set: string, words: readonly string[]): Promise<number> {
  const { fleet, choose } = await scopeOf(context, set);
  let clones: Record<string, string>[] = [];
  const look = async (hosts: ConnectedFleet): Promise<void> => {
    clones = await Promise.all(choose(await existingClones(hosts)).map(variablesOf));
  };
  const code = await connected(context, fleet, look, true);
  const { failure } = await execForEach(clones, words.join(' '));
  if (failure) throw failure;
  return code;
}

export function addExec(program: Command): void {
  program
    .command('exec')
    .description('run a bash command here for each clone, until one fails')
    .argument('<set>')
    .argument('<command...>', 'it finds the clone in $uuid, $name and $disks; put it in single quotes')
    .action(inContext(run));
}
