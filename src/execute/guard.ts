// Keeps a task and the callers of `qq2 claim` out of each other's way.
import { lockName, standingNow } from '../host/domains/claims.js';
import type { CloneRef } from '../host/domains/clone.js';
import { Superseded } from '../host/failures.js';
import type { Host } from '../host/host.js';
import { Lock } from '../host/lock.js';
import { describeClaim, isHeld } from '../model/claims.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { isWipe } from '../model/plan.js';
import type { Standing, Task } from '../model/steps.js';

/** `isNeeded` says whether other tasks count on this one. */
function assertStillDue(task: Task, planned: Standing, now: Standing, isNeeded: boolean): void {
  const yields =
    task.action === 'update' ? !isNeeded && !task.loss : task.action === 'replace' && isWipe(task);
  const { claim } = now;
  const isSameClaim = claim?.id === planned.claim?.id;
  if (isHeld(claim) && !(isSameClaim && isHeld(planned.claim))) {
    if (yields) throw new Superseded('left alone, since it has been claimed');
    throw new Qq2Error(Exit.refused, `since the plan, it has been ${describeClaim(claim)}; plan again`);
  }
  if (yields && !(isSameClaim && now.instance === planned.instance && now.active === planned.active))
    throw new Superseded('left alone, since another run has seen to it');
}

/** The locks of one task's clone, on each host that the task works on. */
export class CloneGuard {
  private readonly locks = new Map<Host, Lock>();
  private entered = false;

  constructor(
    private readonly task: Task,
    private readonly clone: CloneRef,
    private readonly hosts: readonly [own: Host, ...others: Host[]],
    private readonly isNeeded: boolean,
  ) {}

  /** The first time, waits for the clone and checks that the task is still due. */
  async beforeStep(signal?: AbortSignal): Promise<void> {
    const { task, clone, hosts, locks } = this;
    if (!this.entered) {
      for (const host of hosts.filter((one) => !locks.has(one)))
        locks.set(host, await Lock.take(host, lockName(clone), { timeoutMs: Infinity, signal }));
      const { standing } = task;
      const now = typeof standing === 'object' && (await standingNow(hosts[0], clone));
      if (now) assertStillDue(task, standing, now, this.isNeeded);
      this.entered = true;
    }
    for (const lock of locks.values()) lock.check();
  }

  async leave(): Promise<void> {
    await Promise.all([...this.locks.values()].map((lock) => lock.release()));
  }
}
