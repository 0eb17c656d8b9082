import { type Command, InvalidArgumentError, Option } from 'commander';
import { withHosts } from '../../apply/survey.js';
import { explain } from '../../host/failures.js';
import { waitUntilReady } from '../../host/readiness.js';
import { groupBy } from '../../model/collections.js';
import { Exit } from '../../model/errors.js';
import { defaultReady, type Fleet, type Ready } from '../../model/fleet.js';
import { formatSet, isTargeted, parseTarget } from '../../model/sets.js';
import { findClones, type FoundClone } from '../clones.js';
import { action, duration, fleetOf, type Globals, wholeNumber } from '../options.js';
import { print, printJson, table, tell } from '../terminal.js';

interface Options extends Globals {
  readonly on?: Ready['on'];
  readonly port?: number;
  readonly timeout?: number;
}

interface Verdict {
  readonly template: string;
  readonly number: number;
  readonly ready: boolean;
  readonly addresses: readonly string[];
  readonly message?: string;
}

function conditionFor({ settings }: FoundClone, { on, port, timeout }: Options): Ready {
  const declared = settings?.ready ?? defaultReady;
  const condition = on || port ? { on: on ?? defaultReady.on, port } : declared;
  return { ...condition, timeoutMs: timeout ?? declared.timeoutMs };
}

async function verdictOn(clone: FoundClone, options: Options): Promise<Verdict> {
  const { template, number } = clone.tag;
  const failed = (message: string): Verdict => ({ template, number, ready: false, addresses: [], message });
  try {
    const { addresses } = await waitUntilReady(clone.host, clone.ref, conditionFor(clone, options));
    return { template, number, ready: true, addresses: addresses.map(({ address }) => address) };
  } catch (error) {
    const { message } = explain(error);
    return failed(clone.power === 'saved' ? message.replace('is off', 'is saved') : message);
  }
}

/** A fleet is not ready while a clone that should run does not even exist. */
function absentFrom(fleet: Fleet, found: readonly FoundClone[], message: string, text?: string): Verdict[] {
  const target = text === undefined ? undefined : parseTarget(text);
  const labels = new Set(found.map(({ label }) => label));
  return fleet.templates.flatMap(({ name: template, clones }) =>
    clones
      .filter(({ number, settings }) => settings.state === 'running' && !labels.has(`${template}:${number}`))
      .filter(({ number }) => !target || isTargeted(target, template, number))
      .map(({ number }) => ({ template, number, ready: false, addresses: [], message })),
  );
}

async function run(options: Options, target?: string): Promise<number> {
  const fleet = await fleetOf(options);
  const clones = await withHosts(fleet, { ...options, reading: true }, async (hosts) => {
    const found = await findClones(hosts, fleet, target);
    const all = target === undefined ? found : await findClones(hosts, fleet);
    // A warm pool beside running clones is not waited for. Asked for by itself, it is a failure.
    const due = found.filter(({ power, settings }) => power === 'running' || settings?.state === 'running');
    const awaited = due.length > 0 || target === undefined ? due : found;
    const verdicts = await Promise.all(awaited.map((clone) => verdictOn(clone, options)));
    const why = hosts.unreachable?.length
      ? 'it is on no host that answers'
      : 'it does not exist; run `qq2 apply`';
    return [...verdicts, ...absentFrom(fleet, all, why, target)];
  });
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
