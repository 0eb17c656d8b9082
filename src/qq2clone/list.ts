import { Argument, type Command } from 'commander';
import { print, table } from '../cli/terminal.js';
import { groupBy } from '../model/collections.js';
import type { Fleet } from '../model/fleet.js';
import { stagingNumber } from '../model/names.js';
import { placedClones } from '../model/state.js';
import { byText, listOf } from '../model/text.js';
import { ownerlessFleet } from '../model/users.js';
import { el, type Element, serialize } from '../model/xml.js';
import { howToTakeOver } from '../operations/check.js';
import { clonesIn, clonesOfTarget, domainsNow, type FoundClone } from '../operations/clones/find.js';
import type { ConnectedFleet } from '../operations/connect.js';
import { connected, type Context, inContext, say, warn } from './context.js';
import { fleetOf, ofTemplate, templateOf } from './scope.js';
import { templateNames } from './templates.js';

/** Each on a line of its own, at this depth. */
function indented(nodes: readonly Element[], depth: number): (Element | string)[] {
  const lineAt = (level: number): string => `\n${'  '.repeat(level)}`;
  return nodes.length === 0 ? [] : [...nodes.flatMap((node) => [lineAt(depth), node]), lineAt(depth - 1)];
}

function asXml(fleet: Fleet, all: readonly FoundClone[]): string {
  const clones = groupBy(all, ({ tag }) => tag.template);
  const cloneXml = ({ name, uuid, power: state, tag: { number, volumes } }: FoundClone): Element => {
    const disks = volumes.filter(({ role }) => role === 'overlay' || role === 'data');
    const content = disks.map(({ slot, path, base }) => el('disk', { name: slot, path, base: base?.path }));
    const kind = number === stagingNumber ? 'staging' : 'clone';
    return el(kind, { number: number || undefined, name, uuid, state }, ...indented(content, 3));
  };
  const templates = [...new Set([...fleet.templates.map(({ name }) => name), ...clones.keys()])]
    .sort(byText)
    .map((name) => el('template', { name }, ...indented(clones.get(name)?.map(cloneXml) ?? [], 2)));
  return serialize(el('qq2clone', { version: 1, fleet: fleet.name }, ...indented(templates, 1)));
}

async function list(context: Context, what?: 'all' | 'xml'): Promise<number> {
  const template = what ? undefined : templateOf(context);
  const fleet = await fleetOf(context, template);
  const show = (all: readonly FoundClone[]): void => {
    if (what === 'xml') return print(asXml(fleet, all));
    const clones = template ? ofTemplate(context, fleet, template, all) : clonesOfTarget(all);
    const rows = clones.map(({ name, power, tag }) => [tag.template, String(tag.number), name, power]);
    const heading = ['TEMPLATE', 'NUMBER', 'NAME', 'STATE'];
    print(table([heading, ...rows].map((row) => row.slice(template ? 1 : 0))));
    for (const { name, power, tag } of all) {
      if (tag.number === stagingNumber && (template ?? tag.template) === tag.template)
        say(context, `An image of ${tag.template} is staged in ${name}, which is ${power}.`);
    }
  };
  const work = async (hosts: ConnectedFleet): Promise<void> => {
    const seen = await domainsNow(hosts);
    const ownerless = placedClones(seen, ownerlessFleet).flatMap(({ name, tag }) =>
      fleet.templates.some((one) => one.name === tag.template) ? name : [],
    );
    if (ownerless.length > 0)
      warn(`not listed, since they have no owner: ${listOf(ownerless)}; ${howToTakeOver}`);
    show(clonesIn(hosts, seen));
  };
  return connected(context, fleet, work, true);
}

export function addList(program: Command): void {
  program
    .command('list-templates')
    .description('list the names of the templates')
    .action(inContext(({ config }) => templateNames(config.TEMPLATE_DIR).forEach((name) => print(name))));
  program
    .command('list')
    .description("list a template's clones and their states")
    .addArgument(
      new Argument('[what]', 'those of every template, as a table or as XML').choices(['all', 'xml']),
    )
    .action(inContext(list));
}
