import { existsSync } from 'node:fs';
import { readdir, writeFile } from 'node:fs/promises';
import { basename, dirname, relative, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { stringify } from 'yaml';
import { parseFleet } from '../../fleet/load.js';
import { noSuchOs, osNamed } from '../../model/catalog-names.js';
import { errnoOf, Exit, messageOf, Qq2Error } from '../../model/errors.js';
import { newFleetId } from '../../model/fleet-id.js';
import { qq2cloneFleet } from '../../model/names.js';
import { quote } from '../../model/text.js';
import { ensureSshKey, freeSshPort } from '../../operations/first-login.js';
import { action, fleetFile, type Globals } from '../options.js';
import { printJson, tell } from '../terminal.js';

interface Options extends Globals {
  readonly name?: string;
  readonly image?: string;
  readonly domain?: string;
  readonly os?: string;
  readonly mirror?: string;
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

interface Start {
  /** The template's lines. */
  readonly lines: string;
  readonly next: string;
}

async function fromCatalog({ os = '', mirror, quiet }: Options): Promise<Start> {
  const { name } = osNamed(os) ?? {};
  if (!name) throw new Qq2Error(Exit.badInput, `there is no built-in image ${quote(os)}; ${noSuchOs(os)}`);
  if (mirror !== undefined && !/^https?:\/\/[^\s?#]+$/.test(mirror))
    throw new Qq2Error(Exit.badInput, '--mirror must be the http:// or https:// URL of a folder');
  const { key, made } = await ensureSshKey();
  if (made && !quiet) tell(`Made the SSH key ${key}, since you had none.`);
  const lines = `image: { os: ${name}${mirror ? `, mirror: ${JSON.stringify(mirror)}` : ''} }
    count: 1
    state: running # or off, paused, saved, any
    memory: 2GiB
    vcpus: 2
    diskSize: 20GiB
    cloudInit:
      sshKeys: [${key}]
    networks: [user] # needs no root; \`default\` is libvirt's NAT network
    ports: { 22: ${await freeSshPort()} } # guest: host, counting up from clone to clone
    ready: { port: 22, timeout: 15m }`;
  return { lines, next: 'run `qq2 apply`, and then `qq2 ssh web:1`' };
}

async function fromOwnSource(options: Options, folder: string): Promise<Start> {
  const nearby = (await readdir(folder).catch(() => []))
    .sort()
    .find((name) => /\.(qcow2|img|raw)(\.(gz|xz|zst|bz2))?$/.test(name));
  const image = options.image === undefined ? nearby : relative(folder, options.image);
  const source = options.domain
    ? `domain: ${scalar(options.domain)}`
    : `image: ${scalar(image ?? 'disk.qcow2')}`;
  const lines = `${source}
    count: 2
    state: running # or off, paused, saved, any
    memory: 1GiB
    vcpus: 1`;
  const lacking =
    'point `image` at a qcow2 or raw file, or at a built-in image with `image: { os: debian-13 }`, then ';
  return { lines, next: `${options.domain || image ? '' : lacking}run \`qq2 plan\`` };
}

async function run(options: Options): Promise<void> {
  const file = fleetFile(options);
  const folder = dirname(resolve(file));
  const exists = new Qq2Error(Exit.refused, `${file} exists already; name another file with -f`);
  if (existsSync(file)) throw exists;
  if (options.mirror !== undefined && options.os === undefined)
    throw new Qq2Error(Exit.badInput, '--mirror needs --os; `qq2 image catalog` lists the names');
  const { lines, next } = await (options.os === undefined
    ? fromOwnSource(options, folder)
    : fromCatalog(options));
  const connection = options.connection
    ? `connection: ${scalar(options.connection)}`
    : '# connection: qemu:///system';
  const text = `version: 1
name: ${scalar(options.name ?? nameFor(folder))}
id: ${newFleetId()} # tells this fleet from another of the same name
${connection}

templates:
  web:
    ${lines}
`;
  parseFleet(text, file);
  await writeFile(file, text, { flag: 'wx', mode: 0o600 }).catch((error: unknown) => {
    throw errnoOf(error) === 'EEXIST'
      ? exists
      : new Qq2Error(Exit.fileAccess, `cannot write ${file}: ${messageOf(error)}`);
  });
  if (options.json) printJson({ version: 1, file });
  if (!options.quiet) tell(`Wrote ${file}. Next, ${next}.`);
}

export function addInit(program: Command): void {
  program
    .command('init')
    .description('write a first fleet file')
    .option('--name <name>', "the fleet's name (default: the folder's)")
    .addOption(
      new Option('--os <name>', 'clone this built-in image, ready for `qq2 ssh`').conflicts([
        'image',
        'domain',
      ]),
    )
    .option('--mirror <url>', "with --os: download from this copy of the distribution's folder")
    .addOption(new Option('--image <file>', 'clone this disk image').conflicts('domain'))
    .option('--domain <name>', 'clone this libvirt domain')
    .action(action(run));
}
