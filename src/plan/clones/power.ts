import type { Ready, Shutdown, WantedPower } from '../../model/fleet.js';
import { isActive, type Power } from '../../model/power.js';
import type { PowerStep, Step } from '../../model/steps.js';

/** The state that a clone ends in. `any` keeps what there is, and across a restart the nearest to it. */
export function finalPower(now: Power, wanted: WantedPower, restart: boolean): Power {
  if (wanted !== 'any') return wanted === 'running' && now === 'idle' && !restart ? now : wanted;
  if (!restart || now === 'paused' || now === 'saved' || now === 'off') return now;
  return now === 'in-shutdown' ? 'off' : 'running';
}

/** Shuts a guest down properly, which a paused or saved one can do only once it runs again. */
export function toOff(now: Power, shutdown: Shutdown): PowerStep[] {
  const stop = { op: 'stop', shutdown } as const;
  switch (now) {
    case 'off':
      return [];
    case 'crashed':
      return [{ op: 'kill' }];
    case 'saved':
      return [{ op: 'start' }, stop];
    case 'paused':
    case 'pmsuspended':
      return [{ op: 'resume' }, stop];
    case 'running':
    case 'idle':
    case 'in-shutdown':
      return [stop];
  }
}

/** Whether the way from one state to another leads through `off`. */
export function passesOff(now: Power, end: Power): boolean {
  return now !== end && (end === 'off' || now === 'crashed' || now === 'in-shutdown');
}

/** The steps to a state in which the guest has its memory, from one that need not pass through `off`. */
export function toLive(now: Power, end: Power, ready?: Ready): PowerStep[] {
  if (now === end) return [];
  if (now === 'paused' && end === 'saved') return [{ op: 'save' }];
  const asleep = now === 'pmsuspended' || now === 'paused';
  return [
    ...(isActive(now) ? [] : [{ op: 'start' } as const]),
    ...(asleep ? [{ op: 'resume' } as const] : []),
    ...(ready ? [{ op: 'wait', ready } as const] : []),
    ...(end === 'paused' ? [{ op: 'suspend' } as const] : end === 'saved' ? [{ op: 'save' } as const] : []),
  ];
}

/** For a `PowerChange`: whether these steps may end in a power cut for disks that stay. */
export function mayForce(steps: readonly Step[]): true | undefined {
  return steps.some((step) => step.op === 'stop' && step.shutdown.force) || undefined;
}
