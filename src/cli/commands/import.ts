import type { Command } from 'commander';
import { stringify } from 'yaml';
import { parseFleet } from '../../fleet/load.js';
import { newFleetId } from '../../model/fleet-id.js';
import { shellWord } from '../../model/shell.js';
import { withFleet } from '../../operations/connect.js';
import { importFleet } from '../../operations/import/import.js';
import { action, bareHost, type Globals } from '../options.js';
import { oneLine, print, printJson } from '../terminal.js';

interface Options extends Globals {
  readonly name?: string;
}

async function run(options: Options): Promise<void> {
  const { name, uri, templates, adoptions, notes } = await withFleet(
    bareHost,
    { ...options, reading: true },
    (host) => importFleet(host, options.name),
  );
  const commands = adoptions.map(
    ({ target, domain }) =>
      `  qq2 adopt ${target} ${domain.startsWith('-') ? '-- ' : ''}${shellWord(domain)}`,
  );
  const header =
    commands.length > 0
      ? ['Adopt these clones before the first apply, or it makes new ones beside them:', ...commands]
      : [];
  const comments = [...header, ...notes.map((note) => `Note: ${note}.`)].map(
    (line) => `# ${oneLine(line)}\n`,
  );
  const text =
    comments.join('') +
    stringify(
      { version: 1, name, id: newFleetId(), connection: uri, templates },
      { lineWidth: 0, aliasDuplicateObjects: false },
    );
  parseFleet(text, 'the imported file');
  if (options.json) printJson({ version: 1, file: text, adoptions, notes });
  else print(text.trimEnd());
}

export function addImport(program: Command): void {
  program
    .command('import')
    .description("print a fleet file for a host's domains and linked clones")
    .option('--name <name>', "the fleet's name (default: lab, if the host has no such fleet)")
    .action(action(run));
}
