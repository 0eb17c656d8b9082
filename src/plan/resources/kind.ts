import type { Detail } from '../../model/plan.js';
import type { Declared, Found, Resource, ResourceKind } from '../../model/resources.js';
import type { Domain } from '../../model/state.js';
import type { Obstacle } from '../draft.js';
import type { Pass } from '../pass.js';

/** What it takes to make or mend a resource. */
export interface Provision {
  readonly resource: Resource;
  readonly details: readonly Detail[];
  readonly reason?: string;
  /** The names of resources of its own kind that must come first. */
  readonly after?: readonly string[];
}

/** Something that uses a resource, and the task after which it no longer does, if there is one. */
export interface Use {
  readonly name: string;
  readonly until?: string;
}

/** What the planner has to know about one kind of resource. Ownership and order are the same for all. */
export interface Kind<K extends ResourceKind, F extends Found> {
  found(pass: Pass): readonly F[];
  /** Undefined when it is as declared. `found` is the fleet's own. */
  assess(
    pass: Pass,
    declared: Declared & { kind: K },
    found: F | undefined,
  ): Provision | Obstacle | undefined;
  uses(pass: Pass, found: F): readonly Use[];
}

/** The domains whose interfaces match. A clone's use ends with its removal, or with new interfaces while it is off. */
export function interfaceUses(
  pass: Pass,
  matches: (nic: Domain['machine']['hardware']['networks'][number]) => boolean,
): Use[] {
  const tasks = new Map([...pass.tasks.values()].map((task) => [task.uuid, task]));
  return pass.view.state.domains.flatMap(({ name, uuid, machine, inEffect }) => {
    const [defined, running] = [machine, inEffect].map((one) => one?.hardware.networks.some(matches));
    if (!defined && !running) return [];
    const task = tasks.get(uuid);
    const steps = task?.steps ?? [];
    const redefined =
      !defined ||
      steps.some((step) => step.op === 'update' && (step.update.hardware.networks ?? step.update.origin));
    const stopped = !running || steps.some(({ op }) => op === 'stop' || op === 'kill');
    return {
      name,
      until: pass.departures.domains.get(uuid) ?? (redefined && stopped ? task?.id : undefined),
    };
  });
}
