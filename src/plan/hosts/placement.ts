// Which host a clone goes to. Only clones that have no place yet, or must leave theirs, are ever placed.
import type { Settings, Template } from '../../model/fleet.js';
import { isActive } from '../../model/power.js';
import { byText } from '../../model/text.js';
import { wantedHardware } from '../clones/hardware.js';
import { type HostFacts, templatesByName } from '../facts.js';
import { isRefusal } from '../refusal.js';
import { storagePool } from '../storage/pools.js';
import { type ResolvedSource, sourceOf } from '../storage/sources.js';
import type { FleetFacts } from './fleet-facts.js';

interface Load {
  readonly facts: HostFacts;
  /** Memory that is spoken for, in bytes. */
  memory: number;
  clones: number;
  readonly byTemplate: Map<string, number>;
}

function loadOf(facts: HostFacts): Load {
  const load: Load = { facts, memory: 0, clones: 0, byTemplate: new Map() };
  for (const { power, machine, tag } of facts.state.domains) {
    const ours = tag?.fleet === facts.fleet.name ? tag : undefined;
    const wanted =
      ours && templatesByName(facts.fleet).get(ours.template)?.clones[ours.number - 1]?.settings.state;
    // A clone that is saved, or about to be started, has a claim as good as a running one's.
    if (isActive(power) || (wanted !== undefined && wanted !== 'off'))
      load.memory += machine.hardware.memory.most;
    if (!ours || wanted === undefined) continue;
    load.clones++;
    load.byTemplate.set(ours.template, (load.byTemplate.get(ours.template) ?? 0) + 1);
  }
  return load;
}

/** Chooses a host for a clone, and counts the clone against it. `own` is the memory of one that is being moved. */
type Place = (template: Template, settings: Settings, own?: number) => HostFacts | undefined;

/** Narrows a choice where it can: a wish that no host meets is left for the plan to report. */
function preferring(loads: readonly Load[], wish: (load: Load) => boolean): readonly Load[] {
  const meeting = loads.filter(wish);
  return meeting.length > 0 ? meeting : loads;
}

export function placer({ fleet, hosts: reachable }: FleetFacts): Place {
  if (fleet.hosts.length === 1) return () => reachable[0];
  const loads = reachable.map(loadOf);
  return (template, settings, own) => {
    const { name, hosts } = template;
    const sourceOn = ({ facts }: Load): ResolvedSource => sourceOf(facts, template);
    const need = (load: Load): number =>
      settings.state === 'off'
        ? 0
        : (own ?? wantedHardware(load.facts, sourceOn(load), settings).memory?.most ?? 0);
    const room = ({ facts }: Load): number => facts.state.memory ?? Infinity;

    const allowed = loads.filter(
      ({ facts: { host } }) => !host.drain && (hosts?.includes(host.name) ?? true),
    );
    const able = preferring(
      allowed,
      (load) =>
        !isRefusal(storagePool(load.facts)) && (own !== undefined || !isRefusal(sourceOn(load).disks)),
    );
    const [best] = preferring(able, (load) => load.memory + need(load) <= room(load)).toSorted(
      (a, b) =>
        (a.byTemplate.get(name) ?? 0) - (b.byTemplate.get(name) ?? 0) ||
        a.memory / room(a) - b.memory / room(b) ||
        a.clones - b.clones ||
        byText(a.facts.host.name, b.facts.host.name),
    );
    if (!best) return undefined;
    best.memory += need(best);
    best.clones++;
    best.byTemplate.set(name, (best.byTemplate.get(name) ?? 0) + 1);
    return best.facts;
  };
}
