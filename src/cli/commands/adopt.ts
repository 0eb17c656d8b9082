import type { Command } from 'commander';
import { Exit, Qq2Error } from '../../model/errors.js';
import { quote } from '../../model/text.js';
import { adopt } from '../../operations/adopt.js';
import { showing } from '../applying.js';
import { action, connected, type Globals, withLockTimeout } from '../options.js';
import { changeLines } from '../render/describe.js';
import { oneLine, print, printJson, tell } from '../terminal.js';

async function run(options: Globals, target: string, domain: string): Promise<number> {
  const [, template, digits] = /^([^:]+):([1-9]\d*)$/.exec(target) ?? [];
  if (!template) throw new Qq2Error(Exit.badInput, `${quote(target)} must name one clone, as web:3 does`);
  const id = { template, number: Number(digits) };
  const next = await connected(options, (hosts) =>
    showing({ ...options, quiet: true }, (run) => adopt(hosts, id, domain, run)),
  );
  const warnings = [
    ...changeLines(next).map(({ what }) => `the next apply will: ${what}`),
    ...[...next.problems, ...next.notices].map(({ message }) => message),
  ];
  if (options.json) printJson({ version: 1, target, domain, warnings });
  else if (!options.quiet) print(oneLine(`${domain} is now ${target} of ${next.fleet}.`));
  if (!options.json) for (const line of warnings) tell(`warning: ${line}`);
  return Exit.ok;
}

export function addAdopt(program: Command): void {
  withLockTimeout(program.command('adopt').description('take over an existing linked clone, as it is'))
    .argument('<target>', 'the clone that it becomes, such as web:3')
    .argument('<domain>', 'its name in libvirt')
    .action(action(run));
}
