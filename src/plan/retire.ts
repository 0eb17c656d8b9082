// What a host has and the fleet no longer wants.
import { groupBy } from '../model/collections.js';
import { describeSource, type Settings, type Template } from '../model/fleet.js';
import { stagingNumber } from '../model/names.js';
import { type Power, unseenFiles } from '../model/state.js';
import { collectBases } from './bases.js';
import { amendTask, cloneTaskId, notice, type Obstacle, refuse } from './draft.js';
import { cloneKey } from './leftovers.js';
import type { Pass } from './pass.js';
import { needResource, withdrawResources } from './resources/provide.js';
import { isProtected, planRemoval, planSweep } from './remove.js';
import { isObstacle, type SourceView } from './sources.js';
import type { UsablePool } from './storage.js';
import type { Spread } from './template.js';

/** The templates whose sources matter on a host. Of several hosts, that is only those with clones there. */
function templatesOn(pass: Pass): readonly Template[] {
  const { fleet, clones, tasks } = pass;
  if (fleet.hosts.length === 1) return fleet.templates;
  const staying = [...clones.values()].flatMap(([clone]) =>
    tasks.get(cloneTaskId(pass, clone.tag))?.action === 'remove' ? [] : clone.tag,
  );
  const here = new Set(
    [...staying, ...[...tasks.values()].filter(({ action }) => action !== 'remove')].map(
      ({ template }) => template,
    ),
  );
  return fleet.templates.filter(({ name }) => here.has(name));
}

/** Says once for a template what its source hides, unless a clone was refused for it. */
function noteSources(pass: Pass): void {
  for (const { name: template, source } of templatesOn(pass)) {
    const { disks } = pass.sources.get(template) as SourceView;
    const obstacle = isObstacle(disks) ? disks : disks.busy;
    if (
      obstacle &&
      !pass.starting.has(obstacle.pool ?? '') &&
      !pass.problems.some(({ message }) => message === obstacle.message)
    ) {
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

function retireClones(pass: Pass, { selection, inTransit }: Spread, destroy: boolean): void {
  const declared = new Map<string, Settings>();
  for (const { name, clones } of pass.fleet.templates) {
    for (const { number, settings } of clones) declared.set(cloneKey(name, number), settings);
  }
  const isHalfRemoved = (key: string): boolean => pass.clones.get(key)?.[0].tag.phase === 'removing';
  const goes = ({ template, number }: { template: string; number: number }, power?: Power): boolean => {
    const key = cloneKey(template, number);
    const wanted =
      declared.has(key) || (number === stagingNumber && pass.sources.has(template) && !isHalfRemoved(key));
    if ((wanted && !destroy) || inTransit.has(key) || !selection.target(template, number, power))
      return false;
    return declared.get(key)?.protect ? (refuse(pass, { template, number }, isProtected) ?? false) : true;
  };

  for (const [key, [clone]] of pass.clones) {
    if (!goes(clone.tag, clone.power)) continue;
    const unwanted = pass.sources.has(clone.tag.template)
      ? 'beyond the count'
      : 'template no longer declared';
    const why = isHalfRemoved(key) ? 'its removal was interrupted' : unwanted;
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

export function planRetirements(pass: Pass, spread: Spread, destroy: boolean): void {
  retireClones(pass, spread, destroy);
  guardDeletions(pass);
  if (spread.selection.partial || pass.unsettled.size > 0) return;
  // A drained host is to end as it would after the fleet's destruction, but for what cannot leave it.
  const leaving = destroy || pass.host.drain === true;
  if (!leaving) noteSources(pass);
  const sources = leaving ? [] : templatesOn(pass).map(({ name }) => pass.sources.get(name) as SourceView);
  const pools = leaving
    ? []
    : [
        pass.storage,
        ...sources.flatMap<UsablePool | Obstacle>(({ disks }) => (isObstacle(disks) ? disks : disks.pools)),
      ];
  // One host has all that the file declares, and each of several only what its clones need.
  for (const { kind, name } of destroy || pass.fleet.hosts.length > 1 ? [] : pass.fleet.resources)
    needResource(pass, kind, name);
  withdrawResources(pass, ['filter', 'network', 'secret']);
  if (pass.unmounted.size > 0) return;
  collectBases(pass, pass.storage, sources, pass.departures, leaving);
  // Any pool could be the one of a source that is out of sight.
  if (pools.some(isObstacle)) return;
  for (const { name } of pools as UsablePool[])
    if (!pass.needed.has(`pool ${name}`)) pass.needed.set(`pool ${name}`, []);
  withdrawResources(pass, ['pool']);
}
