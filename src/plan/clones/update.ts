// A clone that stays, with its disks.
import type { Detail } from '../../model/plan.js';
import { isActive, type Power } from '../../model/power.js';
import { type Clone, hasSaveFile } from '../../model/state.js';
import type { SourcePart, Step } from '../../model/steps.js';
import { isUnfinished } from '../../model/tag.js';
import { listOf } from '../../model/text.js';
import type { HostFacts } from '../facts.js';
import { hasStep, merge, notice, type PlanPart } from '../parts.js';
import { isRefusal, refusal, refuse } from '../refusal.js';
import { startNetworks, unusableNetwork } from '../resources/needs.js';
import { basePath, planBases } from '../storage/bases.js';
import { bytesIn, isHalfMade, isMissing } from '../storage/files.js';
import { outOfSight, storagePool } from '../storage/pools.js';
import { stackedOn } from '../storage/stacks.js';
import {
  blocked,
  type CloneChange,
  type ClonePlan,
  type DeclaredClone,
  persist,
  updateOf,
} from './change.js';
import { growthOf } from './data-disks.js';
import { redefinitionOf } from './differences.js';
import type { ExistingClone } from './existing.js';
import { harmedByBase, missingFile, unsafeToStart } from './health.js';
import { portInTheWay } from './ports.js';
import { finalPower, mayForce, passesOff, toLive, toOff } from './power.js';
import { seedOf } from './seeds.js';

/** The clone's bases that have gone missing and can be made again, byte for byte. */
function restorableBases(
  { facts, of, source }: DeclaredClone,
  clone: Clone,
): { paths: string[]; part?: PlanPart } {
  const [storage, { disks }] = [storagePool(facts), source];
  const lost = clone.tag.volumes.flatMap(({ base }) =>
    base && (isMissing(facts, base.path) || isHalfMade(facts, base.path)) ? base.path : [],
  );
  if (lost.length === 0 || isRefusal(storage) || isRefusal(disks) || disks.busy) return { paths: [] };
  const pathOf = (part: SourcePart): string => basePath(facts, storage, part) ?? '';
  const parts = disks.parts.filter((part) => part.use === 'copy' && lost.includes(pathOf(part)));
  return { paths: parts.map(pathOf), part: parts[0] && planBases(facts, of, storage, { ...disks, parts }) };
}

function whyRepaired(facts: HostFacts, { tag, persistent }: Clone): string | undefined {
  const lost = tag.volumes.filter(({ hollow, pending }) => hollow && pending);
  const hollow = lost.flatMap(({ slot, path }) => (facts.volumes.has(path) ? slot : []));
  if (hollow.length > 0)
    return `its ${listOf(hollow)} never reached the disk, as after a power cut; made again`;
  if (lost.length > 0) return 'its seed was deleted; written again';
  if (isUnfinished(tag)) return 'an earlier run was interrupted';
  return persistent ? undefined : 'it was undefined while it ran';
}

/** A half-made clone that cannot be finished must still be able to lose its protection, to be replaced. */
function unprotection({ settings }: DeclaredClone, clone: Clone): CloneChange | undefined {
  if (!clone.tag.protect || settings.protect) return undefined;
  const update = {
    hardware: {},
    addDisks: new Map(),
    removeDisks: [],
    discard: [],
    dropped: [],
    protect: false,
  };
  return updateOf(
    clone,
    [{ field: 'protect', before: 'true', after: 'false' }],
    [...persist(clone), { op: 'update', update }],
  );
}

const cannotGrow = refusal(
  'in-use',
  'a disk under an external snapshot cannot grow',
  'merge the snapshot first',
);

export function planUpdate(declared: DeclaredClone, clone: ExistingClone, wantsRestart = false): ClonePlan {
  const { facts, settings } = declared;
  const { tag, machine, power: before } = clone;
  const unseen = outOfSight(facts, clone);
  if (unseen) return blocked(unseen);

  // The guest goes `from` one state, is redefined while it is `between`, and ends up `after`.
  // Whatever runs on half-replaced disks is worth nothing, and the step that finishes them ends it.
  const unsaves = !!declared.discardsSaved && hasSaveFile(clone);
  const from: Power = tag.phase === 'replacing' || unsaves ? 'off' : before;
  const after = finalPower(from, settings.state, wantsRestart);
  const restart = wantsRestart && from !== 'off' && after !== 'off';
  const between = restart || passesOff(from, after) ? 'off' : from;
  const down = between === 'off' ? toOff(from, settings.shutdown) : [];
  // It is the start of a fork that gives it its identity, however far an earlier one got.
  const identifies = !!tag.fork && isActive(between);
  const up = toLive(identifies ? 'off' : between, after, settings.ready);
  const starts = !identifies && hasStep({ steps: [...down, ...up] }, 'start');

  const redefinition = redefinitionOf(declared, clone, between === 'off');
  const { update } = redefinition;
  const seed = tag.volumes.some(({ role, pending }) => role === 'seed' && pending)
    ? seedOf(facts, settings)
    : undefined;
  if (isRefusal(seed)) return blocked(seed);

  // A saved guest is restored with the interfaces that it had.
  const networks = [
    ...(from === 'saved' ? (clone.inEffect ?? machine).hardware.networks : []),
    ...(between === 'off' && after !== 'off' ? (update?.hardware.networks ?? machine.hardware.networks) : []),
  ];
  const starting =
    from === 'saved' ? (clone.inEffect ?? machine).hardware : { ...machine.hardware, ...update?.hardware };
  const restored = restorableBases(declared, clone);
  const staying = tag.volumes.filter(({ role, slot }) => role !== 'data' || settings.disks.has(slot));
  const unstartable =
    missingFile(facts, staying, restored.paths) ??
    (starts
      ? (unsafeToStart(facts, tag.volumes) ??
        unusableNetwork(facts, networks) ??
        portInTheWay(facts, starting))
      : harmedByBase(facts, tag.volumes));
  if (unstartable && isUnfinished(tag))
    return { ...blocked(unstartable), change: unprotection(declared, clone), also: restored.part };
  if (unstartable && starts) {
    // All else is done, in the state that it is in.
    const rest = planUpdate(
      { ...declared, discardsSaved: false, settings: { ...settings, state: 'any' } },
      clone,
    );
    return { ...rest, cannotStart: true, refusals: [unstartable, ...(rest.refusals ?? [])] };
  }

  // A saved guest remembers its disks' sizes, so they grow while it runs or is off.
  const wantedGrowth = growthOf(declared, tag.volumes);
  const possibleGrowth = wantedGrowth.filter(({ step }) => stackedOn(facts, clone, [step.path]).length === 0);
  const [growth, laterGrowth] =
    between === 'saved' && after === 'saved' ? [[], possibleGrowth] : [possibleGrowth, []];
  const grow = growth.map(({ step }) => step);
  const autostart = clone.autostart === settings.autostart ? [] : [settings.autostart];
  const steps: Step[] = [
    ...persist(clone),
    ...(unsaves ? [{ op: 'unsave' } as const] : []),
    ...(isUnfinished(tag) ? [{ op: 'finish', seed } as const] : []),
    ...down,
    ...(update ? [{ op: 'update', update } as const] : []),
    ...autostart.map((on) => ({ op: 'autostart', on }) as const),
    ...(between === 'saved' ? [...up, ...grow] : [...grow, ...up]),
  ];

  const pending = between === 'off' ? [] : redefinition.pending;
  const isNews = (field: string): boolean => redefinition.details.some((one) => one.field === field);
  const removals = redefinition.waiting
    .filter((name) => !isNews(name))
    .map((name) => `the removal of ${name}`);
  const later = removals.length > 0 ? 'later' : undefined;
  const waiting = [
    ...pending.filter((field) => !isNews(field)),
    ...(facts.keepData ? [] : removals),
    ...laterGrowth.map(({ detail }) => detail.field),
  ];
  const also = merge([
    restored.part,
    redefinition.notices,
    ...redefinition.refusals.map((why) => refuse(facts, declared, why)),
    // The base under the overlays that a replacement has yet to delete may be free afterwards.
    { revealsMore: tag.discard.length > 0 },
    facts.keepData &&
      removals.length > 0 &&
      notice(facts, declared, 'held', `held back: ${listOf(removals)}`, later),
    waiting.length > 0 &&
      notice(facts, declared, 'pending', `waits for a restart: ${listOf(waiting)}; use --restart`, later),
  ]);
  const refusals = [unstartable, possibleGrowth.length < wantedGrowth.length && cannotGrow].filter(
    (one) => !!one,
  );
  const { accepted = [] } = clone;
  if (steps.length + accepted.length === 0) return { refusals, also };

  const details = [
    ...accepted,
    ...(unsaves ? [{ field: 'saved memory', before: 'saved' }] : []),
    ...redefinition.details.map((one): Detail =>
      pending.includes(one.field) ? { ...one, pending: true } : one,
    ),
    ...growth.map(({ detail }) => detail),
    ...autostart.map((on) => ({ field: 'autostart', before: String(!on), after: String(on) })),
  ];
  const lost = [...tag.discard, ...(redefinition.lost ?? [])];
  const losesTpm = machine.hardware.tpm && update?.hardware.tpm === false;
  const samePower = before === after && !restart && !unsaves && (from === before || !isActive(before));
  const change: CloneChange = {
    ...updateOf(clone, details, steps),
    action: tag.phase === 'replacing' ? 'replace' : 'update',
    reason:
      whyRepaired(facts, clone) ??
      (identifies ? 'it is a fork that has no identity of its own yet' : undefined),
    power: samePower
      ? undefined
      : { before: unsaves ? from : before, after, restart: restart || undefined, force: mayForce(down) },
    loss:
      lost.length > 0 || redefinition.lost || losesTpm || unsaves
        ? { bytes: bytesIn(facts, lost) }
        : undefined,
    deletes: update?.discard,
    requires: merge([restored.part, starts && startNetworks(facts, networks)]),
  };
  return { change, refusals, also };
}
