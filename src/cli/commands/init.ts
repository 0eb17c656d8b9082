import { readdir, writeFile } from 'node:fs/promises';
import { basename, dirname, relative, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { stringify } from 'yaml';
import { parseFleet } from '../../fleet/load.js';
import { errnoOf, Exit, messageOf, Qq2Error } from '../../model/errors.js';
import { qq2cloneFleet } from '../../model/names.js';
import { action, fleetFile, type Globals } from '../options.js';
import { printJson, tell } from '../terminal.js';

interface Options extends Globals {
  readonly name?: string;
  readonly image?: string;
  readonly domain?: string;
}

const scalar = (text: string): string => stringify(text, { lineWidth: 0, blockQuote: false }).trim();

function nameFor(folder: string): string {
  const name = basename(folder)
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, 20)
    .replace(/^-|-$/g, '');
  return name && name !== qq2cloneFleet ? name : 'lab';
}

async function run(options: Options): Promise<void> {
  const file = fleetFile(options);
  const folder = dirname(resolve(file));
  const nearby = (await readdir(folder).catch(() => []))
    .sort()
    .find((name) => /\.(qcow2|img|raw)$/.test(name));
  const image = options.image === undefined ? nearby : relative(folder, options.image);
  const source = options.domain
    ? `domain: ${scalar(options.domain)}`
    : `image: ${scalar(image ?? 'disk.qcow2')}`;
  const connection = options.connection
    ? `connection: ${scalar(options.connection)}`
    : '# connection: qemu:///system';
  const text = `version: 1
name: ${scalar(options.name ?? nameFor(folder))}
${connection}

templates:
  web:
    ${source}
    count: 2
    state: running # or off, paused, saved, any
    memory: 1GiB
    vcpus: 1
`;
  parseFleet(text, file);
  await writeFile(file, text, { flag: 'wx' }).catch((error: unknown) => {
    throw errnoOf(error) === 'EEXIST'
      ? new Qq2Error(Exit.refused, `${file} exists already; name another file with -f`)
      : new Qq2Error(Exit.fileAccess, `cannot write ${file}: ${messageOf(error)}`);
  });
  if (options.json) printJson({ version: 1, file });
  const first = options.domain || image ? '' : 'point `image` at a qcow2 or raw file, then ';
  if (!options.quiet) tell(`Wrote ${file}. Next, ${first}run \`qq2 plan\`.`);
}

export function addInit(program: Command): void {
  program
    .command('init')
    .description('write a first fleet file')
    .option('--name <name>', "the fleet's name (default: the folder's)")
    .addOption(new Option('--image <file>', 'clone this disk image').conflicts('domain'))
    .option('--domain <name>', 'clone this libvirt domain')
    .action(action(run));
}
