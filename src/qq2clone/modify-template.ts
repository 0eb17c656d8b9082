import { Argument, type Command } from 'commander';
import { table } from '../cli/terminal.js';
import { writeWhole } from '../fleet/write-file.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { isActive } from '../model/power.js';
import { type Choose, switchClones } from '../operations/clones/commands.js';
import { existingClones } from '../operations/clones/find.js';
import type { ConnectedFleet } from '../operations/connect.js';
import {
  commitImage,
  type Committed,
  discardImage,
  prepareImage,
  requireStaging,
} from '../operations/images/staging.js';
import { machineOf, rewritten } from '../operations/templates.js';
import {
  changing,
  connected,
  type Context,
  inContext,
  ownFleet,
  say,
  storageOf,
  withStorage,
} from './context.js';
import { showDisplays, wantsDisplay } from './displays.js';
import { editXml } from './editor.js';
import { rename } from './rename.js';
import { changeClones } from './scope.js';
import { existingFile, readXml } from './templates.js';

const changes = {
  edit: "edit the template's XML; clones that exist stay as they are",
  rename: 'rename it and its clones, all of which must be off',
  'prepare-image': 'start a staging guest, in which to change the image',
  'commit-image': 'give new clones the staged image; old ones keep theirs',
  'discard-image': 'remove the staging guest and its changes',
  'destroy-image': 'cut the power of the staging guest',
};
type Change = keyof typeof changes;

async function edit(context: Context, name: string, file: string): Promise<void> {
  const before = await readXml(file);
  await editXml(context, name, before, async (xml) => {
    machineOf(xml, `${name}.xml`);
    if ((await readXml(file)) !== before)
      throw new Qq2Error(Exit.refused, `${file} changed while it was being edited`);
    // The text is written as UTF-8, whatever it was read as.
    await writeWhole(file, xml.replace(/^(<\?xml[^>]*encoding\s*=\s*["'])[\w-]+/, '$1UTF-8'));
  });
}

async function prepare(context: Context, hosts: ConnectedFleet, name: string): Promise<void> {
  const start = context.flags.start ?? true;
  await changing(context, (run) => prepareImage(hosts, name, start, run));
  const staging = requireStaging(await existingClones(hosts), name);
  say(
    context,
    `Make your changes in ${staging.name}, shut it down, and run \`qq2clone modify-template ${name} commit-image\`.`,
  );
  if (start && wantsDisplay(context)) await showDisplays(context, [staging]);
}

async function commit(context: Context, hosts: ConnectedFleet, name: string, file: string): Promise<void> {
  const withDisks = async (slots: readonly string[]): Promise<string> => {
    const xml = await readXml(file);
    const { disks } = machineOf(xml, file);
    const lost = slots.find((slot) => !disks.some(({ target, own }) => own && target === slot));
    if (lost)
      throw new Qq2Error(
        Exit.source,
        `${file} no longer has the disk ${lost}; put it back, or discard the image`,
      );
    return xml;
  };
  const point = async ({ bases }: Committed): Promise<void> =>
    writeWhole(file, rewritten(await withDisks([...bases.keys()]), { bases }));
  const committed = await changing(context, (run) => commitImage(hosts, { template: name, point }, run));
  if (committed) say(context, `New clones of ${name} get the committed image. Those that exist keep theirs.`);
}

async function destroy(context: Context, hosts: ConnectedFleet, name: string): Promise<void> {
  const choose: Choose = (all) => {
    const staging = requireStaging(all, name);
    if (isActive(staging.power)) return [staging];
    throw new Qq2Error(Exit.badInput, `${staging.name} is ${staging.power} already`);
  };
  await changeClones(context, hosts, (run) => switchClones(hosts, { name: 'destroy', choose }, run));
}

function run(context: Context, name: string, what: Change, newName?: string): Promise<number | void> {
  if ((what === 'rename') !== (newName !== undefined))
    throw new Qq2Error(Exit.badInput, `${what} takes ${what === 'rename' ? 'the new name' : 'no argument'}`);
  const file = existingFile(context.config.TEMPLATE_DIR, name);
  const fleet = ownFleet(context, [name]);
  switch (what) {
    case 'edit':
      return edit(context, name, file);
    case 'rename':
      return rename(context, name, newName ?? '');
    case 'prepare-image':
      return connected(context, withStorage(fleet, storageOf(context)), (hosts) =>
        prepare(context, hosts, name),
      );
    case 'commit-image':
      return connected(context, withStorage(fleet, storageOf(context)), (hosts) =>
        commit(context, hosts, name, file),
      );
    case 'discard-image':
      return connected(context, fleet, (hosts) => changing(context, (run) => discardImage(hosts, name, run)));
    case 'destroy-image':
      return connected(context, fleet, (hosts) => destroy(context, hosts, name));
  }
}

export function addModifyTemplate(program: Command): void {
  program
    .command('modify-template')
    .description('edit or rename a template, or update its image')
    .argument('<template>')
    .addArgument(new Argument('<change>').choices(Object.keys(changes)))
    .argument('[new-name]', 'for rename')
    .addHelpText('after', `\nChanges:\n${table(Object.entries(changes)).replace(/^/gm, '  ')}`)
    .action(inContext(run));
}
