import { setTimeout as sleep } from 'node:timers/promises';
import { type DomainRef, reachPort } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { Ready } from '../../model/fleet.js';
import { formatDuration } from '../../model/units.js';
import { stateOf } from '../domains/power.js';
import type { Host } from '../host.js';
import { type Signs, signsOf, whyNoAddress } from './addresses.js';

/** What the guest still lacks. */
async function lacking(host: Host, signs: Signs, { on, port }: Ready): Promise<string | undefined> {
  const { agent, addresses } = signs;
  if (on === 'agent' && agent !== 'connected') {
    return agent === 'absent'
      ? 'it has no channel for a guest agent'
      : 'its guest agent has not connected; is qemu-guest-agent in the image?';
  }
  if (on === 'agent' && port === undefined) return undefined;
  if (addresses.length === 0) return `it has no address: ${whyNoAddress(signs)}`;
  if (port === undefined) return undefined;

  const reachable = addresses.filter(({ isolated }) => !isolated).map(({ address }) => address);
  if (reachable.length === 0) return 'it is on a user-mode network, where no port can be reached';
  const failures = await Promise.all(reachable.map((address) => reachPort(host.target, address, port)));
  return failures.includes(undefined)
    ? undefined
    : `port ${port} of ${reachable[0]} does not answer: ${failures[0]}`;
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
    const signs = await signsOf(host, domain);
    const lack =
      state === 'running' || state === 'idle' ? await lacking(host, signs, ready) : `it is ${state}`;
    if (lack === undefined) return signs;
    const waited = performance.now() - began;
    if (waited > ready.timeoutMs)
      throw new Qq2Error(Exit.libvirt, `not ready after ${formatDuration(ready.timeoutMs)}: ${lack}`);
    // A restored guest is ready at once, and one that boots takes a while.
    await sleep(Math.min(50 + waited / 10, 500), undefined, { signal });
  }
}
