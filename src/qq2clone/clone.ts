import { type Command, InvalidArgumentError } from 'commander';
import { wholeNumber } from '../cli/options.js';
import { maxClones } from '../fleet/load.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { qq2cloneFleet } from '../model/names.js';
import { makeClones } from '../operations/clones/commands.js';
import { existingClones } from '../operations/clones/find.js';
import { connected, type Context, inContext, storageOf, withStorage } from './context.js';
import { showDisplays, wantsDisplay } from './displays.js';
import { changeClones, fleetOf, ofTemplate, templateOf } from './scope.js';

function cloneCount(text: string): number {
  if (wholeNumber(text) > maxClones) throw new InvalidArgumentError(`The limit is ${maxClones}.`);
  return Number(text);
}

async function run(context: Context, count = 1): Promise<number> {
  const { flags, config } = context;
  const template = templateOf(context);
  const declared = await fleetOf(context, template);
  if (!declared.file)
    throw new Qq2Error(Exit.badInput, `a new clone of ${declared.name} needs its file; pass --fleet-file`);
  ofTemplate(context, declared, template, []);
  const fleet =
    flags.storage === undefined && declared.name !== qq2cloneFleet
      ? declared
      : withStorage(declared, storageOf(context));
  const start = flags.start ?? config.NORUN === '0';

  return connected(context, fleet, async (hosts) => {
    const made = await changeClones(
      context,
      hosts,
      (run) => makeClones(hosts, { template, count, start }, run),
      declared,
    );
    if (!start || !wantsDisplay(context)) return;
    const names = new Set(made.map(({ name }) => name));
    await showDisplays(
      context,
      (await existingClones(hosts)).filter(({ name }) => names.has(name)),
    );
  });
}

export function addClone(program: Command): void {
  program
    .command('clone')
    .description('make clones, with the lowest free numbers')
    .argument('[number]', 'how many (default: 1)', cloneCount)
    .action(inContext(run));
}
