import { readFile } from 'node:fs/promises';
import { posix } from 'node:path';
import type { Command } from 'commander';
import { type Pointer, pointTemplate } from '../../fleet/rewrite.js';
import { writeWhole } from '../../fleet/write-file.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type Fleet, settingsOf, type Template } from '../../model/fleet.js';
import { cloneName, stagingNumber } from '../../model/names.js';
import { didYouMean, listOf, quote } from '../../model/text.js';
import { formatBytes } from '../../model/units.js';
import { withFleet } from '../../operations/connect.js';
import { listImages, removeImage } from '../../operations/images/images.js';
import { commitImage, type Committed, discardImage, prepareImage } from '../../operations/images/staging.js';
import { agreeOrStop, type Manner, showing } from '../applying.js';
import { action, connected, fleetOf, type Globals, reading, withLockTimeout } from '../options.js';
import { print, printJson, table, tell } from '../terminal.js';
import { addCatalog } from './catalog.js';

interface Options extends Globals {
  readonly yes?: boolean;
  readonly lockTimeout?: number;
}

function finished({ json, quiet }: Options, result: object, message: string): void {
  if (json) printJson({ version: 1, ...result });
  else if (!quiet) tell(message);
}

function asking(options: Options, warning: string): Manner {
  if (options.yes) return options;
  return {
    ...options,
    confirm: (_, signal) => agreeOrStop(`${warning} Type "yes" to go on: `, true, signal),
  };
}

function templateOf({ templates, file, hosts }: Fleet, name: string): Template {
  const template = templates.find((one) => one.name === name);
  if (!template) {
    const names = templates.map((one) => one.name);
    const hint = didYouMean(name, names) ?? `it has ${listOf(names)}`;
    throw new Qq2Error(Exit.badInput, `${file} has no template ${quote(name)}; ${hint}`);
  }
  if ((template.hosts ?? hosts).length > 1)
    throw new Qq2Error(
      Exit.badInput,
      `a committed image exists on one host only; give ${name} hosts: [ONE] first`,
    );
  if ([...settingsOf(template)].some(({ encrypt }) => encrypt))
    throw new Qq2Error(
      Exit.refused,
      `${name} has encrypt, and a committed image would hold its data unencrypted`,
    );
  return template;
}

async function prepare(options: Options, template: string): Promise<void> {
  const fleet = await fleetOf(options);
  templateOf(fleet, template);
  await withFleet(fleet, options, (hosts) =>
    showing(options, (run) => prepareImage(hosts, template, true, run)),
  );
  const domain = cloneName(fleet.name, template, stagingNumber);
  finished(
    options,
    { template, domain },
    `Make your changes in ${domain}, shut it down, and run \`qq2 image commit ${template}\`.`,
  );
}

function pointerTo({ name, source, os }: Template, { bases, pool }: Committed): Pointer {
  if (source.kind === 'domain' || source.kind === 'xml')
    return { field: 'base', value: Object.fromEntries(bases) };
  if (bases.size > 1) {
    const fix = 'to commit them all, take `image` out and give the first disk a source in the XML';
    throw new Qq2Error(
      Exit.badInput,
      `${name} has ${bases.size} disks, and \`image\` can name only one; ${fix}`,
    );
  }
  const [path = ''] = bases.values();
  // The user and the firmware that `os` gives are still the image's.
  return { field: 'image', value: { ...(os && { os }), volume: posix.basename(path), pool } };
}

async function commit(options: Options, name: string): Promise<void> {
  const fleet = await fleetOf(options);
  const [template, { file }] = [templateOf(fleet, name), fleet];
  const pointed = (bytes: Buffer, committed: Committed): Buffer =>
    pointTemplate(file, bytes, name, pointerTo(template, committed));
  const bytes = await readFile(file);
  const check = (slots: readonly string[]): void =>
    void pointed(bytes, { bases: new Map(slots.map((slot) => [slot, '/trial'])), pool: 'trial' });
  // Read again, since copying takes long enough for the user to edit the file.
  const point = async (done: Committed): Promise<void> =>
    writeWhole(file, pointed(await readFile(file), done));
  const committed = await withFleet(fleet, options, (hosts) =>
    showing(options, (run) => commitImage(hosts, { template: name, check, point }, run)),
  );
  finished(
    options,
    { template: name, file, bases: Object.fromEntries(committed?.bases ?? []) },
    committed
      ? `${file} now gives new clones of ${name} the committed image. Old ones keep theirs until they are replaced.`
      : `The staging guest of ${name} was being removed, and now is.`,
  );
}

async function discard(options: Options, template: string): Promise<void> {
  const manner = asking(options, `This deletes the staged changes to ${template}.`);
  await connected(options, (hosts) => showing(manner, (run) => discardImage(hosts, template, run)));
  finished(options, { template }, `The staged image of ${template} is discarded.`);
}

function list(options: Options): Promise<void> {
  return reading(options, async (hosts) => {
    const { images, staged: guests } = await listImages(hosts);
    const staged = guests.map(({ template, name: domain, power: state, host }) => ({
      template,
      domain,
      state,
      host,
    }));
    if (options.json) return printJson({ version: 1, images, staged });
    const rows = images.map(({ id, host, kind, size, modified = '', templates, users }) => [
      hosts.fleet.hosts.length > 1 ? `${id} on ${host}` : id,
      kind,
      formatBytes(size),
      modified.replace(/:\d\d\..*/, 'Z'),
      templates.join(', '),
      listOf(users, 'and', 4),
    ]);
    print(
      rows.length > 0
        ? table([['IMAGE', 'KIND', 'SIZE', 'MADE', 'TEMPLATES', 'USED BY'], ...rows])
        : 'No images.',
    );
    for (const { template, domain, state } of staged)
      print(`An image of ${template} is staged in ${domain}, which is ${state}.`);
  });
}

async function remove(options: Options, image: string): Promise<void> {
  const manner = asking(
    options,
    'This deletes the image for good, though earlier revisions of the file may name it.',
  );
  await connected(options, (hosts) => showing(manner, (run) => removeImage(hosts, image, run)));
  finished(options, { image }, `The image ${image} is deleted.`);
}

export function addImage(program: Command): void {
  const image = program.command('image').description("update a template's image, without harm to its clones");
  const writing = (name: string, description: string): Command =>
    withLockTimeout(image.command(name).description(description));
  const yes = ['-y, --yes', 'do not ask for confirmation'] as const;
  writing('prepare', 'start a staging guest, in which to change the image')
    .argument('<template>')
    .action(action(prepare));
  writing('commit', 'seal the staged image, and point the fleet file at it')
    .argument('<template>')
    .action(action(commit));
  writing('discard', 'remove the staging guest and its changes')
    .argument('<template>')
    .option(...yes)
    .action(action(discard));
  image.command('list').description("list the fleet's images, and what uses each").action(action(list));
  addCatalog(image);
  writing('remove', 'delete an image that nothing uses')
    .argument('<image>', 'its id, as `qq2 image list` shows it')
    .option(...yes)
    .action(action(remove));
}
