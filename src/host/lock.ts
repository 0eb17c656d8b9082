// One writer on a host for each fleet, or for a part of one. The lock is an ephemeral secret, because libvirt
// refuses a second secret with the same usage, and forgets it when the daemon ends. The holder keeps changing
// its description, and a waiter that sees no change for long enough, by its own clock, takes the lock over.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConnectionLost, hasCode, Remote, type SecretRef, unless } from '../libvirt-rpc/index.js';
import { Exit, messageOf, Qq2Error } from '../model/errors.js';
import { textOf } from '../model/xml.js';
import type { Host } from './host.js';
import { describeHolder, type Holder, isDead, readHolder, thisProcess } from './lock-holder.js';
import { parse } from './xml/parse.js';
import { secretRef, secretXml } from './xml/secret.js';

const renewEveryMs = 1000;
/** A holder that could not renew for this long stops, well before anyone may take over. */
const validForMs = 15_000;
const staleAfterMs = 20_000;
/** After a lapse, a waiter may be about to take over. The second renewal, a second later, would find that out. */
const renewalsToBeSure = 2;
const usagePrefix = 'qq2-lock:';

interface LockOptions {
  /** How long to wait for a holder that is alive. One that is silent is waited out in any case. */
  readonly timeoutMs?: number;
  /** Give up at once, unless the holder is known to be dead. */
  readonly impatient?: boolean;
  readonly signal?: AbortSignal;
  readonly onWait?: (holder: string) => void;
}

export class LockHeld extends Qq2Error {
  constructor(message: string) {
    super(Exit.refused, message);
  }
}

/** The names of the locks that somebody has, or had when they were killed. */
export async function locksOn({ virt }: Host): Promise<Set<string>> {
  const usages = (await virt.connectListAllSecrets()).map(({ usageId }) => usageId);
  return new Set(usages.flatMap((id) => (id.startsWith(usagePrefix) ? id.slice(usagePrefix.length) : [])));
}

export class Lock {
  private readonly virt: Remote;
  private readonly secret: SecretRef;
  private readonly holder = thisProcess();
  private renewals = 0;
  private renewedAt = 0;
  /** How often a renewal fell due while the last was still unanswered. */
  private unanswered = 0;
  /** The renewal that is under way waits behind calls that the daemon is still working on. */
  private crowded = false;
  /** How many renewals must succeed before calls are let through again. */
  private doubts = 0;
  private renewing: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;

  private constructor(
    private readonly host: Host,
    private readonly name: string,
  ) {
    // Past the queue of calls, in which a renewal could wait for minutes.
    this.virt = new Remote(host.client.first);
    this.secret = secretRef(randomUUID(), usagePrefix + name);
  }

  static async take(host: Host, name: string, options: LockOptions = {}): Promise<Lock> {
    const lock = new Lock(host, name);
    await lock.acquire(options);
    lock.timer = setInterval(() => lock.renew(), renewEveryMs).unref();
    return lock;
  }

  /** Undefined if somebody else has it. */
  static ifFree(host: Host, name: string, options: LockOptions = {}): Promise<Lock | undefined> {
    return Lock.take(host, name, options).catch((error: unknown) =>
      error instanceof LockHeld ? undefined : Promise.reject(error as Error),
    );
  }

  /** Runs `work` under a lock. */
  static async around<T>(host: Host, name: string, options: LockOptions, work: () => Promise<T>): Promise<T> {
    const lock = await Lock.take(host, name, options);
    return work().finally(() => lock.release());
  }

  /** If the lock may be another's by now, lets no further call reach the host. */
  check(): void {
    if (performance.now() - this.renewedAt <= validForMs) return;
    // A busy host is not a dead one. If it is dead after all, the connection's keepalive will find that out.
    if (this.crowded) {
      this.doubts = renewalsToBeSure;
      return this.host.client.hold(true);
    }
    // Either the host fell silent, or this process stood still.
    if (this.unanswered > 2)
      this.host.close(
        new ConnectionLost(
          `libvirt has not answered for ${validForMs / 1000} s, so the lock could not be renewed`,
        ),
      );
    this.lose(`it could not be renewed for ${validForMs / 1000} s`);
  }

  async release(): Promise<void> {
    clearInterval(this.timer);
    await this.renewing;
    if (this.doubts > 0) this.host.client.hold(false);
    // A lock that cannot be given back frees itself.
    await this.virt.secretUndefine(this.secret).catch(() => undefined);
  }

  private lose(why: string): void {
    clearInterval(this.timer);
    this.host.close(new Qq2Error(Exit.refused, `stopped, because the lock on ${this.name} was lost: ${why}`));
  }

  private async write(): Promise<void> {
    const began = performance.now();
    const description = JSON.stringify({ ...this.holder, renewals: this.renewals++ });
    await this.virt.secretDefineXML(secretXml(this.secret, description, { ephemeral: true }));
    this.renewedAt = began;
  }

  private renew(): void {
    this.unanswered = this.renewing ? this.unanswered + 1 : 0;
    // Not at the first tick, so that a process which stood still is not taken for one that had to wait.
    this.crowded ||= this.unanswered > 2 && this.host.client.first.crowded;
    this.check();
    this.renewing ??= this.renewOnce()
      .catch((error: unknown) => {
        // A connection that has ended stops the work by itself, and is what the user must be told of.
        if (error instanceof ConnectionLost) this.host.close(error);
        else this.lose(hasCode(error, 'noSecret') ? 'someone removed it' : messageOf(error));
      })
      .finally(() => (this.renewing = undefined));
  }

  private async renewOnce(): Promise<void> {
    // Looked up first, because writing would quietly bring back a lock that was taken away.
    await this.virt.secretGetXMLDesc(this.secret);
    await this.write();
    // If it is the write that waited, it may have done just that, and the check fails.
    this.crowded = false;
    this.check();
    if (this.doubts > 0 && --this.doubts === 0) this.host.client.hold(false);
  }

  private async current(): Promise<{ secret: SecretRef; text: string; holder: Partial<Holder> } | undefined> {
    const secret = await unless(
      this.virt.secretLookupByUsage(this.secret.usageType, this.secret.usageId),
      'noSecret',
    );
    const xml = secret && (await unless(this.virt.secretGetXMLDesc(secret), 'noSecret'));
    if (!secret || !xml) return undefined;
    const text = textOf(parse(xml), 'description') ?? '';
    return { secret, text, holder: readHolder(text) };
  }

  private async acquire({ timeoutMs = 0, impatient, signal, onWait }: LockOptions): Promise<void> {
    const began = performance.now();
    let watched: { uuid: string; text: string; at: number } | undefined;
    for (let refusals = 0; ;) {
      signal?.throwIfAborted();
      const held = await this.current();
      if (!held) {
        try {
          return await this.write();
        } catch (error) {
          // libvirt has no code of its own for a usage that someone took a moment earlier.
          if (!hasCode(error, 'internalError') || ++refusals > 20) throw error;
          continue;
        }
      }
      const { secret, text, holder } = held;
      const now = performance.now();
      const alive = watched !== undefined && (watched.uuid !== secret.uuid || watched.text !== text);
      if (isDead(holder) || (watched && !alive && now - watched.at > staleAfterMs)) {
        await unless(this.virt.secretUndefine(secret), 'noSecret');
        continue;
      }
      if (impatient || (alive && now - began >= timeoutMs)) {
        const where = `${this.name} on ${this.host.target.uri}`;
        throw new LockHeld(
          `${where} is locked by ${describeHolder(holder)}; try again later, or ${timeoutMs > 0 ? 'raise' : 'pass'} --lock-timeout`,
        );
      }
      if (watched?.uuid !== secret.uuid) onWait?.(describeHolder(holder));
      if (!watched || alive) watched = { uuid: secret.uuid, text, at: now };
      await sleep(100, undefined, { signal }).catch(() => undefined);
    }
  }
}
