import type { Command } from 'commander';
import { observeFleet, withHosts } from '../../apply/survey.js';
import { action, fleetOrBareHost, type Globals } from '../options.js';
import { printJson } from '../terminal.js';

async function run(options: Globals): Promise<void> {
  const fleet = await fleetOrBareHost(options);
  const depth = { everything: true, refresh: true };
  printJson(
    await withHosts(fleet, { ...options, reading: true }, (hosts) =>
      observeFleet(hosts, fleet, new Map(), depth),
    ),
  );
}

export function addObserve(program: Command): void {
  program
    .command('observe')
    .description('print what the hosts have as JSON, for `plan --state`')
    .action(action(run));
}
