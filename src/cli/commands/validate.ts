import type { Command } from 'commander';
import { readInputs } from '../../apply/inputs.js';
import { parseUri } from '../../libvirt-rpc/index.js';
import { sum } from '../../model/collections.js';
import { Qq2Error } from '../../model/errors.js';
import { plural } from '../../model/text.js';
import { action, fleetOf, type Globals } from '../options.js';
import { oneLine, print, printJson, tell } from '../terminal.js';

async function run(options: Globals): Promise<void> {
  const fleet = await fleetOf(options);
  for (const { connection } of fleet.hosts) if (connection?.includes(':')) parseUri(connection, 'file');
  const unreadable = [...new Set((await readInputs(fleet, { offline: true })).values())].filter(
    (input) => input.kind === 'unreadable',
  );
  const warnings = unreadable.filter(({ absent }) => absent === 'usual').map(({ message }) => message);
  const faulty = unreadable.filter(({ absent }) => absent !== 'usual' && absent !== 'unasked');
  if (faulty[0]) throw new Qq2Error(faulty[0].exitCode, faulty.map(({ message }) => message).join('\n'));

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
