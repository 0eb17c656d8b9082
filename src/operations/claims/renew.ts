import { lockName, writeClaim } from '../../host/domains/claims.js';
import { currentTag } from '../../host/domains/clone.js';
import { Lock } from '../../host/lock.js';
import { signsOf } from '../../host/observe/addresses.js';
import { unlessRefused } from '../../libvirt-rpc/index.js';
import { type Claimed, isHeld, noSuchClaim } from '../../model/claims.js';
import type { ConnectedFleet } from '../connect.js';
import { claimedOf, expiryAfter } from './attempt.js';
import { findClaimed } from './look-up.js';
import { checkTtl, pooledTemplate } from './refusals.js';

export interface RenewOptions {
  /** From now. Without this it is the template's, unless the claim has longer left. */
  readonly ttlMs?: number;
  readonly signal?: AbortSignal;
}

/** A claim that has expired stays so, since its clone may be about to be wiped. */
export async function renew(
  connected: ConnectedFleet,
  id: string,
  { ttlMs, signal }: RenewOptions = {},
): Promise<Claimed> {
  const found = await findClaimed(connected, id);
  if (!found) throw noSuchClaim(id);
  const { host, ref } = found;
  const lasting = checkTtl(ttlMs ?? pooledTemplate(connected.fleet, ref.template).ttlMs);
  const renewed = await Lock.around(host, lockName(ref), { timeoutMs: Infinity, signal }, async () => {
    const { claim } = await currentTag(host, ref);
    if (!isHeld(claim) || claim.id !== id) throw noSuchClaim(id);
    const expires = expiryAfter(lasting);
    const longer = ttlMs === undefined && claim.expires > expires ? claim : { ...claim, expires };
    await writeClaim(host, ref, longer);
    return longer;
  });
  return claimedOf(found, renewed, await unlessRefused(signsOf(host, ref)));
}
