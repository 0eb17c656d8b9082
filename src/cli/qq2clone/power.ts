import type { Command } from 'commander';
import { listOf } from '../../model/text.js';
import { type Placed, placedClones, planSwitch, switches, type SwitchName } from '../../plan/by-hand.js';
import { displaysOf } from '../viewer.js';
import { connected, type Context, inContext, say, storageOf, withStorage } from './context.js';
import { showDisplays } from './displays.js';
import { changeClones, fleetOf, noneApplies, ofTemplate, picker, templateOf } from './scope.js';

const descriptions: Readonly<Record<SwitchName, string>> = {
  start: 'start the clones that do not run, restoring those that are saved',
  destroy: 'cut the power of clones',
  suspend: 'pause running clones',
  resume: 'let paused clones run again',
  save: 'stop clones and keep their memory in a file, in the --storage location if one is given',
  'save-rm': 'delete the saved memory of clones',
};

async function flip(context: Context, name: SwitchName, set: string): Promise<number> {
  const [pick, template] = [picker(set), templateOf(context)];
  const declared = await fleetOf(context, template);
  const toStorage = name === 'save' && context.flags.storage !== undefined;
  return connected(
    context,
    toStorage ? withStorage(declared, storageOf(context)) : declared,
    async (site) => {
      await changeClones(
        site,
        (request) => {
          const clones = pick(
            ofTemplate(context, declared, template, placedClones(request.state, declared.name)),
          );
          if (!clones.some(({ power }) => switches[name].from(power))) throw noneApplies(name, clones);
          return planSwitch(request, clones, name, toStorage);
        },
        declared,
      );
    },
  );
}

async function connect(context: Context, set: string): Promise<number> {
  const [pick, template] = [picker(set), templateOf(context)];
  const fleet = await fleetOf(context, template);
  return connected(context, fleet, async (site) => {
    let clones: Placed[] = [];
    await changeClones(site, (request) => {
      clones = pick(ofTemplate(context, fleet, template, placedClones(request.state, fleet.name)));
      return planSwitch(request, clones, 'start');
    });
    if (context.flags.display === false) return;
    const blind = clones.filter((clone) => !displaysOf(clone).includes('spice')).map(({ name }) => name);
    if (blind.length > 0) say(context, `There is no SPICE display on ${listOf(blind)}.`);
    await showDisplays(context, site, clones);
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
