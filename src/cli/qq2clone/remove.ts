import type { Command } from 'commander';
import type { Erasure } from '../../model/tag.js';
import { placedClones, planRemovals } from '../../plan/by-hand.js';
import { connected, type Context, inContext } from './context.js';
import { changeClones, fleetOf, ofTemplate, picker, templateOf } from './scope.js';

async function run(context: Context, set: string, erase?: Erasure): Promise<number> {
  const [pick, template] = [picker(set), templateOf(context)];
  const fleet = await fleetOf(context, template);
  return connected(context, fleet, async (site) => {
    await changeClones(site, (request) => {
      const clones = pick(ofTemplate(context, fleet, template, placedClones(request.state, fleet.name)));
      return planRemovals(
        request,
        template,
        clones.map(({ tag }) => tag.number),
        erase,
      );
    });
  });
}

export function addRemove(program: Command): void {
  const commands = [
    ['rm', 'remove clones and their disks', undefined],
    ['rm-wipe', 'remove clones, having libvirt wipe their disks, which only truncates a sparse one', 'wipe'],
    ['rm-shred', 'remove clones, overwriting every byte of their disks', 'shred'],
  ] as const;
  for (const [name, description, erase] of commands) {
    program
      .command(name)
      .description(description)
      .argument('<set>')
      .action(inContext((context, set: string) => run(context, set, erase)));
  }
}
