// The bases that clones are built on.
import { posix } from 'node:path';
import { remembered } from '../../model/collections.js';
import { describeSource, type Template } from '../../model/fleet.js';
import { baseIdsOf, baseName, digest, parseBaseName } from '../../model/names.js';
import type { SourcePart, StepOf } from '../../model/steps.js';
import type { BaseRef } from '../../model/tag.js';
import { formatBytes } from '../../model/units.js';
import { type HostFacts, isAccepted } from '../facts.js';
import { merge, type NewTask, type PlanPart, task, unsettled } from '../parts.js';
import type { Refusal } from '../refusal.js';
import { planResource } from '../resources/provide.js';
import { isHalfMade, isMarked, isSealed, wasModified } from './files.js';
import { addPools, type UsablePool } from './pools.js';
import type { SourceDisks } from './sources.js';

type Copied = Pick<SourcePart, 'id' | 'slot'>;

/** The places for the copy of a part. A base that was written to keeps its name, and the next gets another. */
export function basePathsOf({ fleet }: HostFacts, pool: UsablePool, { id, slot }: Copied): string[] {
  const file = slot === 'nvram' ? 'nvram' : 'qcow2';
  return (id ? baseIdsOf(id) : []).map((one) => posix.join(pool.path, baseName(fleet.name, one, file)));
}

/** Where the copy of a part is, or will be. */
export const basePath = remembered((facts: HostFacts, pool: UsablePool, part: Copied): string | undefined => {
  const paths = basePathsOf(facts, pool, part).filter((path) => !wasModified(facts, path));
  return paths.find((path) => facts.volumes.has(path)) ?? paths[0];
});

/** The part, with the id that its base has in this pool. */
export function inPool(facts: HostFacts, pool: UsablePool, part: SourcePart): SourcePart {
  const baseId = parseBaseName(posix.basename(basePath(facts, pool, part) ?? ''))?.id;
  return part.use === 'copy' && baseId !== part.id ? { ...part, baseId } : part;
}

/** The base that an overlay on this file has, if the file is one of qq2's. */
export function sealedBase(facts: HostFacts, path: string): BaseRef | undefined {
  const name = posix.basename(path);
  const id = isMarked(facts, path, 'kept') ? digest('base', name) : parseBaseName(name)?.id;
  return id === undefined ? undefined : { path, format: 'qcow2', id, inPlace: false };
}

/** Whether a part is to be copied, and the pool has no whole copy of it yet. */
export const lacksBase = (facts: HostFacts, pool: UsablePool, part: SourcePart): boolean =>
  part.use === 'copy' && !isSealed(facts, basePath(facts, pool, part));

/** Of a base that is not sealed. Clones are built on sealed bases only, so one that backs something was whole. */
export const hasLostMarker = (facts: HostFacts, path: string): boolean =>
  facts.volumes.has(path) && facts.dependents.has(path) && !isHalfMade(facts, path);

/** Why these disks cannot back new clones now. */
export function unsealable(
  facts: HostFacts,
  pool: UsablePool,
  { parts, busy }: SourceDisks,
): Refusal | undefined {
  return parts.some((part) => part.use !== 'copy' || lacksBase(facts, pool, part)) ? busy : undefined;
}

/** Makes those of these pools that the host lacks, declared or not. */
export function planPools(facts: HostFacts, pools: readonly UsablePool[]): PlanPart {
  return merge([addPools(facts, pools), ...pools.map(({ name }) => planResource(facts, 'pool', name))]);
}

/** Makes the base at `path` from one that a host of the fleet has, which may be this host. */
export function planFetch(
  facts: HostFacts,
  template: string,
  pool: UsablePool,
  path: string,
  source: Pick<StepOf<'fetch'>, 'from' | 'base' | 'kept' | 'trusted'>,
): PlanPart {
  const name = posix.basename(path);
  const details = [
    { field: 'copy', after: source.from === facts.host.name ? source.base.path : `from ${source.from}` },
  ];
  const steps = [{ op: 'fetch', ...source, pool: pool.name, id: parseBaseName(name)?.id ?? '' } as const];
  return task(
    facts,
    { kind: 'base', name, template, action: 'create', details, steps },
    planPools(facts, [pool]),
  );
}

/** Copies a build from the base that has it, which stays until then. Its publisher may have moved on. */
function planCopyOfBuild(
  facts: HostFacts,
  { name: template }: Template,
  pool: UsablePool,
  path: string,
  held: { readonly host: string; readonly path: string },
): PlanPart {
  const id = parseBaseName(posix.basename(path))?.id ?? '';
  const base = { path: held.path, format: 'qcow2', id, inPlace: false };
  const copy = planFetch(facts, template, pool, path, { from: held.host, base, kept: false, trusted: false });
  return merge([copy, unsettled({ host: { name: held.host } })]);
}

/** Makes whatever of a template's bases is missing, and the pools that it takes. */
export function planBases(
  facts: HostFacts,
  template: Template,
  pool: UsablePool,
  disks: SourceDisks,
): PlanPart {
  const pools = planPools(facts, [pool, ...disks.pools]);
  const seal = (part: SourcePart): PlanPart => {
    const { from } = part;
    // An image that cannot be seen is taken to be on the host.
    const kind = disks.assumed && part === disks.parts[0] ? template.source.kind : from.kind;
    const way = kind === 'file' ? 'upload' : kind === 'url' || kind === 'oci' ? 'download' : 'copy';
    const path = basePath(facts, pool, part) ?? '';
    const trusted = hasLostMarker(facts, path);
    const input = facts.inputs.get(template.name);
    const held = from.kind !== 'host' && input?.kind === 'download' ? input.held : undefined;
    if (held && !trusted) return planCopyOfBuild(facts, template, pool, path, held);
    const bytes = from.kind === 'file' ? from.image.size : facts.volumes.get(from.path)?.allocation;
    const details = [
      { field: way, after: way === 'copy' ? from.path : describeSource(template.source) },
      ...(bytes === undefined ? [] : [{ field: 'size', after: formatBytes(bytes) }]),
    ];
    const fields: NewTask = {
      kind: 'base',
      name: path ? posix.basename(path) : from.path,
      template: template.name,
      action: trusted ? 'update' : 'create',
      reason: trusted ? 'its marker is missing' : undefined,
      details: trusted ? [] : details,
      steps: [{ op: 'seal', pool: pool.name, part: inPool(facts, pool, part), trusted }],
    };
    return task(facts, fields, pools);
  };
  const lacking = disks.parts.filter((part) => lacksBase(facts, pool, part));
  return merge([pools, ...lacking.map(seal), planVouching(facts, template, disks.parts)]);
}

/** Records that the user accepts the template's committed images, though they were modified. */
export function planVouching(facts: HostFacts, template: Template, parts: readonly SourcePart[]): PlanPart {
  const accepted = parts.filter(({ from: { path } }) => isAccepted(facts, path) && wasModified(facts, path));
  return merge(
    accepted.map(({ from: { path } }) =>
      task(facts, {
        kind: 'base',
        name: posix.basename(path),
        template: template.name,
        action: 'update',
        details: [{ field: 'accepted', after: path }],
        steps: [{ op: 'vouch', path }],
      }),
    ),
  );
}
