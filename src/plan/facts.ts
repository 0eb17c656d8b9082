// What the planner is given. It only reads these, so a question about them can be `remembered`.
import { posix } from 'node:path';
import { cached, groupBy, remembered } from '../model/collections.js';
import { Exit, Qq2Error } from '../model/errors.js';
import type { Fleet, HostSpec, Inputs } from '../model/fleet.js';
import { parseBaseName, qq2cloneFleet } from '../model/names.js';
import { type Change, planOptionNames, type PlanOptions } from '../model/plan.js';
import { type Declared, resourceKey, type ResourceKind } from '../model/resources.js';
import { qq2Command, command } from '../model/shell.js';
import { type Domain, filesOf, type HostState, type State, type Volume } from '../model/state.js';
import { type Erasure, parentMemoryOf, pathsOf } from '../model/tag.js';

export interface PlanRequest {
  readonly fleet: Fleet;
  readonly inputs: Inputs;
  readonly state: State;
  readonly options?: PlanOptions;
  /** The state was not read from a live host, so an input that is absent is unknown and no error. */
  readonly offline?: boolean;
  /** Plan the clones that stay so that they lose nothing, and say what that holds back. */
  readonly keepData?: boolean;
  /** Plan these clones alone. Unlike a target, this can name a staging guest. */
  readonly only?: { readonly template: string; readonly numbers: ReadonlySet<number> };
  /** In a later round of an apply: the state that its first plan was made for, and the changes made since. */
  readonly earlier?: { readonly state: State; readonly changes: readonly Change[] };
  /** How to overwrite the disks of the clones that are removed. */
  readonly erase?: Erasure;
}

/** A request, narrowed to one host whose state is indexed. */
export interface HostFacts extends Omit<PlanRequest, 'state'> {
  readonly host: HostSpec;
  readonly state: HostState;
  /** By name. */
  readonly domains: ReadonlyMap<string, Domain>;
  /** By path. */
  readonly volumes: ReadonlyMap<string, Volume>;
  /** By path: the domains that have the file attached, or claim it in their tag. */
  readonly users: ReadonlyMap<string, readonly Domain[]>;
  /** By path: the files that are backed by the file. */
  readonly dependents: ReadonlyMap<string, ReadonlySet<string>>;
  /** Every path by which pools show a file, the given one first. */
  readonly spellings: (path: string) => readonly string[];
}

/** Through a symbolic link two pools can show one folder. What gives that away is the very same base in both. */
function spellingsOn({ pools }: HostState): HostFacts['spellings'] {
  const bases = pools.flatMap(({ volumes }) =>
    volumes.filter(({ name, file }) => file && parseBaseName(name)),
  );
  const twins = new Map<string, Set<string>>();
  for (const same of groupBy(
    bases,
    ({ name, file }) => `${name} ${file?.modified} ${file?.changed}`,
  ).values()) {
    const folders = same.map(({ path }) => posix.dirname(path));
    for (const folder of same.length > 1 ? folders : [])
      twins.set(folder, new Set([folder, ...(twins.get(folder) ?? []), ...folders]));
  }
  return (path) => {
    const folders = twins.size > 0 ? twins.get(posix.dirname(path)) : undefined;
    return folders ? [...folders].map((folder) => posix.join(folder, posix.basename(path))) : [path];
  };
}

export const indexHost = remembered((state: HostState): Omit<HostFacts, 'host' | 'fleet' | 'inputs'> => {
  const volumes = new Map(state.pools.flatMap((pool) => pool.volumes).map((volume) => [volume.path, volume]));
  const users = new Map<string, Domain[]>();
  const dependents = new Map<string, Set<string>>();
  const spellings = spellingsOn(state);
  const backs = (base: string, path: string): void => {
    for (const one of spellings(base)) cached(dependents, one, () => new Set()).add(path);
  };
  for (const domain of state.domains) {
    const { tag } = domain;
    const files = [...filesOf(domain), ...(tag ? pathsOf(tag) : [])];
    for (const { base, path, borrowed } of tag?.volumes ?? []) {
      // Only a pool can tell what a borrowed file is on.
      if (base && borrowed) files.push(base.path);
      else if (base) backs(base.path, path);
    }
    if (tag?.fork?.memory && tag.parent) files.push(parentMemoryOf(tag));
    for (const path of new Set(files.flatMap(spellings))) cached(users, path, () => []).push(domain);
  }
  for (const { file, path } of volumes.values()) if (file?.backing) backs(file.backing, path);
  const domains = new Map(state.domains.map((domain) => [domain.name, domain]));
  return { state, domains, volumes, users, dependents, spellings };
});

export const factsOn = remembered((request: PlanRequest, name: string): HostFacts => {
  const host = request.fleet.hosts.find((one) => one.name === name);
  const state = request.state.hosts.find((one) => one.name === name);
  if (!host || !state) throw new Qq2Error(Exit.badInput, `the state has no host "${name}"; observe it again`);
  return { ...request, host, ...indexHost(state) };
});

export const templatesByName = remembered(
  (fleet: Fleet) => new Map(fleet.templates.map((template) => [template.name, template])),
);

const resourcesByKey = remembered(
  (fleet: Fleet) => new Map(fleet.resources.map((one) => [resourceKey(one), one])),
);

export function declaredResource(
  { fleet }: HostFacts,
  kind: ResourceKind,
  name: string,
): Declared | undefined {
  return resourcesByKey(fleet).get(resourceKey({ kind, name }));
}

/** Whether the user has said, with --accept-disk, to take this file as it is. */
export const isAccepted = ({ options }: HostFacts, path: string): boolean =>
  options?.acceptDisk?.includes(path) ?? false;

/** The apply that does what this plan is for, and `more`. */
export function applyAgain({ fleet, options = {} }: HostFacts, more: PlanOptions): string {
  const flags = planOptionNames.flatMap((name) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    const values = new Set([options[name], more[name]].flat().filter((value) => !!value));
    return [...values].flatMap((value) => (typeof value === 'string' ? [flag, value] : flag));
  });
  return qq2Command(fleet, 'apply', ...flags);
}

/** The command that accepts these files, beside those that this one has. */
export function acceptCommand(facts: HostFacts, ...paths: readonly string[]): string {
  if (facts.fleet.name !== qq2cloneFleet) return applyAgain(facts, { acceptDisk: paths });
  const all = new Set([...(facts.options?.acceptDisk ?? []), ...paths]);
  return command('qq2clone', 'check', ...[...all].flatMap((path) => ['--accept-disk', path]));
}

export const howToAccept = (facts: HostFacts, path: string): string =>
  `take it as it is with ${acceptCommand(facts, path)}`;

/** Whether a guest would read the same from both disks, if they have been compared. */
export const haveSameContent = (facts: HostFacts, disk: string, other: string): boolean | undefined =>
  comparisonsOf(facts, disk).find((one) => one.other === other)?.same;

export const comparisonsOf = remembered(
  ({ state }: HostFacts, disk: string) => state.compared?.filter((one) => one.disk === disk) ?? [],
);
