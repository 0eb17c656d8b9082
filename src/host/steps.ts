import type { Remark } from '../model/outcome.js';
import type { Step } from '../model/steps.js';
import { unspare } from './domains/claims.js';
import { type CloneRef, currentTag, persist, retag, writeTag, writeTagEverywhere } from './domains/clone.js';
import { createClone, replaceClone, updateClone } from './domains/definitions.js';
import { redefine, rename } from './domains/editing.js';
import { kill, startOrDiscard, resume, save, stop, suspend } from './domains/power.js';
import { removeClone, sweep } from './domains/removal.js';
import { createSnapshot, deleteSnapshot, revertToSnapshot } from './domains/snapshots.js';
import { saveToFile, unsave } from './domains/state-file.js';
import { makeParent } from './forks/parent.js';
import type { Host } from './host.js';
import { abandon, moveClone, stay } from './migration/move.js';
import { fetchBase } from './migration/transfer.js';
import { waitUntilReady } from './observe/readiness.js';
import { activate, provide, withdraw } from './resources/provide.js';
import { reserve } from './resources/reservations.js';
import { keep, seal, type Transfers } from './storage/bases.js';
import { collect } from './storage/collect.js';
import { grow, repair } from './storage/disks.js';
import { assertUnneeded } from './storage/links.js';
import { vouchFor } from './storage/sealing.js';
import { runUpkeep } from './upkeep.js';

interface StepContext extends Transfers {
  readonly host: Host;
  /** Of a task that is not about a clone, only `fleet` and `template` mean anything. */
  readonly clone: CloneRef;
  /** Another of the fleet's hosts, by name. */
  readonly peer: (name: string) => Host;
  /** Ends a wait that changes nothing. */
  readonly signal?: AbortSignal;
}

/** Runs one step. It may return a remark for the user. */
export async function runStep(step: Step, context: StepContext): Promise<Remark | void> {
  const { host, clone, signal } = context;
  const { fleet } = clone;
  switch (step.op) {
    case 'record':
    case 'take-over':
    case 'close-displays':
    case 'hide-hash':
      return runUpkeep(host, fleet, step);
    case 'provide':
      return provide(host, fleet, step.resource);
    case 'activate':
      return activate(host, step.kind, step.name);
    case 'withdraw':
      return withdraw(host, fleet, step.kind, step.name);
    case 'reserve':
      return reserve(host, clone, step);
    case 'seal':
      return seal(host, fleet, step, context);
    case 'parent':
      return makeParent(host, clone, step, signal);
    case 'keep':
      return keep(host, fleet, step);
    case 'vouch':
      return vouchFor(host, step.path);
    case 'collect':
      return host.inTurn('collect', () => collect(host, fleet, step));
    case 'clone':
      return createClone(host, clone, step);
    case 'replace':
      return replaceClone(host, clone, step);
    case 'unspare':
      return unspare(host, clone, step.protect);
    case 'update':
      return updateClone(host, clone, step.update);
    case 'finish':
      return repair(host, clone, step.seed);
    case 'trial':
      return writeTag(host, clone, { ...(await currentTag(host, clone)), onTrial: step.on });
    case 'probe':
      // In turn with collections, whose momentary pools would hide a folder from it.
      return host.inTurn('collect', () => assertUnneeded(host, fleet, step));
    case 'wait':
      return void (await waitUntilReady(host, clone, step.ready, signal));
    case 'persist':
      return persist(host, clone);
    case 'retag':
      return retag(host, clone, step);
    case 'adopt':
      return writeTagEverywhere(host, clone, step.tag);
    case 'move':
      return moveClone(host, context.peer(step.to), clone, step, context.progress);
    case 'abandon':
      return abandon(host, clone);
    case 'stay':
      return stay(host, clone, step.power);
    case 'fetch':
      return fetchBase(context.peer(step.from), host, fleet, step, context.progress);
    case 'autostart':
      return host.virt.domainSetAutostart(clone, step.on);
    case 'grow':
      return grow(host, clone, step.path, step.size);
    case 'rm':
      return removeClone(host, clone, step);
    case 'save-to':
      return saveToFile(host, clone, step.pool);
    case 'unsave':
      return unsave(host, clone);
    case 'snapshot':
      return createSnapshot(host, clone, step.name);
    case 'unsnapshot':
      return deleteSnapshot(host, clone, step.name);
    case 'revert':
      return revertToSnapshot(host, clone, step.name, step.tag);
    case 'rename':
      return rename(host, clone, step.template);
    case 'redefine':
      return redefine(host, clone, step.before, step.xml);
    case 'sweep':
      return sweep(host, clone.name, step.paths);
    case 'start':
      return startOrDiscard(host, clone, step);
    case 'stop':
      return stop(host, clone, step.shutdown);
    case 'kill':
      return kill(host, clone);
    case 'suspend':
      return suspend(host, clone);
    case 'resume':
      return resume(host, clone);
    case 'save':
      return save(host, clone);
  }
}
