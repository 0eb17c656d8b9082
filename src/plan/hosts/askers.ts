// The interfaces of the fleet's clones that ask a host's networks for an address, once a plan has run.
import { remembered } from '../../model/collections.js';
import type { Asker } from '../../model/dhcp.js';
import { addressesOf, fileKey, type Settings } from '../../model/fleet.js';
import { formatAddress } from '../../model/ipv4.js';
import { derivedMac, macSeed } from '../../model/macs.js';
import type { CloneId } from '../../model/names.js';
import { isActive } from '../../model/power.js';
import { type Clone, clonesOf } from '../../model/state.js';
import type { Task } from '../../model/steps.js';
import { wantedHardware } from '../clones/hardware.js';
import { type HostFacts, templatesByName } from '../facts.js';
import { type Effects, hasStep } from '../parts.js';
import { sourceOf } from '../storage/sources.js';

export interface CloneAsker extends Asker, CloneId {
  readonly network: string;
  /** Its clone has no other interface, and apply waits for an address. */
  readonly awaited: boolean;
}

/** A clone that is saved or paused once it is ready has booted, and holds a lease too. */
const boots = (task: Task): boolean => hasStep(task, 'start') && task.power?.after !== 'off';

/** What a new clone's MACs are made from, if one like it may have left a lease. */
function seedOf({ state, fleet }: HostFacts, id: CloneId, task?: Task): string | undefined {
  const making = task?.steps.find((step) => step.op === 'clone');
  const pool = making && state.pools.find(({ name }) => name === making.recipe.pool);
  return pool && state.hostname !== undefined
    ? macSeed(state.hostname, pool.uuid, fleet.name, id)
    : undefined;
}

const waitsForAddress = ({ ready }: Settings): boolean => !!ready && (ready.on === 'address' || !!ready.port);

/** A network configuration of the user's, in either of cloud-init's formats, may set addresses itself. */
const usesDhcp = remembered(({ inputs }: HostFacts, { cloudInit }: Settings): boolean => {
  if (!cloudInit?.networkConfig) return true;
  const input = inputs.get(fileKey(cloudInit.networkConfig));
  const text = input?.kind === 'file' ? new TextDecoder().decode(input.bytes) : '';
  return /dhcp4\W+(true|yes|on)\b|type\W+dhcp4?\b/i.test(text);
});

function askersOf(facts: HostFacts, id: CloneId, clone?: Clone, task?: Task): CloneAsker[] {
  const { template, number } = id;
  const of = templatesByName(facts.fleet).get(template);
  const settings = of?.clones[number - 1]?.settings;
  if (!of || !settings || !usesDhcp(facts, settings)) return [];
  const starts = !!task && boots(task);
  const now = starts ? clone?.machine : (clone?.inEffect ?? clone?.machine);
  const wanted = starts ? wantedHardware(facts, sourceOf(facts, of), settings, now?.hardware) : {};
  const nics = wanted.networks ?? now?.hardware.networks ?? [];
  const [seed, addresses] = [seedOf(facts, id, task), addressesOf(settings, number)];
  return nics.flatMap(({ type, source: network }, index) => {
    if (type !== 'network') return [];
    const fixed = addresses.find((one) => one.index === index && one.network === network);
    return {
      template,
      number,
      network,
      mac: now?.macs?.[index] ?? (seed && derivedMac(seed, index)),
      fixed: fixed && formatAddress(fixed.address),
      awaited: starts && nics.length === 1 && waitsForAddress(settings),
    };
  });
}

/** Whether a guest will be there to renew its lease. */
export function willRun({ domains }: Effects, { uuid, power }: Pick<Clone, 'uuid' | 'power'>): boolean {
  const task = domains.get(uuid);
  return task?.action !== 'remove' && task?.action !== 'move' && isActive(task?.power?.after ?? power);
}

export function askersOn(facts: HostFacts, effects: Effects): CloneAsker[] {
  const existing = clonesOf(facts.state, facts.fleet.name).flatMap((clone) => {
    const task = effects.domains.get(clone.uuid);
    return willRun(effects, clone) || (task && boots(task)) ? askersOf(facts, clone.tag, clone, task) : [];
  });
  const made = [...effects.tasks.values()].flatMap((task) => {
    const { template, number, uuid } = task;
    return template && number && !uuid && boots(task)
      ? askersOf(facts, { template, number }, undefined, task)
      : [];
  });
  return [...existing, ...made];
}
