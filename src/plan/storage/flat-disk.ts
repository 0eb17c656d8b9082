// The one file on a host that holds all of a template's disk, as a push needs it.
import { describeSource, type Template } from '../../model/fleet.js';
import type { HostFacts } from '../facts.js';
import type { PlanPart } from '../parts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { basePath, lacksBase, planBases, planPools } from './bases.js';
import { storagePool } from './pools.js';
import { sourceOf } from './sources.js';

/** The file can be read, at `path`, once `part` has no task. */
export interface FlatDisk {
  readonly part: PlanPart;
  readonly host: string;
  readonly path: string;
}

/** The base if there is one, and else the source itself. Only a source with a backing chain is copied first. */
export function planFlatDisk(facts: HostFacts, template: Template): FlatDisk | Refusal {
  const at = (path: string, part: PlanPart = {}): FlatDisk => ({ part, host: facts.host.name, path });
  const [{ disks }, pool] = [sourceOf(facts, template), storagePool(facts)];
  if (isRefusal(disks)) return disks.cure ? at('', disks.cure) : disks;
  const [disk, second] = disks.parts.filter(({ slot }) => slot !== 'nvram');
  // Beside an XML file, the image is the first disk whatever else there is.
  if (!disk || (second && !template.xml))
    return refusal(
      'source',
      `${describeSource(template.source)} has several disks, and a containerDisk holds one`,
      'declare a template with image: { volume: PATH } and count: 0 for each, and push those',
    );
  const { path } = disk.from;
  if (!isRefusal(pool) && disk.use === 'copy' && !lacksBase(facts, pool, disk))
    return at(basePath(facts, pool, disk) ?? '');
  if (disks.busy) return disks.busy;
  if (!facts.volumes.get(path)?.file?.backing) return at(path, planPools(facts, disks.pools));
  if (disk.use !== 'copy')
    return refusal(
      'source',
      `${path} has a backing file`,
      'take `copy: false` out, so that qq2 makes a flat copy',
    );
  return isRefusal(pool) ? pool : at('', planBases(facts, template, pool, disks));
}
