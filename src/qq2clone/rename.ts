import { writeWhole } from '../fleet/write-file.js';
import { machineOf, renameTemplate, rewritten } from '../operations/templates.js';
import { storedOptions, storeOptions } from './config.js';
import { changing, connected, type Context, ownFleet, say } from './context.js';
import { existingFile, moveFile, newFile, readXml } from './templates.js';

export async function rename(context: Context, from: string, to: string): Promise<number> {
  const { TEMPLATE_DIR, TEMPLATE } = context.config;
  const [source, target] = [existingFile(TEMPLATE_DIR, from), newFile(TEMPLATE_DIR, to)];
  machineOf(await readXml(source), source);
  return connected(context, ownFleet(context, []), async (hosts) => {
    const move = (): Promise<void> => moveFile(source, newFile(TEMPLATE_DIR, to));
    const onUndo = (): void => say(context, 'Giving the clones their old names back.');
    await changing(context, (run) => renameTemplate(hosts, { from, to, move, onUndo }, run));
    await writeWhole(target, rewritten(await readXml(target), { name: to }));
    if (TEMPLATE === from) await storeOptions({ ...(await storedOptions()), TEMPLATE: to });
    say(context, `The template ${from} is now ${to}.`);
  });
}
