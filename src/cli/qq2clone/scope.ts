// Which clones a command is about: their fleet, their template, and a set.
import { existsSync } from 'node:fs';
import { readInputs } from '../../apply/inputs.js';
import { survey } from '../../apply/survey.js';
import { loadFleet } from '../../fleet/load.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type Fleet, soleHost } from '../../model/fleet.js';
import { qq2cloneFleet, stagingNumber } from '../../model/names.js';
import type { Change } from '../../model/plan.js';
import { inSet, parseSet } from '../../model/sets.js';
import type { Clone } from '../../model/state.js';
import { listOf, quote } from '../../model/text.js';
import { fleetFile } from '../options.js';
import { changeLines } from '../render/describe.js';
import { assertDone, attempt, type Decide, type Site } from '../site.js';
import { noTemplate } from './config.js';
import { type Context, ownFleet, warn } from './context.js';
import { noSuchTemplate, templateNames } from './templates.js';

export function templateOf({ flags, config }: Context): string {
  const template = flags.template ?? config.TEMPLATE;
  if (template !== noTemplate) return template;
  throw new Qq2Error(
    Exit.source,
    'no template is named; pass -t, or set one with `qq2clone config edit TEMPLATE`',
  );
}

/** The fleet that --fleet names, with no templates if its file is not at hand, or else qq2clone's own. */
export async function fleetOf(context: Context, template?: string): Promise<Fleet> {
  const { flags, config } = context;
  const { fleet: name, fleetFile: given } = flags;
  if ((name ?? qq2cloneFleet) === qq2cloneFleet && given === undefined) {
    const names = templateNames(config.TEMPLATE_DIR);
    return ownFleet(context, template === undefined ? names : names.filter((one) => one === template));
  }
  const file = fleetFile({ file: given });
  const fleet = given !== undefined || existsSync(file) ? await loadFleet(file) : undefined;
  if (fleet && fleet.name === (name ?? fleet.name)) return fleet;
  if (given !== undefined) throw new Qq2Error(Exit.badInput, `${file} declares ${fleet?.name}, not ${name}`);
  return { name: name ?? '', file: '', hosts: [{ name: soleHost }], templates: [], resources: [] };
}

/** A template's clones, without its staging guest. They can be managed also when the template is gone. */
export function ofTemplate<C extends Pick<Clone, 'tag'>>(
  { config }: Context,
  fleet: Fleet,
  template: string,
  all: readonly C[],
): C[] {
  const clones = all.filter(({ tag }) => tag.template === template);
  if (clones.length > 0 || fleet.templates.some(({ name }) => name === template))
    return clones.filter(({ tag }) => tag.number !== stagingNumber);
  if (fleet.name === qq2cloneFleet) throw noSuchTemplate(template, templateNames(config.TEMPLATE_DIR));
  throw new Qq2Error(Exit.source, `the fleet ${quote(fleet.name)} has no template ${quote(template)}`);
}

/** Reads a set at once, so that a malformed one needs no host, and returns what picks its clones. */
export function picker(text: string): <C extends Pick<Clone, 'tag' | 'power'>>(clones: readonly C[]) => C[] {
  const set = parseSet(text);
  return (clones) => {
    const picked = clones.filter(({ tag, power }) => inSet(set, tag.number, power));
    if (picked.length > 0) return picked;
    throw new Qq2Error(Exit.badInput, `the set ${quote(text)} holds no clone; \`qq2clone list\` shows them`);
  };
}

export function noneApplies(command: string, clones: readonly Pick<Clone, 'power'>[]): Qq2Error {
  const states = listOf([...new Set(clones.map(({ power }) => power))], 'or');
  return new Qq2Error(Exit.badInput, `${command} applies to no clone of the set: each is ${states}`);
}

async function warnOfApply({ fleet, hosts }: Site, done: readonly Change[]): Promise<void> {
  if (!fleet.file)
    return warn(`the next \`qq2 apply\` of ${fleet.name} may undo this; --fleet-file lets qq2clone tell`);
  const { work } = await survey(hosts, { fleet, inputs: await readInputs(fleet) });
  const touched = new Set(done.map(({ id }) => id));
  for (const { who, what } of changeLines({ changes: work.changes.filter(({ id }) => touched.has(id)) }))
    warn(`the next \`qq2 apply\` will undo this: ${who}: ${what}`);
}

/** Changes clones. `asDeclared` is the fleet before the command's flags changed its storage. */
export async function changeClones(site: Site, decide: Decide, asDeclared = site.fleet): Promise<Change[]> {
  const result = await attempt(site, async (request, signal) => {
    const work = await decide(request, signal);
    // The planner's advice is for users of fleet files.
    const problems = work.problems.map((problem) => ({
      ...problem,
      message: problem.message.replace('start the clone afresh with --replace', 'remove the clone'),
    }));
    return { ...work, problems };
  });
  const ids = new Set(result.outcomes.flatMap(({ change, status }) => (status === 'done' ? change : [])));
  const done = result.plan.changes.filter(({ id, kind }) => kind === 'clone' && ids.has(id));
  if (done.length > 0 && asDeclared.name !== qq2cloneFleet)
    await warnOfApply({ ...site, fleet: asDeclared }, done);
  assertDone(result);
  return done;
}
