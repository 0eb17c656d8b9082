import type { Command } from 'commander';
import { wholeNumber } from '../cli/options.js';
import { redefineClone, xmlToEdit } from '../operations/clones/commands.js';
import { existingClones, type FoundClone } from '../operations/clones/find.js';
import { connected, type Context, inContext, say } from './context.js';
import { editXml } from './editor.js';
import { changeClones, scopeOf } from './scope.js';

async function run(context: Context, number: number): Promise<number> {
  const { fleet, choose } = await scopeOf(context, String(number));
  return connected(context, fleet, async (hosts) => {
    const clone = choose(await existingClones(hosts))[0] as FoundClone;
    // No lock is held while the editor is open. The step notices what changed meanwhile.
    const before = await xmlToEdit(clone);
    await editXml(context, clone.name, before, async (xml) => {
      await changeClones(context, hosts, (run) => redefineClone(hosts, clone, before, xml, run));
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
