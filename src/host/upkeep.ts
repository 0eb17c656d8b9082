import { unless, unlessRefused } from '../libvirt-rpc/errors.js';
import { chunks } from '../model/collections.js';
import type { CloneDomain, UpkeepStep } from '../model/steps.js';
import { lockName } from './domains/claims.js';
import { type CloneRef, currentTag, writeTagEverywhere } from './domains/clone.js';
import { closeDisplays } from './domains/displays.js';
import { Host } from './host.js';
import { Lock } from './lock.js';
import { writeRecord } from './resources/record.js';
import { hideVerifier } from './resources/secrets.js';
async function giveId(host: Host, clone: CloneRef, fleetId: string | undefined): Promise<void> {
  const write = async (): Promise<void> =>
    writeTagEverywhere(host, clone, { ...(await currentTag(host, clone)), fleetId });
  // A caller of `qq2 claim` writes the tag without the fleet's lock.
  await Lock.around(host, lockName(clone), { timeoutMs: Infinity }, write);
}

export async function runUpkeep(host: Host, fleet: string, step: UpkeepStep): Promise<void> {
  const each = async (
    clones: readonly CloneDomain[],
    work: (clone: CloneRef) => Promise<void>,
  ): Promise<void> => {
    for (const some of chunks(clones, 16))
      await Promise.all(some.map((one) => unless(work({ ...one, fleet, id: -1 }), 'noDomain')));
  };
  switch (step.op) {
    case 'record':
      return writeRecord(host, fleet, step.record);
    case 'take-over':
      return each(step.clones, (clone) => giveId(host, clone, step.id));
    case 'close-displays':
      // The next plan names a display that stays open.
      return each(step.clones, (clone) => unlessRefused(closeDisplays(host, clone)));
    case 'hide-hash':
      return hideVerifier(host, fleet, step.secret);
  }
}
