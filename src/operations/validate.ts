import { documents } from '../fleet/load.js';
import { explain } from '../host/failures.js';
import { parseUri } from '../libvirt-rpc/index.js';
import { asQq2Error, Exit } from '../model/errors.js';
import { definitionInput, type Fleet, type HostSpec, type Inputs, type Template } from '../model/fleet.js';
import { imageHardware } from '../model/hardware.js';
import type { Nic } from '../model/nics.js';
import { sharedAddresses } from '../plan/clones/seed-warnings.js';
import { faultsIn, FaultyFiles, whyInvalid } from './file-faults.js';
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

/** The networks of clones that list none, as far as that can be told without a host. */
function defaultNetworks({ hosts }: Fleet, inputs: Inputs, of: Template): readonly Nic[] | undefined {
  const { source, xml } = of;
  const input = definitionInput(inputs, of);
  if (input?.kind === 'machine') return input.machine.hardware.networks;
  if (xml || source.kind === 'domain' || source.kind === 'xml') return undefined;
  // A session daemon has no `default` network, so its clones are in user mode.
  return hosts.every(({ connection }) => connection?.includes('/session')) ? [] : imageHardware.networks;
}

/** Checks the URIs and the files that a fleet names, without a host. Returns warnings, and throws for faults. */
export async function validate(fleet: Fleet): Promise<string[]> {
  for (const host of fleet.hosts) checkUri(fleet, host);
  const inputs = await readInputs(fleet);
  const all = [...new Set(inputs.values())];
  const [first, ...others] = all.filter(whyInvalid);
  if (first)
    throw new FaultyFiles(
      first.kind === 'unreadable' ? first.exitCode : Exit.source,
      [first, ...others].map(whyInvalid).join('\n'),
      faultsIn(fleet, inputs, whyInvalid),
    );
  return [
    ...all.flatMap((input) => (input.kind === 'unreadable' && input.absent === 'usual' ? input.message : [])),
    ...sharedAddresses(
      fleet,
      inputs,
      (of, { hardware }) =>
        hardware.networks ?? (hardware.ports?.length ? [] : undefined) ?? defaultNetworks(fleet, inputs, of),
    ),
  ];
}
