import type { Task } from '../../model/steps.js';
import { type Doubt, lossMs } from './good-fleet.js';

/** Nothing shows that a file on a host is still being copied, but that its size or time has moved lately. */
export class HostSources {
  /** By path: the id that a source last had, and since when. */
  private readonly seen = new Map<string, { readonly id?: string; readonly since: number }>();

  /** Why no clone may be replaced onto the sources of these tasks yet. */
  doubtAbout(tasks: readonly Task[]): Doubt | undefined {
    const now = performance.now();
    const parts = tasks.flatMap(({ steps }) =>
      steps.flatMap((step) => (step.op === 'replace' ? step.recipe.parts : [])),
    );
    const waits = parts
      .filter(({ from, use }) => from.kind === 'host' && use !== 'sealed')
      .map(({ from: { path }, id }) => {
        const last = this.seen.get(path);
        const since = last && last.id === id ? last.since : now;
        this.seen.set(path, { id, since });
        return {
          message: `${path} must first stand still for ${lossMs / 1000} s`,
          waitMs: since + lossMs - now,
        };
      });
    return waits.find(({ waitMs }) => waitMs > 0);
  }
}
