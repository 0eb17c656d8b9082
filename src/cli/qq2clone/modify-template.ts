import { Argument, type Command } from 'commander';
import { writeWhole } from '../../fleet/write-file.js';
import { readSourceFile } from '../../host/xml/blueprint.js';
import { pointedAt } from '../../host/xml/template.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { isActive } from '../../model/state.js';
import { planSwitch } from '../../plan/by-hand.js';
import { change, look, type Site } from '../site.js';
import { commitImage, discardImage, prepareImage, requireStaging } from '../staging.js';
import { table } from '../terminal.js';
import { connected, type Context, inContext, ownFleet, say, storageOf, withStorage } from './context.js';
import { showDisplays, wantsDisplay } from './displays.js';
import { editXml } from './editor.js';
import { renameTemplate } from './rename.js';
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
    readSourceFile(xml, `${name}.xml`);
    if ((await readXml(file)) !== before)
      throw new Qq2Error(Exit.refused, `${file} changed while it was being edited`);
    // The text is written as UTF-8, whatever it was read as.
    await writeWhole(file, xml.replace(/^(<\?xml[^>]*encoding\s*=\s*["'])[\w-]+/, '$1UTF-8'));
  });
}

async function prepare(context: Context, site: Site, name: string): Promise<void> {
  const start = context.flags.start ?? true;
  await prepareImage(site, name, start);
  const staging = requireStaging(await look(site), name);
  say(
    context,
    `Make your changes in ${staging.name}, shut it down, and run \`qq2clone modify-template ${name} commit-image\`.`,
  );
  if (start && wantsDisplay(context)) await showDisplays(context, site, [staging]);
}

async function commit(context: Context, site: Site, name: string, file: string): Promise<void> {
  const withDisks = async (slots: readonly string[]): Promise<string> => {
    const xml = await readXml(file);
    const { disks } = readSourceFile(xml, file);
    const lost = slots.find((slot) => !disks.some(({ target, own }) => own && target === slot));
    if (lost)
      throw new Qq2Error(
        Exit.source,
        `${file} no longer has the disk ${lost}; put it back, or discard the image`,
      );
    return xml;
  };
  const committed = await commitImage(site, name, async ({ bases }) =>
    writeWhole(file, pointedAt(await withDisks([...bases.keys()]), bases)),
  );
  if (committed) say(context, `New clones of ${name} get the committed image. Those that exist keep theirs.`);
}

async function destroy(site: Site, name: string): Promise<void> {
  await change(site, (request) => {
    const staging = requireStaging(request, name);
    if (!isActive(staging.power))
      throw new Qq2Error(Exit.badInput, `${staging.name} is ${staging.power} already`);
    return planSwitch(request, [staging], 'destroy');
  });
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
      return renameTemplate(context, name, newName ?? '');
    case 'prepare-image':
      return connected(context, withStorage(fleet, storageOf(context)), (site) =>
        prepare(context, site, name),
      );
    case 'commit-image':
      return connected(context, withStorage(fleet, storageOf(context)), (site) =>
        commit(context, site, name, file),
      );
    case 'discard-image':
      return connected(context, fleet, (site) => discardImage(site, name));
    case 'destroy-image':
      return connected(context, fleet, (site) => destroy(site, name));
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
