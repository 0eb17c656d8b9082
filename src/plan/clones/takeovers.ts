// A clone's ports, MACs and static addresses come from the file. Another guest may still have them from an earlier one.
import type { Settings } from '../../model/fleet.js';
import { withoutPrefix } from '../../model/ipv4.js';
import { qq2Command } from '../../model/shell.js';
import { type Domain, heldPorts } from '../../model/state.js';
import type { Step } from '../../model/steps.js';
import { type HostFacts, templatesByName } from '../facts.js';
import { cloneKey, effectsOn, hasStep, merge, notice, type PlanPart } from '../parts.js';

interface Kind {
  /** The steps by which a clone gets such a thing, and those by which one gives it up. */
  readonly takenBy: readonly Step['op'][];
  readonly freedBy: readonly Step['op'][];
  readonly option: string;
  readonly wanted: (settings: Settings) => string[];
  readonly held: (domain: Domain) => string[];
}

const kinds: readonly Kind[] = [
  {
    takenBy: ['start'],
    freedBy: ['stop', 'kill', 'save', 'rm', 'replace', 'move'],
    option: '--restart',
    wanted: ({ hardware }) => hardware.ports?.map(({ host }) => `port ${host}`) ?? [],
    held: (domain) => heldPorts(domain).map((port) => `port ${port}`),
  },
  {
    takenBy: ['clone', 'replace'],
    freedBy: ['rm', 'replace'],
    option: '--replace',
    wanted: ({ hardware: { networks = [] } }) =>
      networks.flatMap(({ mac, fixed, source }) =>
        [mac ?? [], fixed ? `${withoutPrefix(fixed.address)} on ${source}` : []].flat(),
      ),
    held: ({ machine, tag }) => [
      // Without a seed, a clone of the fleet gets its new MAC in place.
      ...(tag && !tag.seed ? [] : (machine.macs ?? [])),
      ...(tag?.addresses?.map(({ address, bridge }) => `${address} on ${bridge}`) ?? []),
    ],
  },
];

export function takeoverWarnings(facts: HostFacts, planned: PlanPart): PlanPart {
  const { fleet, state } = facts;
  if (!fleet.templates.some(({ clones }) => clones.some(({ settings }) => settings.unnumbered))) return {};
  const { tasks, domains } = effectsOn(facts, planned);
  const warnings = kinds.flatMap(({ takenBy, freedBy, option, wanted, held }) => {
    const staying = state.domains.filter(
      ({ uuid }) => !hasStep(domains.get(uuid) ?? { steps: [] }, ...freedBy),
    );
    const holders = new Map(staying.flatMap((domain) => held(domain).map((what) => [what, domain] as const)));
    return [...tasks.values()].flatMap((task) => {
      const settings = templatesByName(fleet).get(task.template ?? '')?.clones[(task.number ?? 0) - 1]
        ?.settings;
      return (settings && hasStep(task, ...takenBy) ? wanted(settings) : []).flatMap((what) => {
        const { uuid, name, tag } = holders.get(what) ?? {};
        if (!name || uuid === task.uuid) return [];
        const own = tag?.fleet === fleet.name ? cloneKey(tag) : undefined;
        const fix = own ? `run ${qq2Command(fleet, 'apply', option, own)} instead` : 'choose another';
        return notice(facts, task, 'warning', `gets ${what}, which ${own ?? name} still has; ${fix}`);
      });
    });
  });
  return merge(warnings);
}
