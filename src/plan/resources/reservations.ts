// The fixed addresses of one clone.
import { addressesOf } from '../../model/fleet.js';
import { formatAddress } from '../../model/ipv4.js';
import { hostName } from '../../model/names.js';
import type { Detail, Task } from '../../model/plan.js';
import type { Reservation } from '../../model/resources.js';
import type { Clone } from '../../model/state.js';
import type { FixedAddress, Step } from '../../model/steps.js';
import { addTask, amendTask, cloneTaskId, identityOf, notice } from '../draft.js';
import type { Pass, Slot } from '../pass.js';
import { isObstacle } from '../sources.js';
import { powersOff } from './kind.js';
import { needResource } from './provide.js';

type Held = Reservation & { readonly network: string };

const definesDomain = ({ op }: Step): boolean => ['clone', 'replace', 'update', 'persist'].includes(op);

/** New interfaces may have other MACs, which only the step that makes them knows. */
const rewires = ({ details }: Task): boolean =>
  details.some(({ field }) => field === 'networks' || field === 'definition');

const inWords = (list: readonly { readonly address: string }[]): string | undefined =>
  list.map(({ address }) => address).join(', ') || undefined;

function isSettled(held: readonly Held[], wanted: readonly FixedAddress[], macs: readonly string[]): boolean {
  const isHeld = ({ index, network, address }: FixedAddress): boolean =>
    held.some(
      (one) => one.network === network && one.address === address && one.mac === macs[index] && !one.partial,
    );
  return held.length === wanted.length && wanted.every(isHeld);
}

/** dnsmasq honours a lease over a reservation, and libvirt has no call that ends a lease. */
function warnOfLeases(pass: Pass, slot: Slot, wanted: readonly FixedAddress[]): void {
  const own = hostName(slot.template, slot.number);
  const isTaken = ({ network, address }: FixedAddress): boolean | undefined =>
    pass.view.state.networks
      .find(({ name }) => name === network)
      ?.reservations.some((one) => one.address === address && one.name !== own);
  if (!wanted.some(isTaken)) return;
  const message =
    'takes over the address of another guest, and gets it only once that guest has asked for a new lease, or its lease has run out (an hour)';
  notice(pass, slot, 'warning', message);
}

/** Has a clone's task, which is added if need be, set its reservations before the guest starts. */
export function planReservations(pass: Pass, slot: Slot, clone: Clone | undefined): void {
  const id = cloneTaskId(pass, slot);
  const planned = pass.tasks.get(id);
  const macs = clone?.machine.macs ?? [];
  const wanted = addressesOf(slot.settings, slot.number).map((one) => ({
    ...one,
    address: formatAddress(one.address),
  }));
  const named = pass.reservations.get(hostName(slot.template, slot.number)) ?? [];
  const held = wanted.length > 0 ? named : named.filter(({ mac }) => macs.includes(mac));
  const settled = isSettled(held, wanted, macs);
  if (settled && !(planned && wanted.length > 0 && rewires(planned))) return;
  if (wanted.some(({ network }) => isObstacle(needResource(pass, 'network', network)))) return;
  if (!planned) {
    if (!clone || pass.refused.has(id)) return;
    addTask(pass, { ...identityOf(clone), action: 'update', details: [], needs: [], steps: [] });
  }

  const [before, after] = [inWords(held), inWords(wanted)];
  if (before !== after) warnOfLeases(pass, slot, wanted);
  const keepsLease = clone?.inEffect !== undefined && before !== after && !powersOff(planned);
  const detail: Detail = {
    field: 'address',
    before: clone && (before === after ? 'lost' : before),
    after,
    pending: keepsLease || undefined,
  };
  const former = [...new Set(held.map(({ network }) => network))];
  const step: Step = { op: 'reserve', addresses: wanted, former };
  amendTask(pass, id, ({ details, steps }) => ({
    details: settled ? details : [...details, detail],
    steps: steps.toSpliced(steps.findLastIndex(definesDomain) + 1, 0, step),
  }));
}
