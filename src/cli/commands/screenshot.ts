import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { Exit, messageOf, Qq2Error } from '../../model/errors.js';
import { cloneName } from '../../model/names.js';
import { virsh } from '../../model/shell.js';
import { findActiveClone } from '../../operations/clones/find.js';
import { screenshot } from '../../operations/clones/guests.js';
import { action, connected, type Globals } from '../options.js';
import { toPng } from '../render/png.js';
import { oneLine, print, printJson } from '../terminal.js';

async function run(options: Globals, target: string, given?: string): Promise<void> {
  if (given === '-' && (process.stdout.isTTY || options.json))
    throw new Qq2Error(
      Exit.badInput,
      '"-" writes the picture to standard output, so it needs a pipe and no --json',
    );
  const { png, tag } = await connected(options, async (hosts) => {
    const clone = await findActiveClone(hosts, target);
    return {
      ...clone,
      png: toPng(await screenshot(clone), virsh(clone.connection.target.uri, 'screenshot', clone.name)),
    };
  });
  if (given === '-') return void process.stdout.write(png);
  const file = given ?? `${cloneName(tag.fleet, tag.template, tag.number).replaceAll('/', '_')}.png`;
  await writeFile(file, png, { mode: 0o600 }).catch((error: unknown) => {
    throw new Qq2Error(Exit.fileAccess, `cannot write ${file}: ${messageOf(error)}`, { cause: error });
  });
  if (options.json) printJson({ version: 1, file });
  else print(oneLine(file));
}

export function addScreenshot(program: Command): void {
  program
    .command('screenshot')
    .description("save a clone's screen as a PNG")
    .argument('<target>', 'one clone, such as web:1')
    .argument('[file]', "where to write it; - is standard output (default: the clone's name and .png)")
    .action(action(run));
}
