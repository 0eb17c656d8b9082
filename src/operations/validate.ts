import { explain } from '../host/failures.js';
import { parseUri } from '../libvirt-rpc/index.js';
import { Qq2Error } from '../model/errors.js';
import type { Fleet } from '../model/fleet.js';
import { readInputs } from './inputs.js';

/** Checks the URIs and the files that a fleet names, without a host. Returns warnings, and throws for faults. */
export async function validate(fleet: Fleet): Promise<string[]> {
  try {
    for (const { connection } of fleet.hosts) if (connection?.includes(':')) parseUri(connection, 'file');
  } catch (error) {
    throw explain(error);
  }
  const inputs = new Set((await readInputs(fleet, { offline: true })).values());
  const unreadable = [...inputs].filter((input) => input.kind === 'unreadable');
  const faulty = unreadable.filter(({ absent }) => absent !== 'usual' && absent !== 'unasked');
  if (faulty[0]) throw new Qq2Error(faulty[0].exitCode, faulty.map(({ message }) => message).join('\n'));
  return unreadable.filter(({ absent }) => absent === 'usual').map(({ message }) => message);
}
