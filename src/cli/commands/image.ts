import type { Command } from 'commander';
import { listOf } from '../../model/text.js';
import { formatBytes } from '../../model/units.js';
import { listImages, removeImage } from '../../operations/images/images.js';
import { discardImage } from '../../operations/images/staging.js';
import { agreeOrStop, type Manner, showing } from '../applying.js';
import { action, connected, type Globals, reading, withLockTimeout } from '../options.js';
import { finished, print, printJson, table } from '../terminal.js';
import { addCatalog } from './catalog.js';
import { commit, prepare } from './image-commit.js';
import { push } from './image-push.js';

interface Options extends Globals {
  readonly yes?: boolean;
  readonly lockTimeout?: number;
}

function asking(options: Options, warning: string): Manner {
  if (options.yes) return options;
  return {
    ...options,
    confirm: (_, signal) => agreeOrStop(`${warning} Type "yes" to go on: `, true, signal),
  };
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
  const image = program
    .command('image')
    .description("update or publish a template's image, without harm to its clones");
  const writing = (name: string, description: string): Command =>
    withLockTimeout(image.command(name).description(description));
  const yes = ['-y, --yes', 'do not ask for confirmation'] as const;
  writing('prepare', 'start a staging guest, in which to change the image')
    .argument('<template>')
    .action(action(prepare));
  writing('commit', 'seal the staged image, and point the fleet file at it')
    .argument('<template>')
    .option('--push <reference>', 'also push it to an OCI registry, and point the file at its digest there')
    .action(action(commit));
  writing('push', "publish a template's image to an OCI registry, and print its digest")
    .argument('<template>')
    .argument('<reference>', 'where to, as in registry.example.org/lab/web:v1')
    .action(action(push));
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
