import { formatDigest } from '../../model/checksum.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { templateNamed } from '../../model/fleet.js';
import {
  dockerHub,
  formatReference,
  namesRegistry,
  type OciReference,
  parseReference,
  pinned,
} from '../../model/oci.js';
import { formatBytes } from '../../model/units.js';
import type { PushOptions } from '../../operations/images/push.js';
import { type Manner, showing } from '../applying.js';
import { fleetOf, type Globals } from '../options.js';
import { showTransfer } from '../render/transfer.js';
import { print, printJson, tell } from '../terminal.js';

/** Where to push to. Its registry must be spelled out, so that no slip sends an image to Docker Hub. */
export function destinationOf(text: string): OciReference {
  const reference = parseReference(text);
  const unfit = (why: string): Qq2Error => new Qq2Error(Exit.badInput, `the reference to push to ${why}`);
  if (typeof reference === 'string') throw unfit(reference);
  if (!namesRegistry(text))
    throw unfit(`names no registry; begin it with one, or with ${dockerHub}/ if you mean Docker Hub`);
  if (reference.digest) throw unfit('has a digest, which only the push can tell; end it with a tag');
  return reference;
}

/** As `showing`, for an operation that pushes. */
export async function showingPush<T>(
  manner: Manner,
  operation: (run: PushOptions) => Promise<T>,
): Promise<T> {
  const transfer = manner.quiet || manner.json ? undefined : await showTransfer();
  const confirm = (): void => transfer?.clear();
  return showing({ ...manner, confirm }, (run) =>
    operation({ ...run, onTransfer: transfer?.show }).catch((error: unknown) => {
      const isCut = run.signal?.aborted && !(error instanceof Qq2Error);
      throw isCut ? new Qq2Error(Exit.interrupted, 'interrupted; run it again to push the image') : error;
    }),
  ).finally(confirm);
}

export async function push(options: Globals, name: string, destination: string): Promise<void> {
  const fleet = await fleetOf(options);
  const [template, reference] = [templateNamed(fleet, name), destinationOf(destination)];
  const { pushImage } = await import('../../operations/images/push.js');
  const { digest, size, uploaded } = await showingPush(options, (run) =>
    pushImage(fleet, template, reference, run, options),
  );
  const oci = formatReference(pinned(reference, digest));
  if (options.json)
    return printJson({
      version: 1,
      template: name,
      reference: oci,
      digest: formatDigest(digest),
      size,
      uploaded,
    });
  const how = uploaded ? `${formatBytes(size)} uploaded` : 'the registry had the disk already';
  if (!options.quiet)
    tell(`Pushed ${formatReference(reference)} (${how}). To use it:\n  image: { oci: "${oci}" }`);
  print(formatDigest(digest));
}
