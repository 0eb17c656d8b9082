import type { Command } from 'commander';
import { sum } from '../../model/collections.js';
import { plural } from '../../model/text.js';
import { validate } from '../../operations/validate.js';
import { action, fleetOf, type Globals } from '../options.js';
import { oneLine, print, printJson, tell } from '../terminal.js';

async function run(options: Globals): Promise<void> {
  const fleet = await fleetOf(options);
  const warnings = await validate(fleet);
  const [templates, clones] = [fleet.templates.length, sum(fleet.templates.map((one) => one.clones.length))];
  if (options.json)
    return printJson({ version: 1, valid: true, fleet: fleet.name, templates, clones, warnings });
  if (options.quiet) return;
  for (const warning of warnings) tell(`warning: ${warning}`);
  print(oneLine(`${fleet.file} is valid: ${plural(templates, 'template')}, ${plural(clones, 'clone')}.`));
}

export function addValidate(program: Command): void {
  program.command('validate').description('check the fleet file, without a host').action(action(run));
}
