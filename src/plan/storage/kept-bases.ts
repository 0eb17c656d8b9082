// Bases that exist nowhere else: committed images, and full copies of a template's disks.
import { posix } from 'node:path';
import { Exit, Qq2Error } from '../../model/errors.js';
import { baseName, digest } from '../../model/names.js';
import { fingerprint } from '../../model/state.js';
import { formatBytes } from '../../model/units.js';
import { fileOwner } from '../../model/users.js';
import type { HostFacts } from '../facts.js';
import { merge, type PlanPart, task } from '../parts.js';
import { orFail } from '../refusal.js';
import { isMarked, isSealed } from './files.js';
import { addPools, sourcePool, storagePool } from './pools.js';

/** The copies are whole, at `bases`, once `part` has no task. */
export interface KeptCopies {
  readonly part: PlanPart;
  readonly host: string;
  readonly pool: string;
  /** Paths, by slot. */
  readonly bases: ReadonlyMap<string, string>;
}

/** The next thing that kept copies of these files need: first pools, then the copies. `files` is by slot. */
export function planKeptCopies(
  facts: HostFacts,
  template: string,
  files: ReadonlyMap<string, string>,
): KeptCopies {
  const storage = orFail(storagePool(facts));
  const pools = addPools(facts, [
    storage,
    ...[...files.values()].map((path) => orFail(sourcePool(facts, path))),
  ]);
  const bases = new Map<string, string>();
  const parts: PlanPart[] = [pools];
  for (const [slot, source] of pools.tasks.length > 0 ? [] : files) {
    const { file, allocation = 0 } = facts.volumes.get(source) ?? {};
    if (!file)
      throw new Qq2Error(Exit.source, `the disk ${source} is missing, or the daemon may not read it`);
    const mark = fingerprint(source, file);
    const name = baseName(fileOwner(facts.fleet), digest('kept', mark), slot === 'nvram' ? 'nvram' : 'qcow2');
    const path = posix.join(storage.path, name);
    bases.set(slot, path);
    if (isSealed(facts, path) && isMarked(facts, path, 'kept')) continue;
    const details = [
      { field: 'copy', after: source },
      ...(file.backing ? [] : [{ field: 'size', after: formatBytes(allocation) }]),
    ];
    const steps = [{ op: 'keep', source, fingerprint: mark, path } as const];
    parts.push(task(facts, { kind: 'base', name, template, action: 'create', details, steps }));
  }
  return { part: merge(parts), host: facts.host.name, pool: storage.name, bases };
}
