import type { Command } from 'commander';
import { editableXml } from '../../host/editing.js';
import { addUpdate, drafted, type Placed } from '../../plan/by-hand.js';
import { wholeNumber } from '../options.js';
import { existingClones, hostOf } from '../site.js';
import { connected, type Context, inContext, say } from './context.js';
import { editXml } from './editor.js';
import { changeClones, fleetOf, ofTemplate, picker, templateOf } from './scope.js';

async function run(context: Context, number: number): Promise<number> {
  const template = templateOf(context);
  const fleet = await fleetOf(context, template);
  return connected(context, fleet, async (site) => {
    const clones = ofTemplate(context, fleet, template, await existingClones(site));
    const clone = picker(String(number))(clones)[0] as Placed;
    // No lock is held while the editor is open. The step notices what changed meanwhile.
    const before = await editableXml(hostOf(site, clone), { ...clone.tag, name: clone.name, id: -1 });
    await editXml(context, clone.name, before, async (xml) => {
      await changeClones(site, (request) =>
        drafted(request, (draft) => {
          const detail = { field: 'XML', before: 'as it was', after: 'as edited' };
          if (draft.host.name === clone.host)
            addUpdate(draft, clone, detail, [{ op: 'redefine', before, xml }]);
        }),
      );
      if (clone.power !== 'off') say(context, `This takes effect when ${clone.name} next starts afresh.`);
    });
  });
}

export function addEdit(program: Command): void {
  program
    .command('edit')
    .description("edit a clone's XML")
    .argument('<number>', "the clone's number", wholeNumber)
    .action(inContext(run));
}
