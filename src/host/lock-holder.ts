import { readFileSync, readlinkSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { errnoOf } from '../model/errors.js';

/** Who holds a lock. It is stored as JSON in the lock, so fields may be added but never changed. */
export interface Holder {
  readonly user: string;
  readonly machine: string;
  readonly pid: number;
  /** By the holder's clock, and so only ever shown. */
  readonly since: string;
  /** Equal for two processes only when they see the same process ids. */
  readonly pidSpace?: string;
  /** Tells the holder from a later process that has its id. */
  readonly started?: string;
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const pidSpace = (): string | undefined =>
  attempt(
    () =>
      `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()} ${readlinkSync('/proc/self/ns/pid')}`,
  );

function processFacts(pid: number): { state?: string; started?: string } | undefined {
  const stat = attempt(() => readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields && { state: fields[0], started: fields[19] };
}

export function thisProcess(): Holder {
  const { pid } = process;
  const user = attempt(() => userInfo().username) ?? `uid ${process.getuid?.()}`;
  const since = new Date().toISOString().replace(/\.\d+/, '');
  return { user, machine: hostname(), pid, since, pidSpace: pidSpace(), started: processFacts(pid)?.started };
}

export function readHolder(text: string): Partial<Holder> {
  return attempt(() => ({ ...(JSON.parse(text) as Partial<Holder>) })) ?? {};
}

/** True only when this machine can see that the holder is gone. */
export function isDead({ pid, pidSpace: space, started }: Partial<Holder>): boolean {
  if (typeof pid !== 'number' || pid <= 0 || space === undefined || space !== pidSpace()) return false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errnoOf(error) === 'ESRCH') return true;
  }
  const now = processFacts(pid);
  return now !== undefined && (now.state === 'Z' || now.started !== started);
}

export function describeHolder({ user, machine, pid, since }: Partial<Holder>): string {
  return user ? `${user} on ${machine} (process ${pid}, since ${since})` : 'an unknown holder';
}
