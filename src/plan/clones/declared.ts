import { differingFields } from '../../model/hardware.js';
import type { Clone } from '../../model/state.js';
import type { OwnedVolume } from '../../model/tag.js';
import { merge, type PlanPart } from '../parts.js';
import { isRefusal, refuse } from '../refusal.js';
import { planResources, secretsOf } from '../resources/needs.js';
import { planResource } from '../resources/provide.js';
import { storagePool } from '../storage/pools.js';
import { withAddresses } from './addresses.js';
import { type CloneChange, type ClonePlan, cloneTask, type DeclaredClone } from './change.js';
import { plainDisks } from './data-disks.js';
import { wantedHardware } from './hardware.js';
import { usedNotice, withSpareEnded } from './spares.js';

/** The volumes that a clone has now, or comes back with, and still has after the change. */
function keptVolumes(
  clone: Clone | undefined,
  { steps, deletes = [] }: Partial<CloneChange> = {},
): OwnedVolume[] {
  const found = steps?.flatMap((step) => (step.op === 'clone' && step.found) || []);
  return (clone?.tag.volumes ?? found ?? []).filter(({ path }) => !deletes.includes(path));
}

/** The part of the plan for a declared clone: its task, with its addresses set and its resources provided. */
export function partFor(declared: DeclaredClone, clone: Clone | undefined, plan: ClonePlan): PlanPart {
  const { facts, source, settings } = declared;
  const { refusals = [], also } = plan;
  const plain = settings.encrypt ? plainDisks(declared, keptVolumes(clone, plan.change)) : undefined;
  const remarks = [
    also,
    plain && refuse(facts, declared, plain),
    ...refusals.map((why) => refuse(facts, declared, why)),
  ];
  // Nothing is provided for a clone that is not going to exist.
  if (!clone && !plan.change) return merge(remarks);

  const current = clone?.machine.hardware;
  const wanted = plan.blocked ? {} : wantedHardware(facts, source, settings, current);
  const rewires = plan.change?.details.some(({ field }) => field === 'networks');
  const keepsNics =
    !rewires && !!current && differingFields(current, { ...current, ...wanted }).includes('networks');
  const { networks = current?.networks ?? [], memory = current?.memory } = keepsNics ? {} : wanted;
  const secrets =
    plan.blocked && clone ? secretsOf(facts, clone) : settings.encrypt ? [settings.encrypt] : [];
  const resources = planResources(facts, networks, secrets);
  const storage = storagePool(facts);
  // A clone that is refused its declared interfaces keeps its addresses.
  const keepsAddresses = plan.blocked || keepsNics;
  const { change: addressed, also: warning } = keepsAddresses
    ? { change: plan.change }
    : withAddresses(declared, clone, plan.change);
  const change = withSpareEnded(declared, clone, addressed);
  return merge([
    ...remarks,
    warning,
    clone && change?.action !== 'replace' && usedNotice(declared, clone),
    !isRefusal(storage) && planResource(facts, 'pool', storage.name),
    change
      ? cloneTask(facts, declared, {
          ...change,
          memory: memory?.now,
          requires: merge([change.requires, resources]),
        })
      : resources,
  ]);
}
