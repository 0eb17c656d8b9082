import { setTimeout as sleep } from 'node:timers/promises';
import { type DomainRef, reachPort } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { Ready } from '../../model/fleet.js';
import { type Forward, unforwarded } from '../../model/ports.js';
import { formatDuration } from '../../model/units.js';
import { stateOf } from '../domains/power.js';
import type { Host } from '../host.js';
import { type Signs, signsOf, whyNoAddress } from './addresses.js';
import { knockThrough } from './forwards.js';

async function lackingBehind(
  host: Host,
  domain: DomainRef,
  forward: Forward,
  mayRefuse: boolean,
  briefly: boolean,
): Promise<string | undefined> {
  const answer = await knockThrough(host, domain, forward, briefly);
  if (answer === 'spoke' || answer === 'taken' || (answer === 'closed' && mayRefuse)) return undefined;
  const silent =
    'its network is not up, so it may not have booted; `qq2 console` and `qq2 screenshot` show it';
  const why = answer === 'closed' ? 'connection refused' : answer === 'silent' ? silent : answer.failure;
  return `port ${forward.guest}, forwarded from ${forward.host}, does not answer: ${why}`;
}

/** What the guest still lacks. */
async function lacking(
  host: Host,
  domain: DomainRef,
  signs: Signs,
  { on, port }: Ready,
  briefly = false,
): Promise<string | undefined> {
  const { agent, addresses, forwards } = signs;
  if (signs.isUnfinishedFork)
    return 'it is a fork that has no identity of its own yet; `qq2 apply` gives it one';
  if (on === 'agent' && agent !== 'connected') {
    return agent === 'absent'
      ? 'it has no channel for a guest agent'
      : 'its guest agent has not connected; is qemu-guest-agent in the image?';
  }
  if (port === undefined && (on === 'agent' || addresses.length > 0)) return undefined;
  // A guest that refuses a connection has an address.
  const forward = forwards.find(({ guest }) => guest === (port ?? guest));
  if (forward) return lackingBehind(host, domain, forward, port === undefined, briefly);
  if (port !== undefined && signs.interfaces === 0)
    throw new Qq2Error(Exit.libvirt, `it will not become ready: ${unforwarded(port)}, and restart the clone`);

  const reachable = addresses.filter(({ isolated }) => !isolated).map(({ address }) => address);
  if (port === undefined || reachable.length === 0) return `it has no address: ${whyNoAddress(signs)}`;
  const failures = await Promise.all(reachable.map((address) => reachPort(host.target, address, port)));
  return failures.includes(undefined)
    ? undefined
    : `port ${port} of ${reachable[0]} does not answer: ${failures[0]}`;
}

/** What a running guest shows of itself, if it is ready at this moment. */
export async function signsIfReady(host: Host, domain: DomainRef, ready?: Ready): Promise<Signs | undefined> {
  const signs = await signsOf(host, domain);
  return (ready ? await lacking(host, domain, signs, ready) : signs.isUnfinishedFork) ? undefined : signs;
}

/** Resolves once the guest is ready, and else says what was seen last. */
export async function waitUntilReady(
  host: Host,
  domain: DomainRef,
  ready: Ready,
  signal?: AbortSignal,
): Promise<Signs> {
  const began = performance.now();
  for (;;) {
    const state = await stateOf(host, domain);
    if (state === 'off' || state === 'crashed')
      throw new Qq2Error(Exit.libvirt, `the guest is ${state}, so it will not become ready`);
    const waited = performance.now() - began;
    const signs = await signsOf(host, domain, waited > ready.timeoutMs);
    // A fork has its address within moments, and a knock that came just before that must not hold up the next.
    const briefly = waited < Math.min(3000, ready.timeoutMs);
    const lack =
      state === 'running' || state === 'idle'
        ? await lacking(host, domain, signs, ready, briefly)
        : `it is ${state}`;
    if (lack === undefined) return signs;
    if (waited > ready.timeoutMs)
      throw new Qq2Error(Exit.libvirt, `not ready after ${formatDuration(ready.timeoutMs)}: ${lack}`);
    // A restored guest is ready at once, and one that boots takes a while.
    await sleep(Math.min(50 + waited / 10, 500), undefined, { signal });
  }
}
