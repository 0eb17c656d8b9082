// Hosts that nobody looked at, for plans that are made without one.
import { posix } from 'node:path';
import { groupBy } from '../../model/collections.js';
import { definitionInput, type Fleet, type HostSpec, type Inputs } from '../../model/fleet.js';
import { imageHardware, notableFields } from '../../model/hardware.js';
import { formatCidr, formatSpan } from '../../model/ipv4.js';
import { type BaseFile, baseName, hostName, ownedUuid, volumeName } from '../../model/names.js';
import type { Problem } from '../../model/plan.js';
import { type Network, type NetworkSpec, type Reservation, secretUuid } from '../../model/resources.js';
import type { Domain, HostState, Machine, Pool, State, Volume } from '../../model/state.js';
import type { Recipe, Task } from '../../model/steps.js';
import { definitionOf, type OwnedVolume } from '../../model/tag.js';
import { templatesByName } from '../../plan/facts.js';
import { planFleet } from '../../plan/plan.js';
import { providedBy } from '../../plan/resources/kind.js';

const noUuid = '00000000-0000-0000-0000-000000000000';

function simulatedPool(name: string, path: string, uuid = noUuid): Pool {
  return {
    name,
    uuid,
    path,
    directory: true,
    active: true,
    autostart: true,
    capacity: 0,
    available: 0,
    volumes: [],
  };
}

function emptyHost(
  { resources }: Fleet,
  { name, connection = '', storage = 'default' }: HostSpec,
  uri: string,
): HostState {
  // A pool that the file only names must be there already.
  const declared = resources.some((one) => one.kind === 'pool' && one.name === storage);
  const pools =
    declared || storage === 'default' || storage.startsWith('/')
      ? []
      : [simulatedPool(storage, `/${storage}`)];
  const session = /\/session(\?|$)/.test(connection);
  return {
    name,
    uri,
    session,
    simulated: true,
    domains: [],
    unreadable: [],
    pools,
    networks: [],
    secrets: [],
  };
}

export function emptyState(fleet: Fleet, uri: string): State {
  return { version: 1, hosts: fleet.hosts.map((host) => emptyHost(fleet, host, uri)) };
}

function simulatedClone(
  fleet: string,
  task: Task,
  recipe: Recipe,
  folder: string,
  source: Machine | undefined,
): Domain {
  const { name, template = '', number = 0 } = task;
  const volume = (role: 'overlay' | 'data', slot: string, size?: number): OwnedVolume => {
    return {
      role,
      slot,
      path: posix.join(folder, volumeName(name, role, slot)),
      pending: false,
      size,
      secret: recipe.secret,
    };
  };
  const overlays = recipe.parts.map(({ slot, id = '', use, from }) => {
    const path = use === 'copy' ? posix.join(folder, baseName(fleet, id, 'qcow2')) : from.path;
    return {
      ...volume('overlay', slot, recipe.diskSize),
      base: { path, id, format: 'qcow2', inPlace: use === 'in-place' },
    };
  });
  const volumes = [...overlays, ...[...recipe.disks].map(([disk, size]) => volume('data', disk, size))];
  const known = { ...source?.hardware, ...recipe.hardware };
  const disks = volumes.map(({ slot, path }) => ({ target: slot, path, format: 'qcow2', own: true }));
  const { protect, autostart } = recipe;
  const definition = definitionOf(recipe.origin);
  return {
    name,
    uuid: task.id,
    power: task.power?.after ?? 'off',
    persistent: true,
    autostart,
    machine: {
      hardware: { ...imageHardware, ...known },
      disks,
      macs: known.networks?.map((_, index) => `${task.id} ${index}`),
      backing: [],
    },
    unknown: notableFields({}).filter((field) => !(field in known)),
    tag: {
      fleet,
      fleetId: recipe.fleetId,
      template,
      number,
      uuid: task.id,
      phase: 'live',
      protect,
      spare: recipe.spare,
      definition,
      seed: recipe.seed?.digest,
      volumes,
      discard: [],
      hadTpm: false,
    },
  };
}

type Reservations = ReadonlyMap<string, readonly (Reservation & { readonly network: string })[]>;

function simulatedNetwork(spec: NetworkSpec, reservations: Reservations): Omit<Network, 'uuid'> {
  const { name, definition, from, ranges = [] } = spec;
  const shape =
    from && 'subnet' in from
      ? { mode: from.mode, domain: from.domain, gateways: [formatCidr(from.subnet)] }
      : { bridge: from?.bridge, gateways: from?.gateways ?? [] };
  return {
    name,
    definition,
    ...shape,
    active: true,
    autostart: true,
    ranges: ranges.map(formatSpan),
    reservations: reservations.get(name) ?? [],
  };
}

function simulatedResources(
  fleet: string,
  tasks: readonly Task[],
): Pick<HostState, 'networks' | 'secrets' | 'filters'> {
  const reserved = tasks.flatMap(({ id, steps, template = '', number = 0 }) =>
    steps
      .flatMap((step) => (step.op === 'reserve' ? step.addresses : []))
      .map(({ index, ...fixed }) => ({ ...fixed, mac: `${id} ${index}`, name: hostName(template, number) })),
  );
  const reservations = groupBy(reserved, ({ network }) => network);
  return {
    networks: providedBy(tasks, 'network').map((spec) => ({
      ...simulatedNetwork(spec, reservations),
      uuid: ownedUuid(fleet, 'network', spec.name, noUuid),
    })),
    secrets: providedBy(tasks, 'secret').map(({ name }) => ({
      name,
      uuid: secretUuid(fleet, name),
      fleet,
      definition: 'stored',
    })),
    filters: providedBy(tasks, 'filter').map(({ name, document: { definition, refs } }) => ({
      name,
      uuid: ownedUuid(fleet, 'filter', name, noUuid),
      definition,
      refs,
    })),
  };
}

function converged(fleet: Fleet, inputs: Inputs, host: HostState, tasks: readonly Task[]): HostState {
  const pools = [...host.pools];
  const domains: Domain[] = [];
  const files: Pick<Volume, 'path' | 'capacity'>[] = [];
  const folderOf = (pool: string): string => pools.find(({ name }) => name === pool)?.path ?? '/';
  const seal = (pool: string, id: string, content: BaseFile): void => {
    for (const file of [content, 'sealed-v1'] as const)
      files.push({ path: posix.join(folderOf(pool), baseName(fleet.name, id, file)) });
  };
  for (const task of tasks) {
    const [step] = task.steps;
    if (step?.op === 'provide' && step.resource.kind === 'pool') {
      const { name, path } = step.resource;
      pools.push(simulatedPool(name, posix.resolve('/', path), ownedUuid(fleet.name, 'pool', name, noUuid)));
    } else if (step?.op === 'seal') seal(step.pool, step.part.id ?? '', 'qcow2');
    else if (step?.op === 'parent') seal(step.recipe.pool, step.id, 'memory');
    else if (step?.op === 'clone') {
      const of = templatesByName(fleet).get(task.template ?? '');
      const input = of && definitionInput(inputs, of);
      const source = input?.kind === 'machine' ? input.machine : undefined;
      const clone = simulatedClone(fleet.name, task, step.recipe, folderOf(step.recipe.pool), source);
      const inEffect =
        clone.power === 'off' ? undefined : { ...clone.machine, definition: clone.tag?.definition };
      domains.push({ ...clone, inEffect });
      files.push(...(clone.tag?.volumes ?? []).map(({ path, size = 0 }) => ({ path, capacity: size })));
    }
  }
  const volumesIn = (folder: string): Volume[] =>
    files
      .filter(({ path }) => posix.dirname(path) === folder)
      .map((file) => ({ ...file, name: posix.basename(file.path) }));
  return {
    ...host,
    ...simulatedResources(fleet.name, tasks),
    domains,
    pools: pools.map((pool) => ({ ...pool, volumes: volumesIn(pool.path) })),
  };
}

/** The hosts of `fleet`, as they would be had `earlier` been applied to them, and what that would have refused. */
export function stateMatching(
  earlier: Fleet,
  inputs: Inputs,
  fleet: Fleet,
  uri: string,
): { state: State; problems: readonly Problem[] } {
  const before = emptyState(earlier, uri);
  const {
    changes,
    problems,
    upkeep = [],
  } = planFleet({ fleet: earlier, inputs, state: before, offline: true });
  const hosts = emptyState(fleet, uri).hosts.map((empty) => {
    const host = before.hosts.find(({ name }) => name === empty.name);
    if (!host) return empty;
    const made = converged(
      earlier,
      inputs,
      host,
      changes.filter((task) => task.host === host.name),
    );
    const step = upkeep.find((one) => one.host === host.name)?.step;
    return {
      ...made,
      record: step?.op === 'record' ? step.record : undefined,
      pools: [
        ...made.pools,
        ...empty.pools.filter(({ name }) => !made.pools.some((pool) => pool.name === name)),
      ],
    };
  });
  return { state: { version: 1, hosts }, problems };
}
