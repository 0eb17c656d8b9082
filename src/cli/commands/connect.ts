import type { Command } from 'commander';
import { Exit, Qq2Error } from '../../model/errors.js';
import { isActive } from '../../model/power.js';
import { listOf } from '../../model/text.js';
import { findClones, findStagingGuest } from '../../operations/clones/find.js';
import { action, duration, type Globals, reading } from '../options.js';
import { printJson, tell } from '../terminal.js';
import { displaysOf, installedViewer, openViewers } from '../viewer/open.js';

interface Options extends Globals {
  readonly spicy?: boolean;
  readonly staging?: boolean;
  readonly timeout?: number;
}

function run(options: Options, target: string): Promise<void> {
  const viewer = options.spicy ? 'spicy' : (installedViewer() ?? 'virt-viewer');
  const types = viewer === 'spicy' ? ['spice'] : ['spice', 'vnc'];
  return reading(options, async (hosts) => {
    const guests = options.staging
      ? [await findStagingGuest(hosts, target)]
      : await findClones(hosts, target);
    const running = guests.filter(({ power }) => isActive(power));
    const visible = running.filter((guest) => displaysOf(guest).some((type) => types.includes(type)));
    if (running.length === 0)
      throw new Qq2Error(Exit.badInput, `no clone of ${target} is running; \`qq2 status\` shows why`);
    if (visible.length === 0)
      throw new Qq2Error(
        Exit.badInput,
        `no clone of ${target} has a display for ${viewer}; set graphics: spice, and restart it`,
      );

    await openViewers(visible, viewer, types, options.timeout ?? 10_000);
    const opened = visible.map(({ name }) => name);
    const skipped = guests.map(({ name }) => name).filter((name) => !opened.includes(name));
    if (options.json) return printJson({ version: 1, viewer, opened, skipped });
    if (!options.quiet) tell(`Opened ${viewer} on ${listOf(opened)}.`);
    if (skipped.length > 0) tell(`warning: not running with a display: ${listOf(skipped)}`);
  });
}

export function addConnect(program: Command): void {
  program
    .command('connect')
    .description('open the displays of running clones, with virt-viewer or else spicy')
    .argument('<target>', 'a template, or TEMPLATE:SET')
    .option('--staging', "open the template's staging guest, which `qq2 image prepare` made")
    .option('--spicy', 'use spicy even if virt-viewer is installed')
    .option('--timeout <time>', 'keep trying for this long (default: 10s)', duration)
    .action(action(run));
}
