import type { Command } from 'commander';
import { readInputs } from '../../apply/inputs.js';
import { observeFleet, survey, withHosts } from '../../apply/survey.js';
import type { Host } from '../../host/host.js';
import { probeFiles } from '../../host/probe.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { Work } from '../../model/plan.js';
import type { HostState } from '../../model/state.js';
import { quote } from '../../model/text.js';
import { planAdoption } from '../../plan/adopt.js';
import { applyAndShow } from '../applying.js';
import { action, fleetOf, type Globals, withLockTimeout } from '../options.js';
import { changeLines } from '../render/describe.js';
import { oneLine, print, printJson, tell } from '../terminal.js';

async function run(options: Globals, target: string, domain: string): Promise<number> {
  const [, template, digits] = /^([^:]+):([1-9]\d*)$/.exec(target) ?? [];
  if (!template) throw new Qq2Error(Exit.badInput, `${quote(target)} must name one clone, as web:3 does`);
  const fleet = await fleetOf(options);
  const inputs = await readInputs(fleet);
  return withHosts(fleet, options, async (hosts) => {
    const decide = async (): Promise<Work> => {
      const state = await observeFleet(hosts, fleet, inputs, { everything: true, refresh: true });
      const having = state.hosts.filter(({ domains }) => domains.some(({ name }) => name === domain));
      if (having.length > 1)
        throw new Qq2Error(Exit.refused, `several hosts have a domain named ${domain}; rename all but one`);
      const actual = (having[0] ?? state.hosts[0]) as HostState;
      const files = await probeFiles(
        hosts.find(({ name }) => name === actual.name) as Host,
        fleet.name,
        actual,
      );
      return planAdoption(fleet, inputs, state, {
        template,
        number: Number(digits),
        domain,
        host: actual.name,
        files,
      });
    };
    const { exitCode } = await applyAndShow(fleet.name, hosts, decide, {
      ...options,
      program: 'qq2',
      quiet: true,
    });
    if (exitCode !== Exit.ok) return exitCode;

    const { work } = await survey(hosts, { fleet, inputs, options: { target: [target] } });
    const next = [
      ...changeLines(work).map(({ what }) => `the next apply will: ${what}`),
      ...[...work.problems, ...work.notices].map(({ message }) => message),
    ];
    if (options.json) printJson({ version: 1, target, domain, warnings: next });
    else if (!options.quiet) print(oneLine(`${domain} is now ${target} of ${fleet.name}.`));
    if (!options.json) for (const line of next) tell(`warning: ${line}`);
    return Exit.ok;
  });
}

export function addAdopt(program: Command): void {
  withLockTimeout(program.command('adopt').description('take over an existing linked clone, as it is'))
    .argument('<target>', 'the clone that it becomes, such as web:3')
    .argument('<domain>', 'its name in libvirt')
    .action(action(run));
}
