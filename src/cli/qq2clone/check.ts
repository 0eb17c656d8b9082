import type { Command } from 'commander';
import { formerTags } from '../../host/editing.js';
import type { Host } from '../../host/host.js';
import { Exit } from '../../model/errors.js';
import type { Task } from '../../model/plan.js';
import { plural } from '../../model/text.js';
import { noWork } from '../../plan/by-hand.js';
import { checkUp, type Finding, planPoolTidying, strangersIn } from '../../plan/check.js';
import { change, type Site } from '../site.js';
import { oneLine, print } from '../terminal.js';
import { agrees, connected, type Context, inContext, ownFleet } from './context.js';
import { existingFile } from './templates.js';

/** Shows the findings that `matters` picks, mends those that the user agrees to, and counts the rest. */
export async function mend(
  context: Context,
  site: Site,
  matters: (finding: Finding) => boolean,
  show: (line: string) => void,
): Promise<{ found: number; left: number }> {
  let [found, left] = [0, 0];
  const { outcomes } = await change(site, async (request, signal) => {
    const tags = await formerTags(site.hosts[0] as Host, strangersIn(request));
    const changes: Task[] = [];
    for (const { subject, trouble, remedy } of checkUp(request, tags).filter(matters)) {
      found++;
      show(oneLine(`${subject}: ${trouble}`));
      if (remedy && (await agrees(context, `  ${remedy.question}`, signal))) changes.push(remedy.task);
      else left++;
    }
    return { ...noWork(request), changes };
  });
  left += outcomes.filter(
    (outcome) => outcome.status === 'done' && outcome.remarks.some((one) => one.startsWith('kept')),
  ).length;
  await change({ ...site, applying: { ...site.applying, quiet: true } }, planPoolTidying);
  return { found, left };
}

function run(context: Context, name?: string): Promise<number> {
  if (name !== undefined) existingFile(context.config.TEMPLATE_DIR, name);
  // Asking is what this command is for, so -Q lets it.
  const asking = { ...context, quiet: context.quiet && context.flags.output !== 'silent' };
  return connected(context, ownFleet(context), async (site) => {
    const { found, left } = await mend(
      asking,
      site,
      ({ template }) => (name ?? template) === template,
      print,
    );
    if (found === 0) print('Nothing is amiss.');
    else if (left > 0)
      print(`${plural(left, 'thing')} left as found. A terminal, or --yes, lets check mend what it can.`);
    return left > 0 ? Exit.refused : Exit.ok;
  });
}

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('find orphaned disks, broken clones and unused images, and offer to deal with each')
    .argument('[template]', 'look only at this one and its clones')
    .action(inContext(run));
}
