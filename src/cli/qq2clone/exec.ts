import type { Command } from 'commander';
import { failureAmong, runForEach, type Subject, subjectOf } from '../run-for-each.js';
import { existingClones, hostOf } from '../site.js';
import { connected, type Context, inContext } from './context.js';
import { fleetOf, ofTemplate, picker, templateOf } from './scope.js';

async function run(context: Context, set: string, words: readonly string[]): Promise<number> {
  const [pick, template] = [picker(set), templateOf(context)];
  const fleet = await fleetOf(context, template);
  let subjects: Subject[] = [];
  const code = await connected(
    context,
    fleet,
    async (site) => {
      const clones = pick(ofTemplate(context, fleet, template, await existingClones(site)));
      subjects = await Promise.all(clones.map((clone) => subjectOf(clone, hostOf(site, clone))));
    },
    true,
  );
  const failure = failureAmong(await runForEach(subjects, words.join(' ')), subjects.length);
  if (failure) throw failure;
  return code;
}

export function addExec(program: Command): void {
  program
    .command('exec')
    .description('run a bash command here for each clone, until one fails')
    .argument('<set>')
    .argument('<command...>', 'it finds the clone in $uuid, $name and $disks; put it in single quotes')
    .action(inContext(run));
}
