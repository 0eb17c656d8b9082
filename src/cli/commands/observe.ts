import type { Command } from 'commander';
import { withFleet } from '../../operations/connect.js';
import { observe } from '../../operations/observe.js';
import { action, fleetOrBareHost, type Globals } from '../options.js';
import { printJson } from '../terminal.js';

async function run(options: Globals): Promise<void> {
  printJson(await withFleet(await fleetOrBareHost(options), { ...options, reading: true }, observe));
}

export function addObserve(program: Command): void {
  program
    .command('observe')
    .description('print what the hosts have as JSON, for `plan --state`')
    .action(action(run));
}
