// How a clone that stays differs from its declaration.
import { describeField, differingFields, type HardwareField } from '../../model/hardware.js';
import type { Detail } from '../../model/plan.js';
import type { Clone } from '../../model/state.js';
import type { Origin, Update } from '../../model/steps.js';
import { definitionOf, overlaysOf } from '../../model/tag.js';
import { isRefusal, type Refusal } from '../refusal.js';
import { unusableNetwork } from '../resources/needs.js';
import type { DeclaredClone } from './change.js';
import { diskChanges, type DiskChanges, keepsDisks, noPlaceFor } from './data-disks.js';
import { pick, unfitCpu, unfitSource, wantedHardware } from './hardware.js';
import { pendingFields } from './health.js';
import { isOutdated } from './outdated.js';

interface Redefinition extends Omit<DiskChanges, 'update'> {
  /** Absent when the definition is as it should be, or as near to that as it can be. */
  readonly update?: Update;
}

/** The source's definition, if the clone's was made from another. A changed disk calls for more than that. */
function newOrigin({ facts, source }: DeclaredClone, clone: Clone, rebuild: boolean): Origin | undefined {
  const { definition, disks } = source;
  if (isRefusal(definition) || isRefusal(disks) || (disks.assumed && !facts.state.simulated))
    return undefined;
  const { origin } = definition;
  if (!rebuild && definitionOf(origin) === clone.tag.definition) return undefined;
  const slots = disks.parts.map(({ slot }) => slot).filter((slot) => slot !== 'nvram');
  const own = overlaysOf(clone.tag).map(({ slot }) => slot);
  return slots.join() === own.join() && !isOutdated(facts, clone, source) ? origin : undefined;
}

/** The hardware that is to change, and the source's definition if that is to be taken over. */
function hardwareChanges(declared: DeclaredClone, clone: Clone) {
  const { facts, settings, source } = declared;
  const { tag, machine } = clone;
  const stated = wantedHardware(facts, source, settings, machine.hardware);
  const losesTpm = machine.hardware.tpm && stated.tpm === false;
  const keepsTpm = losesTpm && (facts.keepData || tag.protect || settings.protect);
  const wanted = { ...machine.hardware, ...stated, ...(keepsTpm && { tpm: true }) };
  const unknown = clone.unknown?.filter((field) => field in stated) ?? [];
  // Only the source's own XML can describe an interface of a kind that a fleet file has no words for.
  const exotic = wanted.networks.some(({ type }) => !['network', 'bridge', 'user'].includes(type));
  const differing = [...new Set([...differingFields(machine.hardware, wanted), ...unknown])];
  const next = keepsTpm ? undefined : newOrigin(declared, clone, exotic && differing.includes('networks'));
  const due = differing.filter((field) => field !== 'networks' || !exotic || next);

  const nvram = due.includes('firmware') || next ? wanted.firmware === 'uefi' && !machine.nvram : false;
  const against: Partial<Record<HardwareField, Refusal>> = {
    cpu: due.includes('cpu') ? unfitCpu(facts, source, settings) : undefined,
    networks: unusableNetwork(facts, due.includes('networks') ? wanted.networks : []),
    firmware: nvram ? noPlaceFor(declared, clone, [{ role: 'nvram', slot: 'nvram' }]) : undefined,
  };
  const unfit =
    next || due.length > 0 ? unfitSource(source, settings, next ? declared.of.clones.length : 1) : undefined;
  const refused = [unfit, against.cpu, against.networks, against.firmware].filter((one) => !!one);
  const origin = refused.length > 0 ? undefined : next;
  const fields = unfit
    ? []
    : due.filter((field) => !against[field] && (field !== 'networks' || !exotic || origin));
  const declaredFields = Object.keys(settings.hardware) as HardwareField[];
  const details: Detail[] = [
    ...fields.map((field) => ({
      field,
      before: unknown.includes(field) ? 'unknown' : describeField(machine.hardware, field),
      after: describeField(wanted, field),
    })),
    ...(origin ? [{ field: 'definition', before: tag.definition, after: definitionOf(origin) }] : []),
  ];
  return {
    origin,
    details,
    hardware: origin?.kind === 'plain' ? wanted : pick(wanted, origin ? declaredFields : fields),
    pending: pendingFields(
      clone,
      { ...machine.hardware, ...pick(wanted, fields) },
      origin && definitionOf(origin),
    ),
    waiting: keepsTpm && facts.keepData ? ['its TPM'] : [],
    refusals: keepsTpm && !facts.keepData ? [keepsDisks, ...refused] : refused,
  };
}

/** `off` says whether the guest will be off while it is redefined. */
export function redefinitionOf(declared: DeclaredClone, clone: Clone, off: boolean): Redefinition {
  const [machine, disks] = [hardwareChanges(declared, clone), diskChanges(declared, clone, off)];
  const { hardware, origin } = machine;
  const refusals = [...new Set([...machine.refusals, ...disks.refusals])];
  // One edit must not both lift the protection and delete what it protects.
  const protect = declared.settings.protect || (clone.tag.protect && refusals.includes(keepsDisks));
  const details = [
    ...machine.details,
    ...disks.details,
    ...(clone.tag.protect === protect
      ? []
      : [{ field: 'protect', before: String(!protect), after: String(protect) }]),
  ];
  return {
    update: details.length > 0 ? { ...disks.update, hardware, origin, protect } : undefined,
    details,
    waiting: [...disks.waiting, ...machine.waiting],
    pending: [...machine.pending, ...disks.pending],
    refusals,
    lost: disks.lost,
    notices: disks.notices,
  };
}
