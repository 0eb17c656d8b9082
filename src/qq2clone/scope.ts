// Which clones a command is about: their fleet, their template, and a set.
import { existsSync } from 'node:fs';
import { fleetFile } from '../cli/options.js';
import { changeLines } from '../cli/render/describe.js';
import { loadFleet } from '../fleet/load.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { type Fleet, soleHost } from '../model/fleet.js';
import { qq2cloneFleet } from '../model/names.js';
import type { ApplyResult } from '../model/outcome.js';
import type { Change } from '../model/plan.js';
import { isTargeted, parseSet } from '../model/sets.js';
import { quote } from '../model/text.js';
import type { RunOptions } from '../operations/apply.js';
import { type Choose, undoneByApply } from '../operations/clones/commands.js';
import { clonesOfTarget, type FoundClone } from '../operations/clones/find.js';
import { assertDone } from '../operations/command.js';
import type { ConnectedFleet } from '../operations/connect.js';
import { noTemplate } from './config.js';
import { changing, type Context, ownFleet, warn } from './context.js';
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
export function ofTemplate(
  { config }: Context,
  fleet: Fleet,
  template: string,
  all: readonly FoundClone[],
): FoundClone[] {
  const clones = all.filter((clone) => clone.template === template);
  if (clones.length > 0 || fleet.templates.some(({ name }) => name === template))
    return clonesOfTarget(clones);
  if (fleet.name === qq2cloneFleet) throw noSuchTemplate(template, templateNames(config.TEMPLATE_DIR));
  throw new Qq2Error(Exit.source, `the fleet ${quote(fleet.name)} has no template ${quote(template)}`);
}

/** What a command on a set of clones is about. The set is read at once, so that a malformed one needs no host. */
export async function scopeOf(
  context: Context,
  text: string,
): Promise<{ fleet: Fleet; template: string; choose: Choose }> {
  const [set, template] = [parseSet(text), templateOf(context)];
  const fleet = await fleetOf(context, template);
  const choose: Choose = (all) => {
    const chosen = ofTemplate(context, fleet, template, all).filter((clone) =>
      isTargeted({ text, template, set }, clone, clone.power),
    );
    if (!fleet.file && fleet.name !== qq2cloneFleet && chosen.some(({ tag }) => tag.fleetId))
      throw new Qq2Error(
        Exit.refused,
        `the fleet ${fleet.name} has an id, and its name alone may mean another project's; name its file with --fleet-file`,
      );
    if (chosen.length > 0) return chosen;
    throw new Qq2Error(Exit.badInput, `the set ${quote(text)} holds no clone; \`qq2clone list\` shows them`);
  };
  return { fleet, template, choose };
}

async function warnOfApply(hosts: ConnectedFleet, done: readonly Change[]): Promise<void> {
  const { name, file } = hosts.fleet;
  if (!file) return warn(`the next \`qq2 apply\` of ${name} may undo this; --fleet-file lets qq2clone tell`);
  for (const { who, what } of changeLines({ changes: await undoneByApply(hosts, done) }))
    warn(`the next \`qq2 apply\` will undo this: ${who}: ${what}`);
}

/** Runs an operation on clones, and returns its changes. `asDeclared` is the fleet before flags changed its storage. */
export async function changeClones(
  context: Context,
  hosts: ConnectedFleet,
  operation: (run: RunOptions) => Promise<ApplyResult>,
  asDeclared = hosts.fleet,
): Promise<Change[]> {
  const result = await changing(context, operation);
  const ids = new Set(result.outcomes.flatMap(({ change, status }) => (status === 'done' ? change : [])));
  const done = result.plan.changes.filter(({ id, kind }) => kind === 'clone' && ids.has(id));
  if (done.length > 0 && asDeclared.name !== qq2cloneFleet)
    await warnOfApply({ ...hosts, fleet: asDeclared }, done);
  assertDone(result);
  return done;
}
