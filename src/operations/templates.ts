// The host's side of making, renaming and deleting qq2clone's templates. Their files are the caller's.
import type { Host } from '../host/host.js';
import { readSourceFile } from '../host/xml/blueprint.js';
import { parseFile } from '../host/xml/parse.js';
import { named, pointedAt } from '../host/xml/template.js';
import { unless } from '../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { describeSource, soleHost, type Template } from '../model/fleet.js';
import { cloneName } from '../model/names.js';
import type { Machine } from '../model/state.js';
import { listOf, quote } from '../model/text.js';
import { textOf } from '../model/xml.js';
import { planOnHosts, planRenaming } from '../plan/clones/commands.js';
import { factsOn, type PlanRequest } from '../plan/facts.js';
import { orFail } from '../plan/refusal.js';
import { type KeptCopies, planKeptCopies } from '../plan/storage/kept-bases.js';
import { addPools } from '../plan/storage/pools.js';
import { sourceOf } from '../plan/storage/sources.js';
import type { RunOptions } from './apply.js';
import { undefinedClones, troublesIn } from './check.js';
import { clonesIn, clonesOfTarget } from './clones/find.js';
import { applyCommand, assertDone, underLock, withKeptCopies } from './command.js';
import type { ConnectedFleet } from './connect.js';

/** Throws unless the text is a domain's XML. */
export const machineOf = (xml: string, label: string): Machine => readSourceFile(xml, label);

export const domainNameIn = (xml: string, label: string): string | undefined =>
  textOf(parseFile(xml, label, 'domain'), 'name');

/** A template's XML with another name, or with other files for its disks. */
export function rewritten(
  xml: string,
  { name, bases }: { name?: string; bases?: ReadonlyMap<string, string> },
): string {
  const renamed = name === undefined ? xml : named(xml, name);
  return bases ? pointedAt(renamed, bases) : renamed;
}

export async function xmlOfDomain({ hosts }: ConnectedFleet, domain: string): Promise<string> {
  const [{ virt, target }] = hosts as [Host];
  const ref = await unless(virt.domainLookupByName(domain), 'noDomain');
  if (ref) return virt.domainGetXMLDesc(ref, ['inactive', 'secure']);
  throw new Qq2Error(
    Exit.source,
    `${target.uri} has no domain ${quote(domain)}; for a file, give a path with a / in it`,
  );
}

interface NewTemplate {
  readonly template: Template;
  readonly xml: string;
  /** Give it full copies of its disks. */
  readonly copyDisks?: boolean;
  /** Stores its XML. */
  readonly write: (xml: string) => Promise<void>;
}

/** Has a template stored once the host is known to have its disks. */
export function importTemplate(
  connected: ConnectedFleet,
  { template, xml, copyDisks, write }: NewTemplate,
  run: RunOptions,
): Promise<void> {
  const { name, source } = template;
  const inputs = new Map([
    [name, { kind: 'machine', xml, machine: machineOf(xml, describeSource(source)) } as const],
  ]);
  const copies = (request: PlanRequest): Pick<KeptCopies, 'part' | 'bases'> => {
    const facts = factsOn(request, soleHost);
    const { parts, pools, busy } = orFail(sourceOf(facts, template).disks);
    const part = addPools(facts, pools);
    if (part.tasks.length > 0 || !copyDisks) return { part, bases: new Map() };
    orFail(busy);
    return planKeptCopies(facts, name, new Map(parts.map(({ slot, from }) => [slot, from.path])));
  };
  return withKeptCopies(connected, { ...run, inputs }, copies, async ({ bases }, request) => {
    await write(rewritten(xml, { name, bases }));
    return planOnHosts(request);
  });
}

/** Has `remove` delete a template of which no clone is left. Returns the subjects that `check` had findings on before. */
export async function deleteTemplate(
  connected: ConnectedFleet,
  name: string,
  remove: () => Promise<void>,
  run: RunOptions,
): Promise<Set<string>> {
  const earlier = new Set<string>();
  const stays = (why: string): Qq2Error =>
    new Qq2Error(Exit.source, `the template ${name} stays, since ${why}`);
  await underLock(connected, run, async (request) => {
    const all = clonesIn(connected, request.state.hosts).filter(({ template }) => template === name);
    const clones = clonesOfTarget(all).map((clone) => clone.name);
    if (clones.length > 0) throw stays(`it has clones; remove ${listOf(clones)} first`);
    if (all.length > 0) throw stays('it has a staged image; commit or discard that first');
    const left = undefinedClones(request).flatMap(({ template, number }) =>
      template === name ? cloneName(request.fleet.name, name, number) : [],
    );
    if (left.length > 0)
      throw stays(`disks of ${listOf(left)} are left; \`qq2clone check ${name}\` says how to deal with them`);
    for (const { subject } of troublesIn(request, [])) earlier.add(subject);
    await remove();
  });
  return earlier;
}

interface Renaming {
  readonly from: string;
  readonly to: string;
  /** Moves the template's file. That comes last, in one step, so the same command finishes a run that was killed. */
  readonly move: () => Promise<void>;
  /** Told when something has failed, and the clones get their old names back. */
  readonly onUndo: () => void;
}

export async function renameTemplate(
  connected: ConnectedFleet,
  { from, to, move, onUndo }: Renaming,
  run: RunOptions,
): Promise<void> {
  const renamed = await applyCommand(connected, run, (request) => planRenaming(request, from, to));
  try {
    assertDone(renamed);
    await underLock(connected, run, async (request) => {
      const { changes, problems } = planRenaming(request, from, to);
      if (changes.length + problems.length > 0)
        throw new Qq2Error(Exit.refused, `a clone of ${from} was made meanwhile; run this again`);
      await move();
    });
  } catch (error) {
    const uuids = new Set(renamed.plan.changes.map(({ uuid }) => uuid));
    if (uuids.size === 0) throw error;
    onUndo();
    // Also after Ctrl-C, since a template's clones must not be left under two names.
    await applyCommand(connected, { ...run, signal: undefined }, (request) => {
      const back = planRenaming(request, to, from);
      return { ...back, changes: back.changes.filter(({ uuid }) => uuids.has(uuid)) };
    });
    throw error;
  }
}
