// What a host has and the fleet no longer wants.
import { groupBy } from '../model/collections.js';
import { describeSource, type Settings } from '../model/fleet.js';
import { stagingNumber } from '../model/names.js';
import { type Power, unseenFiles } from '../model/state.js';
import { collectBases } from './bases.js';
import { amendTask, notice, type Obstacle, refuse } from './draft.js';
import { cloneKey } from './leftovers.js';
import type { Pass } from './pass.js';
import { needResource, withdrawResources } from './resources/provide.js';
import { isProtected, planRemoval, planSweep } from './remove.js';
import type { Selection } from './selection.js';
import { isObstacle, type SourceView } from './sources.js';
import type { UsablePool } from './storage.js';

/** Says once for a template what its source hides, unless a clone was refused for it. */
function noteSources(pass: Pass): void {
  for (const { name: template, source } of pass.fleet.templates) {
    const { disks } = pass.sources.get(template) as SourceView;
    const obstacle = isObstacle(disks) ? disks : disks.busy;
    if (obstacle && !pass.starting.has(obstacle.pool ?? '') && !pass.problems.some(({ message }) => message === obstacle.message)) {
      notice(pass, { template }, 'unknown', `${obstacle.message} (no change needs it now)`);
    } else if (!isObstacle(disks) && disks.assumed) {
      notice(
        pass,
        { template },
        'unknown',
        `${describeSource(source)} cannot be seen from here, so its content is unknown`,
      );
    }
  }
}

function retireClones(pass: Pass, selection: Selection, destroy: boolean): void {
  const declared = new Map<string, Settings>();
  for (const { name, clones } of pass.fleet.templates) {
    for (const { number, settings } of clones) declared.set(cloneKey(name, number), settings);
  }
  const goes = ({ template, number }: { template: string; number: number }, power?: Power): boolean => {
    const key = cloneKey(template, number);
    const wanted = declared.has(key) || (number === stagingNumber && pass.sources.has(template));
    if ((wanted && !destroy) || !selection.target(template, number, power)) return false;
    return declared.get(key)?.protect ? (refuse(pass, { template, number }, isProtected) ?? false) : true;
  };

  for (const [key, [clone]] of pass.clones) {
    if (!goes(clone.tag, clone.power)) continue;
    const why = pass.sources.has(clone.tag.template) ? 'beyond the count' : 'template no longer declared';
    planRemoval(pass, clone, destroy ? 'the fleet is destroyed' : why, declared.get(key)?.shutdown);
  }
  for (const leftover of pass.leftovers.values()) if (goes(leftover)) planSweep(pass, leftover);
}

/** A plan cannot tell what a disk outside every pool is backed by, so whatever deletes a disk looks first. */
export function guardDeletions(pass: Pass): void {
  const unseen = pass.departures.files.size > 0 ? unseenFiles(pass.view.state) : [];
  if (unseen.length === 0) return;
  for (const [task, files] of groupBy(pass.departures.files, ([, id]) => id)) {
    amendTask(pass, task, ({ steps }) => ({
      steps: [{ op: 'probe', unseen, paths: files.map(([path]) => path) }, ...steps],
    }));
  }
}

export function planRetirements(pass: Pass, selection: Selection, destroy: boolean): void {
  retireClones(pass, selection, destroy);
  guardDeletions(pass);
  if (selection.partial) return;
  if (!destroy) noteSources(pass);
  const sources = destroy ? [] : [...pass.sources.values()];
const pools = destroy ? [] : [pass.storage, ...sources.flatMap<UsablePool | Obstacle>(({ disks }) => (isObstacle(disks) ? disks : disks.pools))];
// One host has all that the file declares, and each of several only what its clones need.
for (const { kind, name } of destroy || pass.fleet.hosts.length > 1 ? [] : pass.fleet.resources) needResource(pass, kind, name);
withdrawResources(pass, ['filter', 'network', 'secret']);
if (pass.unmounted.size > 0) return;
collectBases(pass, pass.storage, sources, pass.departures, destroy);
// Any pool could be the one of a source that is out of sight.
if (pools.some(isObstacle)) return;
for (const { name } of pools as UsablePool[]) if (!pass.needed.has(`pool ${name}`)) pass.needed.set(`pool ${name}`, []);
withdrawResources(pass, ['pool']);
}
