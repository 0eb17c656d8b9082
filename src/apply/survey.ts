// Connecting to a fleet's hosts, observing them, and planning against what was seen.
import { explain } from '../host/failures.js';
import { type ConnectOptions, Host } from '../host/host.js';
import { type Interest, observeHost } from '../host/observe.js';
import { type Fleet, type Inputs, settingsOf } from '../model/fleet.js';
import { cloneName } from '../model/names.js';
import type { Work } from '../model/plan.js';
import { filesOf, type HostState, type State } from '../model/state.js';
import type { PlanRequest } from '../plan/draft.js';
import { planWork } from '../plan/plan.js';

/** Runs `work` with the fleet's hosts connected, and gives whatever it throws an exit code. */
export async function withHosts<T>(
  fleet: Pick<Fleet, 'hosts'>,
  options: ConnectOptions,
  work: (hosts: readonly Host[]) => Promise<T>,
): Promise<T> {
  const hosts = await Promise.all(fleet.hosts.map((spec) => Host.connect(spec, options)));
  try {
    return await work(hosts);
  } catch (error) {
    throw explain(error);
  } finally {
    for (const host of hosts) host.close();
  }
}

function interestOf(fleet: Fleet, inputs: Inputs): Interest {
  const sources = fleet.templates.flatMap(({ name, source }) => {
    const input = inputs.get(name);
    if (input?.kind === 'machine') return filesOf(input);
    return source.kind === 'domain' ? [source.domain] : source.kind === 'volume' ? [source.volume] : [];
  });
  const declared = fleet.templates.flatMap(({ name, clones }) =>
    clones.map(({ number }) => cloneName(fleet.name, name, number)),
  );
  const nics = fleet.templates.flatMap((template) => [...settingsOf(template)].flatMap(({ hardware }) => hardware.networks ?? []));
return { fleet: fleet.name, sources: new Set(sources), declared, bridges: nics.some(({ type }) => type === 'bridge') };
}

export async function observeFleet(
  hosts: readonly Host[],
  fleet: Fleet,
  inputs: Inputs,
  depth: Pick<Interest, 'everything' | 'refresh'> = {},
): Promise<State> {
  const interest = { ...interestOf(fleet, inputs), ...depth };
  const states = await Promise.all(hosts.map((host) => observeHost(host, interest)));
// A whole state is for passing on, and must not help anyone to guess a key.
const withoutVerifiers = (state: HostState): HostState => ({ ...state, secrets: state.secrets.map(({ verifier, ...secret }) => secret) });
return { version: 1, hosts: depth.everything ? states.map(withoutVerifiers) : states };
}

export interface Survey {
  readonly state: State;
  readonly work: Work;
}

/**
 * Observes and plans. libvirt's list of a pool's files is as old as its last refresh, so one is asked
 * for before any change is made, and otherwise only when a file seems to be missing.
 */
export async function survey(
  hosts: readonly Host[],
  request: Omit<PlanRequest, 'state'>,
  refresh = false,
): Promise<Survey> {
  const state = await observeFleet(hosts, request.fleet, request.inputs, { refresh });
  const work = planWork({ ...request, state });
  const doubtful = work.problems.some(({ kind }) => ['source', 'broken', 'unavailable'].includes(kind));
  return doubtful && !refresh ? survey(hosts, request, true) : { state, work };
}
