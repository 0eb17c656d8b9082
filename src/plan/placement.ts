// Which host a clone goes to. Only clones that have no place yet, or must leave theirs, are ever placed.
import type { Settings, Template } from '../model/fleet.js';
import { isActive } from '../model/state.js';
import { byText } from '../model/text.js';
import { wantedHardware } from './hardware.js';
import type { Pass } from './pass.js';
import { isObstacle, type SourceView } from './sources.js';

interface Load {
  readonly pass: Pass;
  /** Memory that is spoken for, in bytes. */
  memory: number;
  clones: number;
  readonly byTemplate: Map<string, number>;
}

function loadOf(pass: Pass): Load {
  const load: Load = { pass, memory: 0, clones: 0, byTemplate: new Map() };
  for (const { power, machine, tag } of pass.view.state.domains) {
    const ours = tag?.fleet === pass.fleet.name ? tag : undefined;
    const wanted =
      ours &&
      pass.fleet.templates.find(({ name }) => name === ours.template)?.clones[ours.number - 1]?.settings
        .state;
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
export type Place = (template: Template, settings: Settings, own?: number) => Pass | undefined;

/** Narrows a choice where it can: a wish that no host meets is left for the plan to report. */
function preferring(loads: readonly Load[], wish: (load: Load) => boolean): readonly Load[] {
  const meeting = loads.filter(wish);
  return meeting.length > 0 ? meeting : loads;
}

export function placer(passes: readonly Pass[]): Place {
  const [only] = passes;
  if (only?.fleet.hosts.length === 1) return () => only;
  const loads = passes.map(loadOf);
  return ({ name, hosts }, settings, own) => {
    const sourceOn = ({ pass }: Load): SourceView => pass.sources.get(name) as SourceView;
    const need = (load: Load): number =>
      settings.state === 'off'
        ? 0
        : (own ?? wantedHardware(load.pass, sourceOn(load), settings).memory?.most ?? 0);
    const room = ({ pass }: Load): number => pass.view.state.memory ?? Infinity;

    const allowed = loads.filter(({ pass: { host } }) => !host.drain && (hosts?.includes(host.name) ?? true));
    const able = preferring(
      allowed,
      (load) => !isObstacle(load.pass.storage) && (own !== undefined || !isObstacle(sourceOn(load).disks)),
    );
    const [best] = preferring(able, (load) => load.memory + need(load) <= room(load)).toSorted(
      (a, b) =>
        (a.byTemplate.get(name) ?? 0) - (b.byTemplate.get(name) ?? 0) ||
        a.memory / room(a) - b.memory / room(b) ||
        a.clones - b.clones ||
        byText(a.pass.host.name, b.pass.host.name),
    );
    if (!best) return undefined;
    best.memory += need(best);
    best.clones++;
    best.byTemplate.set(name, (best.byTemplate.get(name) ?? 0) + 1);
    return best.pass;
  };
}
