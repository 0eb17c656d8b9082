// Finding the spares of a template that are free, the best first, without reading the whole fleet.
import { lockName } from '../../host/domains/claims.js';
import type { CloneRef } from '../../host/domains/clone.js';
import type { Host } from '../../host/host.js';
import { locksOn } from '../../host/lock.js';
import { observeSome } from '../../host/observe/some.js';
import { groupBy } from '../../model/collections.js';
import type { Inputs, Settings, Template, WantedPower } from '../../model/fleet.js';
import type { Power } from '../../model/power.js';
import { type Clone, clonesOf, type HostState, type State } from '../../model/state.js';
import { type Unfree, unfreeByTag, whyUnfree } from '../../plan/clones/spares.js';
import { factsOn } from '../../plan/facts.js';
import { sourceOf } from '../../plan/storage/sources.js';
import { withBuilds } from '../builds.js';
import type { ConnectedFleet } from '../connect.js';
import { withContentsRead } from '../contents.js';
import { interestOf } from '../observe.js';
import { lookUpClone } from './look-up.js';

/** A clone's place on one host. It may be empty. */
export interface Slot {
  readonly host: Host;
  readonly number: number;
  readonly settings: Settings;
}

export interface Spare extends Slot {
  readonly ref: CloneRef;
  readonly clone: Clone;
  /** It runs, and was found not to be ready yet. */
  readonly booting?: boolean;
}

/** By how soon a guest can be ready. */
const order = ['running', 'paused', 'saved', 'booting', 'off'];
const rankOf = (power: Power | WantedPower | 'booting'): number => Math.max(0, order.indexOf(power));
const rankOfSpare = ({ clone, booting }: Spare): number => rankOf(booting ? 'booting' : clone.power);

const [firstBatch, largestBatch] = [8, 256];

/** One pass over a template's clones. Those that are declared to be the readiest are looked at first. */
export class Spares {
  /** By number: why the clones that were looked at are not free. */
  readonly unfree = new Map<number, Unfree | 'busy'>();
  /** They were locked, so somebody may be at work on them. */
  readonly busy: Slot[] = [];
  private readonly found: Spare[] = [];
  private unseen: Slot[] = [];
  private batch = firstBatch;

  private constructor(
    private readonly connected: ConnectedFleet,
    private readonly inputs: Inputs,
    private readonly of: Template,
  ) {}

  static async of(connected: ConnectedFleet, inputs: Inputs, of: Template): Promise<Spares> {
    const { fleet, hosts } = connected;
    const spares = new Spares(connected, inputs, of);
    const locks = await Promise.all(hosts.map(locksOn));
    const clones = of.clones.toSorted((a, b) => rankOf(a.settings.state) - rankOf(b.settings.state));
    for (const { number, settings } of clones)
      for (const [index, host] of hosts.entries()) {
        // Any question about a guest that is being started waits for that to end.
        const isLocked = locks[index]?.has(lockName({ fleet: fleet.name, template: of.name, number }));
        if (isLocked) spares.putAside({ host, number, settings });
        else spares.unseen.push({ host, number, settings });
      }
    return spares;
  }

  async next(): Promise<Spare | undefined> {
    for (;;) {
      const [best] = this.found.sort((a, b) => rankOfSpare(a) - rankOfSpare(b) || a.number - b.number);
      const [further] = this.unseen;
      if (!further || (best && rankOfSpare(best) <= rankOf(further.settings.state)))
        return this.found.shift();
      this.putBack(...(await this.freeAmong(this.unseen.splice(0, this.batch))));
      this.batch = Math.min(2 * this.batch, largestBatch);
    }
  }

  putBack(...spares: readonly Spare[]): void {
    this.found.push(...spares);
  }

  putAside(slot: Slot): void {
    this.busy.push(slot);
    this.unfree.set(slot.number, 'busy');
  }

  /** The free spares in these slots, as they are now. */
  async freeAmong(slots: readonly Slot[]): Promise<Spare[]> {
    const likely = await Promise.all(slots.map((slot) => this.glanceAt(slot)));
    const byHost = groupBy(likely.flat(), ({ host }) => host);
    return (await Promise.all([...byHost].map(([host, own]) => this.judge(host, own)))).flat();
  }

  private async glanceAt(slot: Slot): Promise<(Slot & Pick<Spare, 'ref'>) | []> {
    const { host, number, settings } = slot;
    const found = await lookUpClone(host, this.connected.fleet, { template: this.of.name, number });
    const why = found && unfreeByTag(slot, found.tag);
    if (why) this.unfree.set(number, why);
    return found && !why ? { host, number, settings, ref: found.ref } : [];
  }

  private async judge(host: Host, slots: readonly (Slot & Pick<Spare, 'ref'>)[]): Promise<Spare[]> {
    const { inputs, of } = this;
    const fleet = { ...this.connected.fleet, templates: [of] };
    const only = (state: HostState): State => ({ version: 1, hosts: [state] });
    const refs = slots.map(({ ref }) => ref);
    const seen = await observeSome(host, interestOf(fleet, inputs), refs);
    const request = await withBuilds({ fleet, inputs, state: only(seen) });
    const read = await withContentsRead(host, factsOn(request, host.name));
    const facts = factsOn({ ...request, state: only(read) }, host.name);
    const clones = new Map(clonesOf(facts.state, fleet.name).map((clone) => [clone.uuid, clone]));
    return slots.flatMap((slot) => {
      const { number, settings, ref } = slot;
      const clone = clones.get(ref.uuid);
      const declared = { facts, of, template: of.name, number, settings, source: sourceOf(facts, of) };
      const why = clone ? whyUnfree(declared, clone) : 'broken';
      if (why) this.unfree.set(number, why);
      else this.unfree.delete(number);
      return clone && !why ? { ...slot, clone } : [];
    });
  }
}
