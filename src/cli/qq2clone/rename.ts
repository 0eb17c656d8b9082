import { writeWhole } from '../../fleet/write-file.js';
import { readSourceFile } from '../../host/xml/blueprint.js';
import { named } from '../../host/xml/template.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { noWork, planRenaming } from '../../plan/by-hand.js';
import { assertDone, attempt, change } from '../site.js';
import { storedOptions, storeOptions } from './config.js';
import { connected, type Context, ownFleet, say } from './context.js';
import { existingFile, moveFile, newFile, readXml } from './templates.js';

/** The file moves last, in one step, so the same command finishes a run that was killed. */
export async function renameTemplate(context: Context, from: string, to: string): Promise<number> {
  const { TEMPLATE_DIR, TEMPLATE } = context.config;
  const [source, target] = [existingFile(TEMPLATE_DIR, from), newFile(TEMPLATE_DIR, to)];
  readSourceFile(await readXml(source), source);
  return connected(context, ownFleet(context, []), async (site) => {
    const renamed = await attempt(site, (request) => planRenaming(request, from, to));
    try {
      assertDone(renamed);
      await change(site, async (request) => {
        const { changes, problems } = planRenaming(request, from, to);
        if (changes.length + problems.length > 0)
          throw new Qq2Error(Exit.refused, `a clone of ${from} was made meanwhile; run this again`);
        await moveFile(source, newFile(TEMPLATE_DIR, to));
        return noWork(request);
      });
    } catch (error) {
      const uuids = new Set(renamed.plan.changes.map(({ uuid }) => uuid));
      if (uuids.size > 0) {
        say(context, 'Giving the clones their old names back.');
        await attempt(site, (request) => {
          const back = planRenaming(request, to, from);
          return { ...back, changes: back.changes.filter(({ uuid }) => uuids.has(uuid)) };
        });
      }
      throw error;
    }
    await writeWhole(target, named(await readXml(target), to));
    if (TEMPLATE === from) await storeOptions({ ...(await storedOptions()), TEMPLATE: to });
    say(context, `The template ${from} is now ${to}.`);
  });
}
