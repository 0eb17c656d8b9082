import type { Command } from 'commander';
import { deleteTemplate } from '../operations/templates.js';
import { mend } from './check.js';
import { changing, connected, type Context, inContext, ownFleet, say } from './context.js';
import { deleteFile, existingFile } from './templates.js';
import { asThisUser } from './user.js';

async function run(context: Context, name: string): Promise<number> {
  const file = existingFile(context.config.TEMPLATE_DIR, name);
  return connected(context, ownFleet(context), async (hosts) => {
    const earlier = await changing(context, (run) =>
      deleteTemplate(hosts, name, () => deleteFile(file), run),
    );
    say(context, `The template ${name} is deleted.`);
    // Only what this deletion has left unused is offered.
    await mend(
      context,
      { ...hosts, fleet: await asThisUser(ownFleet(context), context.config) },
      ({ subject, isImage }) => !!isImage && !earlier.has(subject),
      (line) => say(context, line),
      context,
      { removeOrphans: true },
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
