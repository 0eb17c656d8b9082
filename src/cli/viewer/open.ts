// A window on a guest's display, which outlives this program.
import { spawn } from 'node:child_process';
import { closeSync, fstatSync, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { Domain } from '../../model/state.js';
import { formatDuration } from '../../model/units.js';
import type { FoundClone } from '../../operations/clones/find.js';
import { failureOf, isInstalled } from '../programs.js';
import { type Invocation, invocationOf, type Viewer } from './invocation.js';

export type { Viewer };

/** A viewer does not say that it has connected. One that is still there after this long is taken to have. */
const settleMs = 1000;
const retryMs = 250;

/** The preferred viewer, or else the other, if either is installed. */
export function installedViewer(preferred: Viewer = 'virt-viewer'): Viewer | undefined {
  return ([preferred, 'virt-viewer', 'spicy'] as const).find(isInstalled);
}

/** Says how the viewer failed, if it did so at once. Its messages go to a file, since a pipe would end with us. */
async function launch({ name, program, args, input, lifeline }: Invocation): Promise<string | undefined> {
  const folder = mkdtempSync(join(tmpdir(), 'qq2-'));
  const log = openSync(join(folder, 'log'), 'w+');
  rmSync(folder, { recursive: true });
  const settled = new AbortController();
  try {
    const child = spawn(program, args, {
      detached: true,
      stdio: [input ? 'pipe' : 'ignore', 'ignore', log, lifeline],
    });
    // A viewer that has not read its input has failed, and says why.
    child.stdin?.on('error', () => undefined).end(input);
    child.unref();
    const failure = await Promise.race([failureOf(child), sleep(settleMs, undefined, settled)]);
    const said = Buffer.alloc(Math.min(fstatSync(log).size, 4096));
    readSync(log, said, { position: 0 });
    const last = said.toString().trim().split('\n').at(-1);
    return failure && `${name} ${failure}${last ? `: ${last}` : ''}`;
  } finally {
    settled.abort();
    closeSync(log);
  }
}

async function openViewer(
  guest: FoundClone,
  viewer: Viewer,
  types: readonly string[],
  timeoutMs: number,
): Promise<void> {
  // Kept between tries, since it may have cost a login.
  let invocation: Invocation | undefined;
  try {
    for (const deadline = performance.now() + timeoutMs; ; await sleep(retryMs)) {
      invocation ??= await invocationOf(guest, viewer, types);
      const failure = invocation ? await launch(invocation) : 'it is not running with a display';
      if (!failure) return;
      if (performance.now() < deadline) continue;
      const message = `no connection to the display of ${guest.name} within ${formatDuration(timeoutMs)}: ${failure}`;
      throw new Qq2Error(Exit.viewerTimeout, message);
    }
  } finally {
    invocation?.lifeline?.destroy();
  }
}

/** Opens a viewer on each guest's first display of one of these types, trying until the time is up. */
export async function openViewers(
  guests: readonly FoundClone[],
  viewer: Viewer,
  types: readonly string[],
  timeoutMs: number,
): Promise<void> {
  const opened = await Promise.allSettled(guests.map((guest) => openViewer(guest, viewer, types, timeoutMs)));
  for (const one of opened) if (one.status === 'rejected') throw one.reason;
}

/** The types of the displays that a guest has now, or will have when it starts. */
export function displaysOf({ machine, inEffect = machine }: Pick<Domain, 'machine' | 'inEffect'>): string[] {
  return inEffect.hardware.graphics.split('+');
}
