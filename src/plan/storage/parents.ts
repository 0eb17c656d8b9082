// The parents that forks start from: one for each template, host and set of hardware.
import { posix } from 'node:path';
import { remembered } from '../../model/collections.js';
import { defaultReady, type Settings, settingsOf, type Template } from '../../model/fleet.js';
import { whyUnforkable } from '../../model/forks.js';
import { describeField, type Hardware, hardwareFields } from '../../model/hardware.js';
import { baseName, digest, parentDiskId } from '../../model/names.js';
import type { Recipe } from '../../model/steps.js';
import { definitionOf } from '../../model/tag.js';
import { listOf } from '../../model/text.js';
import { wantedHardware } from '../clones/hardware.js';
import { seedOf } from '../clones/seeds.js';
import type { HostFacts } from '../facts.js';
import { merge, type PlanPart, task } from '../parts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { planResources, startNetworks } from '../resources/needs.js';
import { currentId, isSealed, wasModified } from './files.js';
import { storagePool } from './pools.js';
import { partsOf, type ResolvedSource, sourceOf } from './sources.js';

export interface Parent {
  readonly id: string;
  /** The path of its memory. */
  readonly memory: string;
  /** The paths of its disks, if it has been made. */
  readonly disks: readonly string[];
  readonly isWhole: boolean;
}

/** Without what counts up from clone to clone, which a fork gets as it starts. */
function withoutOwn({ networks, ...hardware }: Partial<Hardware>): Partial<Hardware> {
  const shared = networks?.map(({ mac, address, ...nic }) => nic);
  return { ...hardware, ports: [], ...(shared && { networks: shared }) };
}

export function unforkable(
  facts: HostFacts,
  source: ResolvedSource,
  settings: Settings,
): Refusal | undefined {
  const hardware = wantedHardware(facts, source, settings);
  const blueprint = isRefusal(source.definition) ? undefined : source.definition.machine?.blueprint;
  const needed = hardware.ports?.length && facts.state.lacks?.overrides;
  const has =
    whyUnforkable({ ...settings, hardware }) ??
    blueprint?.unforkable ??
    (listOf(blueprint?.exclusive ?? []) || (needed && `\`ports\`, for which forks need libvirt ${needed}`));
  return has
    ? refusal('unsupported', `cannot be forked: it has ${has}`, 'change that, or set `boot: cold`')
    : undefined;
}

/** The parent of clones with these settings. Undefined while something that it depends on cannot be seen. */
export const parentOf = remembered(
  (facts: HostFacts, of: Template, source: ResolvedSource, settings: Settings): Parent | undefined => {
    const [{ definition }, parts] = [source, partsOf(source)];
    const [pool, seed] = [storagePool(facts), seedOf(facts, settings)];
    if (isRefusal(definition) || isRefusal(pool) || isRefusal(seed)) return undefined;
    if (parts.length === 0 || parts.some((part) => !part.id)) return undefined;
    const hardware = withoutOwn(wantedHardware(facts, source, settings));
    const id = digest(
      JSON.stringify([
        [of.name, facts.state.platform, definitionOf(definition.origin), seed?.digest],
        parts.map((part) => [part.slot, part.id]),
        hardwareFields.map((field) => describeField(hardware, field)),
        [settings.diskSize, ...settings.disks],
      ]),
    );
    const pathOf = (base: string, file: 'memory' | 'qcow2'): string =>
      posix.join(pool.path, baseName(facts.fleet.name, base, file));
    const memory = pathOf(id, 'memory');
    const mark = currentId(facts, memory);
    const diskIds = (mark: string): string[] => [
      ...parts.flatMap(({ slot, id = '' }) =>
        slot === 'nvram' ? [] : parentDiskId(id, mark, 'overlay', slot),
      ),
      ...[...settings.disks.keys()].map((name) => parentDiskId('', mark, 'data', name)),
    ];
    const disks = mark ? diskIds(mark).map((one) => pathOf(one, 'qcow2')) : [];
    const isWhole = [memory, ...disks].every((path) => isSealed(facts, path) && !wasModified(facts, path));
    return { id, memory, disks, isWhole };
  },
);

export const parentsOf = (facts: HostFacts, of: Template): (Parent | undefined)[] =>
  (of.forks ? [...settingsOf(of)] : []).map((settings) => parentOf(facts, of, sourceOf(facts, of), settings));

/** Makes a parent of this recipe, unless the host has it. `bases` makes what the recipe is built on. */
export function planParent(
  facts: HostFacts,
  of: Template,
  settings: Settings,
  parent: Parent,
  { recipe, networks, bases }: { recipe: Recipe; networks: Hardware['networks']; bases: PlanPart },
): PlanPart {
  if (parent.isWhole) return bases;
  const own = { ...recipe, hardware: withoutOwn(recipe.hardware), spare: false };
  const ready = settings.ready ?? { ...defaultReady, on: 'agent' };
  return task(
    facts,
    {
      kind: 'base',
      name: posix.basename(parent.memory),
      template: of.name,
      action: 'create',
      details: [{ field: 'boot', after: 'a parent, and save it for forks to start from' }],
      steps: [{ op: 'parent', id: parent.id, recipe: own, ready }],
    },
    merge([bases, planResources(facts, networks, []), startNetworks(facts, networks)]),
  );
}
