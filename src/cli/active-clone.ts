import type { Host } from '../host/host.js';
import { Exit, Qq2Error } from '../model/errors.js';
import type { Fleet } from '../model/fleet.js';
import { isActive } from '../model/state.js';
import { plural, quote } from '../model/text.js';
import { findClones, type FoundClone } from './clones.js';

/** The one clone that a target names, which must have a console and a screen to show. */
export async function findActiveClone(
  hosts: readonly Host[],
  fleet: Fleet,
  target: string,
): Promise<FoundClone> {
  const clones = await findClones(hosts, fleet, target);
  const clone = clones[0] as FoundClone;
  if (clones.length > 1) {
    const message = `${quote(target)} is ${plural(clones.length, 'clone')}; name one, such as ${clone.label}`;
    throw new Qq2Error(Exit.badInput, message);
  }
  if (isActive(clone.power)) return clone;
  throw new Qq2Error(
    Exit.libvirt,
    `${clone.label} is ${clone.power}; declare it with \`state: running\` and apply`,
  );
}
