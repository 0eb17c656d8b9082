import { type Command, InvalidArgumentError, Option } from 'commander';
import { groupBy } from '../../model/collections.js';
import { Exit } from '../../model/errors.js';
import type { Ready } from '../../model/fleet.js';
import { formatSet } from '../../model/sets.js';
import { wait } from '../../operations/clones/wait.js';
import { action, duration, type Globals, reading, wholeNumber } from '../options.js';
import { print, printJson, table, tell } from '../terminal.js';

interface Options extends Globals {
  readonly on?: Ready['on'];
  readonly port?: number;
  readonly timeout?: number;
}

async function run(options: Options, target?: string): Promise<number> {
  const { on, port, timeout: timeoutMs } = options;
  const clones = await reading(options, (hosts) => wait(hosts, target, { on, port, timeoutMs }));
  const [ready, late] = [clones.filter((one) => one.ready), clones.filter((one) => !one.ready)];
  if (options.json) printJson({ version: 1, clones });
  else if (ready.length > 0)
    print(table(ready.map((one) => [`${one.template}:${one.number}`, 'ready', one.addresses.join(' ')])));
  else if (late.length === 0 && !options.quiet) tell('No clone runs, or is declared to.');
  for (const group of groupBy(late, ({ template, message }) => `${template} ${message}`).values())
    tell(`qq2: ${group[0].template}:${formatSet(group.map(({ number }) => number))}: ${group[0].message}`);
  return late.length > 0 ? Exit.libvirt : Exit.ok;
}

function portNumber(text: string): number {
  if (wholeNumber(text) > 65535) throw new InvalidArgumentError('It must be at most 65535.');
  return Number(text);
}

export function addWait(program: Command): void {
  program
    .command('wait')
    .description('wait until clones are ready, as their `ready` says or else until they have an address')
    .argument('[target]', 'a template, or TEMPLATE:SET')
    .addOption(new Option('--on <condition>', 'wait for this instead').choices(['address', 'agent']))
    .option('--port <port>', 'wait for this TCP port instead', portNumber)
    .option('--timeout <time>', "how long to wait (default: the clone's ready.timeout, or 5m)", duration)
    .action(action(run));
}
