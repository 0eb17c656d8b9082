// Whose a file is, when no tag names it.
import { posix } from 'node:path';
import { baseContents, besideBase, parseBaseName, qq2cloneFleet } from '../../model/names.js';
import type { Volume } from '../../model/state.js';
import { fileOwner, isUsersByPlace } from '../../model/users.js';
import type { HostFacts } from '../facts.js';
import type { PlanPart } from '../parts.js';
import { isStored } from './pools.js';
import { sourceFilesOn } from './sources.js';

/** Whether a base has the fleet's name. One of qq2clone's that names no user is the user's only with proof. */
export function isOwnBase(facts: HostFacts, path: string): boolean {
  const { fleet, state, options } = facts;
  const owner = parseBaseName(posix.basename(path))?.fleet;
  if (!fleet.user || owner !== fleet.name) return owner === fileOwner(fleet);
  const isNamed = baseContents.some((file) => sourceFilesOn(facts).has(besideBase(path, file)));
  return isNamed || !!options?.takeOver || !!isUsersByPlace(fleet.user, state.session, path);
}

/** Whether the user has asked to delete a file that qq2 cannot prove it made. That never reaches another pool. */
export const removesOrphan = (facts: HostFacts, path: string): boolean =>
  !!facts.options?.removeOrphans && isStored(facts, path);

/** How an orphan can be deleted. */
export function howOrphanGoes(facts: HostFacts, path: string): string {
  if (!isStored(facts, path)) return "it is outside the fleet's storage, so qq2 never deletes it";
  return `${facts.fleet.name === qq2cloneFleet ? '`qq2clone check --remove-orphans`' : '--remove-orphans'} deletes it`;
}

/** Lists a file that looks like the fleet's, and that qq2 cannot prove it made. */
export function orphanNotice(facts: HostFacts, { path }: Pick<Volume, 'path'>): PlanPart {
  const message = `orphan ${path} stays, since no tag names it; ${howOrphanGoes(facts, path)}`;
  return { notices: [{ host: facts.host.name, kind: 'orphan', path, message }] };
}
