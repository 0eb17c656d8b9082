import type { Command } from 'commander';
import type { Erasure } from '../model/tag.js';
import { removeClones } from '../operations/clones/commands.js';
import { connected, type Context, inContext } from './context.js';
import { changeClones, scopeOf } from './scope.js';

async function run(context: Context, set: string, erase?: Erasure): Promise<number> {
  const { fleet, template, choose } = await scopeOf(context, set);
  return connected(context, fleet, async (hosts) => {
    await changeClones(context, hosts, (run) => removeClones(hosts, { template, choose, erase }, run));
  });
}

export function addRemove(program: Command): void {
  const commands = [
    ['rm', 'remove clones and their disks', undefined],
    ['rm-wipe', 'remove clones, overwriting every byte of their disks and saved memory', 'wipe'],
    ['rm-shred', 'the same as rm-wipe', 'shred'],
  ] as const;
  for (const [name, description, erase] of commands) {
    program
      .command(name)
      .description(description)
      .argument('<set>')
      .action(inContext((context, set: string) => run(context, set, erase)));
  }
}
