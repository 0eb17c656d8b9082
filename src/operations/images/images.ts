// The fleet's bases, which users know as images.
import { posix } from 'node:path';
import { remembered } from '../../model/collections.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { definitionInput, type Template } from '../../model/fleet.js';
import { baseIdsOf, parseBaseName, stagingNumber } from '../../model/names.js';
import type { ApplyResult } from '../../model/outcome.js';
import { listOf, quote } from '../../model/text.js';
import { assemble } from '../../plan/assemble.js';
import { factsOn, type HostFacts, type PlanRequest } from '../../plan/facts.js';
import { merge, type PlanPart } from '../../plan/parts.js';
import { isMarked, isSealed } from '../../plan/storage/files.js';
import { parentsOf } from '../../plan/storage/parents.js';
import { partsOf, sourceOf } from '../../plan/storage/sources.js';
import {
  isContent,
  isProven,
  planBaseRemoval,
  type StoredBase,
  storedBases,
} from '../../plan/storage/unused-bases.js';
import type { Planner, RunOptions } from '../apply.js';
import { withBuilds } from '../builds.js';
import { clonesIn, type FoundClone } from '../clones/find.js';
import { applyCommand, assertDone } from '../command.js';
import type { ConnectedFleet } from '../connect.js';
import { readInputs } from '../inputs.js';
import { observeFleet } from '../observe.js';

export interface ImageStatus {
  readonly id: string;
  readonly host: string;
  readonly pool: string;
  readonly path: string;
  /** What its files take up on the host, in bytes. */
  readonly size: number;
  readonly modified?: string;
  /** `memory` is that of a parent, whose disks are copies. */
  readonly kind: 'kept' | 'copy' | 'memory' | 'incomplete';
  /** The templates whose new clones get it. */
  readonly templates: readonly string[];
  /** The domains, and the files of no domain, that need it. */
  readonly users: readonly string[];
}

/** The ids of a template's bases. What its file names counts also while something else is wrong with the source. */
const basesOf = remembered((facts: HostFacts, template: Template): string[] => {
  const { source, base } = template;
  const input = definitionInput(facts.inputs, template);
  const named = [
    ...(base?.values() ?? []),
    source.kind === 'volume' ? source.volume : undefined,
    ...(input?.kind === 'machine'
      ? [input.machine.nvram, ...input.machine.disks.map(({ path }) => path)]
      : []),
    ...parentsOf(facts, template).flatMap((parent) => (parent ? [parent.memory, ...parent.disks] : [])),
  ];
  return [
    ...named.flatMap((path = '') => parseBaseName(posix.basename(path))?.id ?? []),
    ...partsOf(sourceOf(facts, template)).flatMap(({ use, id }) =>
      use === 'copy' && id ? baseIdsOf(id) : [],
    ),
  ];
});

function statusOf(facts: HostFacts, { id, pool, main: { name, path, file }, size }: StoredBase): ImageStatus {
  const users = [path, ...(facts.dependents.get(path) ?? [])].flatMap(
    (one) => facts.users.get(one)?.map((domain) => domain.name) ?? (one === path ? [] : [one]),
  );
  const whole = isContent({ name }) && isSealed(facts, path);
  return {
    id,
    host: facts.host.name,
    pool: pool.name,
    path,
    size,
    modified: file && new Date(Number(file.modified) * 1000).toISOString(),
    kind: !whole
      ? 'incomplete'
      : isMarked(facts, path, 'kept')
        ? 'kept'
        : name.endsWith('.memory')
          ? 'memory'
          : 'copy',
    templates: facts.fleet.templates.filter((one) => basesOf(facts, one).includes(id)).map((one) => one.name),
    users: [...new Set(users)],
  };
}

/** Each host's images, oldest first, each with the part of a plan that would delete it. */
export function imagesIn(request: PlanRequest): { image: ImageStatus; removal: PlanPart; proven: boolean }[] {
  return request.state.hosts.flatMap(({ name }) => {
    const facts = factsOn(request, name);
    return storedBases(facts)
      .map((base) => ({
        image: statusOf(facts, base),
        removal: planBaseRemoval(facts, base),
        proven: isProven(facts, base),
      }))
      .sort((a, b) => Date.parse(a.image.modified ?? '') - Date.parse(b.image.modified ?? ''));
  });
}

export async function listImages(
  connected: ConnectedFleet,
): Promise<{ images: ImageStatus[]; staged: FoundClone[] }> {
  const { fleet } = connected;
  const inputs = await readInputs(fleet);
  const state = await observeFleet(connected, inputs);
  const { inputs: pinned } = await withBuilds({ fleet, inputs, state, offline: true });
  return {
    images: imagesIn({ fleet, inputs: pinned, state }).map(({ image }) => image),
    staged: clonesIn(connected, state.hosts).filter(({ number }) => number === stagingNumber),
  };
}

/** A base's removal has a remark only if it found a disk on the base that no plan could see, and kept the base. */
export function keptAfterAll({ plan, outcomes }: ApplyResult): string[] {
  const bases = new Set(plan.changes.flatMap(({ id, kind }) => (kind === 'base' ? id : [])));
  return outcomes.flatMap((outcome) =>
    outcome.status === 'done' && bases.has(outcome.change) ? outcome.remarks : [],
  );
}

/** Deletes an image that nothing uses. `name` is its id, its path, or its file's name. */
export async function removeImage(connected: ConnectedFleet, name: string, run: RunOptions): Promise<void> {
  const planner: Planner = (request) => {
    const { fleet, inputs, state } = request;
    const named = imagesIn(request).filter(({ image: { id, path } }) =>
      [id, path, posix.basename(path)].includes(name),
    );
    // A copy has the id and the name of its original, so only its path means it.
    const found = named.filter(({ image, proven }) => proven || image.path === name);
    const [copy] = found.length === 0 ? named : [];
    if (copy)
      throw new Qq2Error(
        Exit.refused,
        `${copy.image.path} may be somebody's copy of the image; to delete it, give that path`,
      );
    if (found.length === 0)
      throw new Qq2Error(
        Exit.badInput,
        `${fleet.name} has no image ${quote(name)}; \`qq2 image list\` shows them`,
      );
    const users = found.flatMap(({ image }) => [
      ...image.templates.map((one) => `the template ${one}`),
      ...image.users,
    ]);
    if (users.length > 0) throw new Qq2Error(Exit.refused, `the image ${name} is used by ${listOf(users)}`);
    const unread = fleet.templates.find(
      (one) => (one.xml ?? one.source.kind === 'xml') && definitionInput(inputs, one)?.kind === 'unreadable',
    );
    if (unread)
      throw new Qq2Error(
        Exit.refused,
        `the source of ${unread.name} cannot be read, and might use the image`,
      );
    return assemble(fleet, state.hosts, merge(found.map(({ removal }) => removal)));
  };
  const [kept] = keptAfterAll(assertDone(await applyCommand(connected, run, planner)));
  if (kept) throw new Qq2Error(Exit.refused, `the image ${name} is ${kept}`);
}
