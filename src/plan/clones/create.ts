import { unforwarded } from '../../model/ports.js';
import type { Power } from '../../model/power.js';
import { merge, notice } from '../parts.js';
import { isRefusal } from '../refusal.js';
import { startNetworks } from '../resources/needs.js';
import { blocked, type CloneChange, type ClonePlan, type DeclaredClone, nameOf } from './change.js';
import { finalPower, mayForce, toLive } from './power.js';
import { type Prepared, prepareNew } from './recipes.js';

const emulated = 'the host offers no KVM, so new guests run under emulation, which is much slower';

type Making = Omit<CloneChange, 'name' | 'details' | 'power'> & { readonly name?: string };

/** Makes a clone by `making.steps`, and brings it to its power state from `before`. */
export function planMaking(
  declared: DeclaredClone,
  prepared: Prepared,
  making: Making,
  before?: Power,
): ClonePlan {
  const { facts, settings, noRoom } = declared;
  const { recipe, details, networks, bases } = prepared;
  if (noRoom) return blocked(noRoom);
  const after = finalPower(before ?? 'off', settings.state, true);
  const slow = recipe.origin.kind === 'plain' && facts.state.kvm === false;
  const port = after === 'off' ? undefined : settings.ready?.port;
  const isShut =
    port !== undefined &&
    !facts.state.simulated &&
    networks.every(({ type }) => type === 'user') &&
    !settings.hardware.ports?.some(({ guest }) => guest === port);
  return {
    change: {
      name: nameOf(declared),
      ...making,
      details,
      power: { before, after, force: mayForce(making.steps) },
      steps: [...making.steps, ...toLive('off', after, settings.ready)],
      requires: merge([making.requires, bases, after !== 'off' && startNetworks(facts, networks)]),
      slowStartGroup: settings.unnumbered ?? recipe,
    },
    also: merge([
      slow && notice(facts, {}, 'warning', emulated),
      isShut && notice(facts, declared, 'warning', `will not become ready: ${unforwarded(port)}`),
    ]),
  };
}

export function planCreation(declared: DeclaredClone): ClonePlan {
  const prepared = prepareNew(declared);
  if (isRefusal(prepared)) return blocked(prepared);
  return planMaking(declared, prepared, {
    action: 'create',
    steps: [{ op: 'clone', recipe: prepared.recipe }],
  });
}
