// A saved plan is never executed as it stands. The fleet is planned again under the lock, and runs only
// if it is the same, so a plan file can neither go stale unnoticed nor smuggle a step in.
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { relative, resolve } from 'node:path';
import { readJson } from '../fleet/json-file.js';
import { Exit, messageOf, Qq2Error } from '../model/errors.js';
import { type Change, type Notice, type Plan, planJson } from '../model/plan.js';
import type { ExecutablePlan } from '../plan/assemble.js';

export interface SavedPlan extends Plan {
  /** How the plan was asked for. A plan that `--format json` printed has none. */
  readonly saved?: {
    readonly file: string;
    readonly absoluteFile: string;
    /** The URI that was given with -c. */
    readonly connection?: string;
  };
}

export async function savePlan(path: string, plan: Plan, file: string, overridden: boolean): Promise<void> {
  if (resolve(path) === resolve(file))
    throw new Qq2Error(Exit.badInput, `--out would overwrite the fleet file ${file}`);
  const connection = overridden ? plan.hosts[0]?.uri : undefined;
  const saved: SavedPlan = {
    ...plan,
    saved: { file: relative('.', file), absoluteFile: resolve(file), connection },
  };
  await writeFile(path, `${planJson(saved)}\n`, { mode: 0o600 }).catch((error: unknown) => {
    throw new Qq2Error(Exit.fileAccess, `cannot write ${path}: ${messageOf(error)}`, { cause: error });
  });
}

export function readSavedPlan(path: string): Promise<SavedPlan> {
  const texts = (list: unknown): boolean =>
    list === undefined || (Array.isArray(list) && list.every((one) => typeof one === 'string'));
  return readJson(
    path,
    'a plan that `qq2 plan --out` wrote',
    ({ fleet, hosts, changes, options, saved }: SavedPlan) =>
      texts([fleet, ...hosts.flatMap(({ name, uri }) => [name, uri])]) &&
      changes.every(({ id, name, details }) => texts([id, name, ...details.map(({ field }) => field)])) &&
      [
        options.target,
        options.replace,
        options.restart,
        options.discardSaved,
        options.acceptDisk,
        options.forgetHost,
        saved && [saved.file, saved.absoluteFile, saved.connection ?? ''],
      ].every(texts),
  );
}

/** The fleet file that a plan was made from: where it was, or else the same place in this checkout. */
export function fleetFileOf({ saved }: SavedPlan): string | undefined {
  return saved && (existsSync(saved.absoluteFile) ? saved.absoluteFile : saved.file);
}

/** The same for every way to one daemon, such as its read-only socket. */
function daemonOf(uri: string): string {
  const url = URL.parse(uri);
  return url ? [url.host, url.pathname, url.searchParams.get('socket')?.replace(/-ro$/, '')].join() : uri;
}

/** What a change does, without the sizes that move while guests run. */
function essence({ action, uuid, details, power, loss, claim }: Change): Map<string, string> {
  const arrow = (before?: string, after?: string): string =>
    [before, after].filter((one) => one !== undefined).join(' → ');
  const manner = `${power?.restart ? ' with a restart' : ''}${power?.force ? ' by force' : ''}`;
  return new Map([
    ['the action', `${action}${loss ? ', deleting data' : ''}`],
    ['the domain', uuid ?? 'a new one'],
    ['the claim', claim?.id ?? 'none'],
    ['power', power ? arrow(power.before, power.after) + manner : 'unchanged'],
    ...details
      .filter(({ field }) => field !== 'size')
      .map(({ field, before, after }) => [field, arrow(before, after)] as const),
  ]);
}

function differences(saved: Plan, fresh: Plan): string[] {
  const found: string[] = [];
  if (saved.fleet !== fresh.fleet) return [`it is for the fleet ${saved.fleet}, not ${fresh.fleet}`];
  for (const name of new Set([...saved.hosts, ...fresh.hosts].map((host) => host.name))) {
    const [was = 'no host', is = 'no host'] = [saved, fresh].map(
      ({ hosts }) => hosts.find((host) => host.name === name)?.uri,
    );
    if (daemonOf(was) !== daemonOf(is)) found.push(`it was made for ${was}, not ${is}`);
  }
  const label = ({ kind, name }: Change): string => (kind === 'clone' ? name : `${kind} ${name}`);
  const planned = new Map(saved.changes.map((change) => [change.id, change]));
  for (const change of fresh.changes) {
    const earlier = planned.get(change.id);
    planned.delete(change.id);
    if (!earlier) {
      found.push(`${label(change)}: a change that was not planned is now due (${change.action})`);
      continue;
    }
    const [was, is] = [essence(earlier), essence(change)];
    const field = [...was.keys(), ...is.keys()].find((key) => was.get(key) !== is.get(key));
    if (field)
      found.push(
        `${label(change)}: ${field} was "${was.get(field) ?? 'unchanged'}", and is now "${is.get(field) ?? 'unchanged'}"`,
      );
  }
  for (const change of planned.values()) {
    const problem = fresh.problems.find(
      ({ template, number }) => template === change.template && number === change.number,
    );
    found.push(
      `${label(change)}: ${problem?.message ?? `the planned change is no longer due (${change.action})`}`,
    );
  }
  return found;
}

const moreToCome: Notice = {
  host: '',
  kind: 'unknown',
  message:
    'more may be due once these changes are made, and a saved plan runs only these; plan again afterwards',
};

/** Returns the fresh plan if it is the saved one, and else throws with what has changed. */
export function asSaved(saved: Plan, fresh: ExecutablePlan): ExecutablePlan {
  const found = differences(saved, fresh);
  if (found.length === 0) {
    const more = fresh.revealsMore && fresh.changes.length > 0 ? [moreToCome] : [];
    return { ...fresh, notices: [...fresh.notices, ...more], revealsMore: false };
  }
  const shown = found.length > 10 ? [...found.slice(0, 9), `and ${found.length - 9} more`] : found;
  const heading =
    'the plan is stale, so nothing was changed; plan again. The host or the files have changed since:';
  throw new Qq2Error(Exit.refused, [heading, ...shown].join('\n  '));
}
