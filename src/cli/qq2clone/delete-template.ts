import type { Command } from 'commander';
import { Exit, Qq2Error } from '../../model/errors.js';
import { cloneName, qq2cloneFleet, stagingNumber } from '../../model/names.js';
import { listOf } from '../../model/text.js';
import { noWork, placedClones } from '../../plan/by-hand.js';
import { checkUp, orphansOf } from '../../plan/check.js';
import { change } from '../site.js';
import { mend } from './check.js';
import { connected, type Context, inContext, ownFleet, say } from './context.js';
import { deleteFile, existingFile } from './templates.js';

async function run(context: Context, name: string): Promise<number> {
  const file = existingFile(context.config.TEMPLATE_DIR, name);
  return connected(context, ownFleet(context), async (site) => {
    const earlier = new Set<string>();
    await change(site, async (request) => {
      const refuse = (why: string): never => {
        throw new Qq2Error(Exit.source, `the template ${name} stays, since ${why}`);
      };
      const clones = placedClones(request.state, qq2cloneFleet).filter(({ tag }) => tag.template === name);
      const names = clones.filter(({ tag }) => tag.number !== stagingNumber).map((clone) => clone.name);
      if (names.length > 0) refuse(`it has clones; remove ${listOf(names)} first`);
      if (clones.length > 0) refuse('it has a staged image; commit or discard that first');
      const left = orphansOf(request).filter(({ template }) => template === name);
      if (left.length > 0) {
        const whose = listOf(left.map(({ number }) => cloneName(qq2cloneFleet, name, number)));
        refuse(`disks of ${whose} are left; run \`qq2clone check ${name}\` first`);
      }
      for (const { subject } of checkUp(request, [])) earlier.add(subject);
      await deleteFile(file);
      return noWork(request);
    });
    say(context, `The template ${name} is deleted.`);
    // Only what this deletion has left unused is offered.
    await mend(
      context,
      { ...site, fleet: ownFleet(context) },
      ({ subject }) => !earlier.has(subject),
      (line) => say(context, line),
    );
  });
}

export function addDeleteTemplate(program: Command): void {
  program
    .command('delete-template')
    .description('delete a template that has no clones, and offer to delete the images made for it')
    .argument('<template>')
    .action(inContext(run));
}
