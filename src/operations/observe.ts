// Reading a fleet's hosts.
import type { Host } from '../host/host.js';
import { type Interest, observeHost } from '../host/observe/host.js';
import { observeRoutes } from '../host/observe/host-routes.js';
import { ConnectionLost } from '../libvirt-rpc/index.js';
import { definitionInput, type Fleet, imageDisk, type Inputs, settingsOf } from '../model/fleet.js';
import { cloneName } from '../model/names.js';
import { resourceKey, type Secret } from '../model/resources.js';
import { filesOf, type HostState, type State } from '../model/state.js';
import { domainsSeenBy } from '../model/users.js';
import type { ExecutablePlan } from '../plan/assemble.js';
import { factsOn, type HostFacts, type PlanRequest } from '../plan/facts.js';
import { planFleet } from '../plan/plan.js';
import { isRefusal } from '../plan/refusal.js';
import { mayStartNetwork } from '../plan/resources/overlaps.js';
import { storagePool } from '../plan/storage/pools.js';
import { withBuilds } from './builds.js';
import { type ConnectedFleet, leaveOut } from './connect.js';
import { withContentsRead } from './contents.js';
import { readInputs } from './inputs.js';
import { stalePools } from './stale-pools.js';

export function interestOf(fleet: Fleet, inputs: Inputs): Interest {
  const sources = fleet.templates.flatMap((template) => {
    const [{ source }, input] = [template, definitionInput(inputs, template)];
    const files = input?.kind === 'machine' ? filesOf(input).filter((file) => file !== imageDisk) : [];
    return [
      ...files,
      ...(source.kind === 'domain' ? [source.domain] : source.kind === 'volume' ? [source.volume] : []),
    ];
  });
  const declared = fleet.templates.flatMap(({ name, clones }) =>
    clones.map(({ number }) => cloneName(fleet.name, name, number)),
  );
  const hardware = fleet.templates.flatMap((template) =>
    [...settingsOf(template)].map((one) => one.hardware),
  );
  const nics = hardware.flatMap(({ networks = [] }) => networks);
  return {
    fleet: fleet.name,
    sources: new Set(sources),
    declared,
    cpus: hardware.some(({ cpu }) => cpu),
    forks: fleet.templates.some(({ forks }) => forks),
    bridges:
      nics.some(({ type }) => type === 'bridge') ||
      [...inputs.values()].some((input) => input.kind === 'document' && input.hostBridge),
  };
}

/** A state is for passing on, and must not help anyone to guess a key. So it says only whether a key has changed. */
function withSecretsCompared(state: HostState, { name: fleet }: Fleet, inputs: Inputs): HostState {
  const secrets = state.secrets.map(({ verifier, ...secret }): Secret => {
    const value = inputs.get(resourceKey({ kind: 'secret', name: secret.name }));
    const changed =
      secret.fleet === fleet && verifier && value?.kind === 'secret' && !value.matches(verifier);
    return changed ? { ...secret, changed } : secret;
  });
  return { ...state, secrets };
}

/** Over ssh they cost a login, which a plan pays only if it may start a network. */
function needsRoutes({ target }: Host, facts: HostFacts, everything = false): boolean {
  if (target.session) return false;
  const declares = facts.fleet.resources.some(({ kind }) => kind === 'network');
  return (declares && (everything || target.transport === 'unix')) || mayStartNetwork(facts);
}

/** Reads as much of the hosts as planning the fleet takes. One that is lost meanwhile is left out. */
export async function observeFleet(
  connected: ConnectedFleet,
  inputs: Inputs,
  depth: Pick<Interest, 'everything' | 'refresh'> = {},
): Promise<State> {
  const { fleet } = connected;
  const interest = { ...interestOf(fleet, inputs), ...depth };
  const read = async (host: Host): Promise<HostState | []> => {
    try {
      const seen = withSecretsCompared(await observeHost(host, interest), fleet, inputs);
      const state = { ...seen, domains: domainsSeenBy(fleet, seen.session, seen.domains) };
      const request = { fleet, inputs, state: { version: 1, hosts: [state] } } as const;
      const facts = factsOn(request, host.name);
      const [read, routes] = await Promise.all([
        withContentsRead(host, facts),
        needsRoutes(host, facts, depth.everything) ? observeRoutes(host) : undefined,
      ]);
      return routes ? { ...read, routes } : read;
    } catch (error) {
      if (!(error instanceof ConnectionLost) || fleet.hosts.length === 1) throw error;
      leaveOut(connected, { name: host.name, uri: host.target.uri, reason: error.message });
      return [];
    }
  };
  const hosts = (await Promise.all(connected.hosts.map(read))).flat();
  const unreachable = fleet.hosts
    .filter(({ name }) => !hosts.some((host) => host.name === name))
    .map(({ name }) => connected.unreachable.get(name) ?? { name, uri: '', reason: 'it cannot be reached' });
  return { version: 1, hosts, unreachable };
}

/** All that the hosts have, in a form that a plan can be made for later. */
export async function observe(connected: ConnectedFleet): Promise<State> {
  const inputs = await readInputs(connected.fleet);
  return observeFleet(connected, inputs, { everything: true, refresh: true });
}

function poolsToRefresh(fleet: Fleet, inputs: Inputs, { hosts }: State): string[] {
  const { sources } = interestOf(fleet, inputs);
  return hosts.flatMap((host) => stalePools(fleet, host, sources));
}

/** Only a refresh shows who may enter the storage folder now. */
export async function observeForCheckup(connected: ConnectedFleet, inputs: Inputs): Promise<State> {
  const { fleet } = connected;
  const state = await observeFleet(connected, inputs);
  const storage = state.hosts.flatMap(({ name, pools }) => {
    const used = storagePool(factsOn({ fleet, inputs, state }, name));
    return pools.flatMap((pool) => (!isRefusal(used) && used.name === pool.name ? pool.uuid : []));
  });
  const refresh = [...poolsToRefresh(fleet, inputs, state), ...storage];
  return observeFleet(connected, inputs, { everything: true, refresh });
}

/**
 * For a plan that is only shown. libvirt's list of a pool's files is as old as its last refresh, which takes
 * time. An apply always asks for one, and this only when files seem to be missing or moved, or are to be deleted.
 */
export async function observeAndPlan(
  connected: ConnectedFleet,
  request: Omit<PlanRequest, 'fleet' | 'state'>,
  // These options are about files in anybody's pools, and the plan must see all that apply would.
  refresh: Interest['refresh'] = request.options?.removeOrphans || (request.options?.acceptDisk && true),
): Promise<{ state: State; inputs: Inputs; plan: ExecutablePlan }> {
  const { fleet } = connected;
  const state = await observeFleet(connected, request.inputs, { refresh });
  const pinned = await withBuilds({ ...request, fleet, state });
  const [{ inputs }, plan] = [pinned, planFleet(pinned)];
  const doubtful = plan.problems.some(({ kind }) => ['source', 'broken', 'unavailable'].includes(kind));
  // virsh makes an external snapshot's files without a word to their pool.
  const moved = state.hosts.some(({ domains }) => domains.some((one) => one.snapshotFiles ?? one.staleTag));
  const deleting = plan.changes.some(({ action, loss }) => loss ?? action === 'remove');
  const returning = plan.changes.some(({ steps }) => steps.some((step) => step.op === 'clone' && step.found));
  if (refresh || !(doubtful || moved || deleting || returning)) return { state, inputs, plan };
  // A clone that comes back may have had its data moved into anybody's pool.
  return observeAndPlan(connected, request, returning || poolsToRefresh(fleet, request.inputs, state));
}
