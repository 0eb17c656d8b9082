// Where each declared clone is, or is to go. Hosts and their room are shared out here, before any task exists.
import { isHeld } from '../../model/claims.js';
import type { CloneSpec, Settings, Template } from '../../model/fleet.js';
import { type CloneId, cloneName } from '../../model/names.js';
import { type Clone, hasSaveFile } from '../../model/state.js';
import { isUnfinished } from '../../model/tag.js';
import { listOf } from '../../model/text.js';
import { type DeclaredClone, mayBeWiped } from '../clones/change.js';
import { leftoversOn } from '../clones/leftovers.js';
import type { HostFacts } from '../facts.js';
import { cloneKey } from '../parts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { sourceOf } from '../storage/sources.js';
import { copiesInTransit, type Copy, type FleetFacts } from './fleet-facts.js';
import { broughtBy, lackedBy, roomKeeper } from './limits.js';
import { lostHosts } from './lost-hosts.js';
import { placer } from './placement.js';

export interface Destination {
  readonly facts: HostFacts;
  readonly noRoom?: Refusal;
}

export type Located =
  | ({ readonly is: 'homeless'; readonly why: Refusal } & CloneId)
  | ({ readonly declared: DeclaredClone } & (
      | { readonly is: 'absent' }
      | { readonly is: 'doubled'; readonly copies: readonly [Copy, Copy] }
      | { readonly is: 'half-removed' | 'returned'; readonly clone: Clone }
      | { readonly is: 'claimed'; readonly clone: Clone; readonly asked?: 'restart' }
      | { readonly is: 'staying'; readonly clone: Clone; readonly asked?: 'replace' | 'restart' }
      | { readonly is: 'leaving'; readonly clone: Clone; readonly to: Destination | Refusal }
    ));

const nowhere = refusal(
  'unsupported',
  'has no host to go to: those that its template allows are drained or cannot be reached',
  'allow another under `hosts`, or take `drain` off one',
);

/** Why no clone can be made now. */
export function mayExistElsewhere(all: FleetFacts): Refusal | undefined {
  const cause = (hosts: readonly { name: string }[]): string =>
    `is not made, since it may exist on ${listOf(
      hosts.map(({ name }) => name),
      'or',
    )}`;
  if (lostHosts(all).length > 0)
    return refusal('conflict', cause(lostHosts(all)), 'put that back into the file, or use --forget-host');
  if (all.unreachable.length === 0) return undefined;
  return refusal('unreachable', cause(all.unreachable), 'apply again once that answers');
}

/** A clone that is to be off moves as files, which needs nothing of QEMU. A TPM moves only with a running guest. */
export const stopsFirst = ({ power, machine }: Clone, { state }: Settings): boolean =>
  state === 'off' && power !== 'off' && !machine.hardware.tpm;

/** Whether the clone is in a state to be moved. One that is not is first put right where it is. */
function canMove(clone: Clone, settings: Settings): boolean {
  const { power, persistent, tag } = clone;
  if (stopsFirst(clone, settings)) return false;
  return persistent && !isUnfinished(tag) && ['running', 'idle', 'paused', 'saved', 'off'].includes(power);
}

/** The declared clones that are selected, but for those whose move was cut off. */
export function locateClones(all: FleetFacts): Map<Template, Located[]> {
  const { fleet, hosts, selection } = all;
  const [place, takeRoom, elsewhere] = [placer(all), roomKeeper(), mayExistElsewhere(all)];

  const locate = (of: Template, { number, settings }: CloneSpec): Located | [] => {
    const id = { template: of.name, number };
    const copies = all.copies.get(cloneKey(id));
    const [copy, twin] = copies ?? [];
    if (!selection.target(id) || copiesInTransit(copies)) return [];
    const on = (facts: HostFacts): DeclaredClone => {
      const [source, discardsSaved] = [sourceOf(facts, of), selection.discardSaved(id)];
      const declared = { facts, of, template: of.name, number, settings, source, discardsSaved };
      const noRoom = takeRoom(facts, lackedBy(declared, copy?.clone, selection.replace(id)));
      return noRoom ? { ...declared, noRoom } : declared;
    };
    if (!copy) {
      // Its disks, or a domain of its name that cannot be read, tie a clone to a host as its domain would.
      const name = cloneName(fleet.name, of.name, number);
      const tied = hosts.find(
        (facts) =>
          leftoversOn(facts).has(cloneKey(id)) || facts.state.unreadable.some((one) => one.name === name),
      );
      const host = elsewhere ?? tied ?? place(of, settings) ?? nowhere;
      return isRefusal(host) ? { is: 'homeless', ...id, why: host } : { is: 'absent', declared: on(host) };
    }
    const [{ clone }, declared] = [copy, on(copy.facts)];
    if (twin) return { is: 'doubled', declared, copies: [copy, twin] };
    if (clone.tag.phase === 'removing') return { is: 'half-removed', declared, clone };
    const asked = (['replace', 'restart'] as const).find((what) => selection[what](id));
    const { claim } = clone.tag;
    if (isHeld(claim) && asked !== 'replace') return { is: 'claimed', declared, clone, asked };
    if (claim?.ended && mayBeWiped(fleet, clone.tag)) return { is: 'returned', declared, clone };
    const mended = declared.discardsSaved && hasSaveFile(clone);
    if (asked || mended || !copy.facts.host.drain || !canMove(clone, settings))
      return { is: 'staying', declared, clone, asked };
    const facts = place(of, settings, clone.machine.hardware.memory.most);
    const to = facts ? { facts, noRoom: takeRoom(facts, broughtBy(facts, clone)) } : nowhere;
    return { is: 'leaving', declared, clone, to };
  };

  return new Map(fleet.templates.map((of) => [of, of.clones.flatMap((spec) => locate(of, spec))]));
}
