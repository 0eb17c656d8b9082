// What is wrong with a fleet's cloud-init files. It stops only a replacement, since clones may have been made of them.
import { cached, groupBy } from '../../model/collections.js';
import {
  cloudInitFiles,
  fileKey,
  type Fleet,
  type Inputs,
  type Settings,
  type Template,
} from '../../model/fleet.js';
import { describeNic, type Nic } from '../../model/nics.js';
import { formatSet } from '../../model/sets.js';
import { listOf } from '../../model/text.js';
import type { FleetFacts } from '../hosts/fleet-facts.js';
import { merge, noHost, notice, type PlanPart } from '../parts.js';
import { sourceOf } from '../storage/sources.js';
import { wantedHardware } from './hardware.js';

/** Why cloud-init would make nothing of a file, for each such file. */
function seedFaults(fleet: Fleet, inputs: Inputs): string[] {
  const files = new Set(cloudInitFiles(fleet).map(({ file }) => inputs.get(fileKey(file))));
  return [...files].flatMap((input) => (input?.kind === 'file' && input.fault) || []);
}

/** Clones that are alike. */
interface Group {
  readonly template: string;
  readonly numbers: readonly number[];
  readonly label: string;
}

function sharingWarning(address: string, groups: readonly Group[]): string {
  const clones = [...groupBy(groups, ({ template }) => template)].map(
    ([template, own]) => `${template}:${formatSet(own.flatMap(({ numbers }) => numbers))}`,
  );
  const files = listOf([...new Set(groups.map(({ label }) => label))]);
  return (
    `${listOf(clones)} get the same address, ${address}, from ${files}; use DHCP there and set \`address\` on ` +
    'the entry of `networks`, which counts up by clone, or give each clone a file of its own in `overrides`'
  );
}

/** A warning for each address that several clones on one network set. `networksOf` is undefined if it cannot tell. */
export function sharedAddresses(
  { templates }: Fleet,
  inputs: Inputs,
  networksOf: (of: Template, settings: Settings) => readonly Nic[] | undefined,
): string[] {
  const holders = new Map<string, Map<string, Group[]>>();
  for (const of of templates) {
    const configured = of.clones.filter(({ settings }) => settings.cloudInit?.networkConfig);
    for (const [settings, clones] of groupBy(configured, (clone) => clone.settings)) {
      const file = settings.cloudInit?.networkConfig;
      const input = file && inputs.get(fileKey(file));
      if (!file || input?.kind !== 'file') continue;
      const group = { template: of.name, numbers: clones.map(({ number }) => number), label: file.label };
      // Whichever networks a source is on, its clones are on the same.
      const networks = networksOf(of, settings)?.flatMap(({ type, source }) =>
        type === 'user' ? [] : describeNic({ type, source }),
      ) ?? [JSON.stringify(of.source)];
      for (const address of input.fixedAddresses ?? []) {
        const byNetwork = cached(holders, address, () => new Map<string, Group[]>());
        for (const network of new Set(networks)) cached(byNetwork, network, () => []).push(group);
      }
    }
  }
  return [...holders].flatMap(([address, byNetwork]) => {
    const meeting = [...byNetwork.values()].filter(([one, other]) => other ?? one?.numbers[1]);
    return [...new Set(meeting.map((groups) => sharingWarning(address, groups)))];
  });
}

export function seedWarnings({ fleet, hosts: [facts] }: FleetFacts): PlanPart {
  if (!facts) return {};
  const shared = sharedAddresses(
    fleet,
    facts.inputs,
    (of, settings) => wantedHardware(facts, sourceOf(facts, of), settings).networks,
  );
  return merge(
    [...seedFaults(fleet, facts.inputs), ...shared].map((one) => notice(noHost, {}, 'warning', one)),
  );
}
