import { documents } from '../fleet/load.js';
import { explain } from '../host/failures.js';
import { parseUri } from '../libvirt-rpc/index.js';
import { asQq2Error } from '../model/errors.js';
import type { Fleet, HostSpec } from '../model/fleet.js';
import { faultsIn, FaultyFiles, isFaulty } from './file-faults.js';
import { readInputs } from './inputs.js';

function checkUri(fleet: Fleet, { name, connection }: HostSpec): void {
  try {
    if (connection?.includes(':')) parseUri(connection, 'file');
  } catch (error) {
    const { exitCode, message } = asQq2Error(explain(error));
    const document = documents.get(fleet);
    const listed = document?.keys(document.value as object).includes('hosts');
    const place = document?.placeOf(listed ? ['hosts', name] : ['connection']);
    throw new FaultyFiles(exitCode, message, place ? [{ ...place, message }] : []);
  }
}

/** Checks the URIs and the files that a fleet names, without a host. Returns warnings, and throws for faults. */
export async function validate(fleet: Fleet): Promise<string[]> {
  for (const host of fleet.hosts) checkUri(fleet, host);
  const inputs = await readInputs(fleet, { offline: true });
  const unreadable = [...new Set(inputs.values())].filter((input) => input.kind === 'unreadable');
  const faulty = unreadable.filter(isFaulty);
  if (faulty[0])
    throw new FaultyFiles(
      faulty[0].exitCode,
      faulty.map(({ message }) => message).join('\n'),
      faultsIn(fleet, inputs),
    );
  return unreadable.filter(({ absent }) => absent === 'usual').map(({ message }) => message);
}
