import type { Command } from 'commander';
import { displaysOf } from '../cli/viewer/open.js';
import { listOf } from '../model/text.js';
import { type Choose, switchClones, type SwitchName } from '../operations/clones/commands.js';
import type { FoundClone } from '../operations/clones/find.js';
import { connected, type Context, inContext, say, storageOf, withStorage } from './context.js';
import { showDisplays } from './displays.js';
import { changeClones, scopeOf } from './scope.js';

const descriptions: Readonly<Record<SwitchName, string>> = {
  start: 'start the clones that do not run, restoring those that are saved',
  destroy: 'cut the power of clones',
  suspend: 'pause running clones',
  resume: 'let paused clones run again',
  save: 'stop clones and keep their memory in a file, in the --storage location if one is given',
  'save-rm': 'delete the saved memory of clones',
};

async function flip(context: Context, name: SwitchName, set: string): Promise<number> {
  const { fleet, choose } = await scopeOf(context, set);
  const toStorage = name === 'save' && context.flags.storage !== undefined;
  return connected(context, toStorage ? withStorage(fleet, storageOf(context)) : fleet, async (hosts) => {
    await changeClones(context, hosts, (run) => switchClones(hosts, { name, choose, toStorage }, run), fleet);
  });
}

async function connect(context: Context, set: string): Promise<number> {
  const scope = await scopeOf(context, set);
  return connected(context, scope.fleet, async (hosts) => {
    let clones: FoundClone[] = [];
    const choose: Choose = (all) => (clones = scope.choose(all));
    await changeClones(context, hosts, (run) =>
      switchClones(hosts, { name: 'start', choose, ifNeeded: true }, run),
    );
    if (context.flags.display === false) return;
    const blind = clones.filter((clone) => !displaysOf(clone).includes('spice')).map(({ name }) => name);
    if (blind.length > 0) say(context, `There is no SPICE display on ${listOf(blind)}.`);
    await showDisplays(context, clones);
  });
}

export function addPower(program: Command): void {
  program
    .command('connect')
    .description('start clones if need be, and open their SPICE displays')
    .argument('<set>')
    .action(inContext(connect));
  for (const name of Object.keys(descriptions) as SwitchName[]) {
    program
      .command(name)
      .description(descriptions[name])
      .argument('<set>')
      .action(inContext((context, set: string) => flip(context, name, set)));
  }
}
