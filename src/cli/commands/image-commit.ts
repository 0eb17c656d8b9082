// `qq2 image prepare` and `commit`, and what a commit writes into the fleet file.
import { readFile } from 'node:fs/promises';
import { posix } from 'node:path';
import { type Pointer, pointTemplate } from '../../fleet/rewrite.js';
import { writeWhole } from '../../fleet/write-file.js';
import { formatDigest } from '../../model/checksum.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type Fleet, settingsOf, type Template, templateNamed } from '../../model/fleet.js';
import { cloneName, parseBaseName, stagingNumber } from '../../model/names.js';
import { formatReference, type OciReference, type PinnedReference, pinned } from '../../model/oci.js';
import { qq2Command } from '../../model/shell.js';
import { hostNamed, withFleet } from '../../operations/connect.js';
import { commitImage, type Committed, prepareImage } from '../../operations/images/staging.js';
import { showing } from '../applying.js';
import { fleetOf, type Globals } from '../options.js';
import { finished } from '../terminal.js';
import { destinationOf, showingPush } from './image-push.js';

function stageable(fleet: Fleet, name: string): Template {
  const template = templateNamed(fleet, name);
  if ([...settingsOf(template)].some(({ encrypt }) => encrypt))
    throw new Qq2Error(
      Exit.refused,
      `${name} has encrypt, and a committed image would hold its data unencrypted`,
    );
  return template;
}

const isSpread = (fleet: Fleet, { hosts }: Template): boolean => (hosts ?? fleet.hosts).length > 1;

/** The fleet file must still be valid once the template has an image from a registry. */
function assertPushable({ name, source, base, copy }: Template): void {
  const refuse = (key: string, fix: string): never => {
    throw new Qq2Error(Exit.badInput, `${name} has ${key}, which cannot stand beside a pushed image; ${fix}`);
  };
  if (source.kind === 'domain')
    refuse('domain', `save the XML of ${source.domain} to a file, and name that as xml in its place`);
  if (base) refuse('base', 'take it out, and give the first disk that path in the XML');
  if (!copy) refuse('copy: false', 'take that out, which outdates no clone');
}

export async function prepare(options: Globals, name: string): Promise<void> {
  const fleet = await fleetOf(options);
  const template = stageable(fleet, name);
  const spread = isSpread(fleet, template);
  if (spread) assertPushable(template);
  const host = await withFleet(fleet, options, (hosts) =>
    showing(options, (run) => prepareImage(hosts, name, true, run)),
  );
  const domain = cloneName(fleet.name, name, stagingNumber);
  const next = qq2Command(fleet, 'image', 'commit', name, ...(spread ? ['--push', 'REFERENCE'] : []));
  finished(
    options,
    { template: name, domain, host },
    `Make your changes in ${domain}${spread ? ` on host ${host}` : ''}, as with ${qq2Command(fleet, 'console', name, '--staging')}.\nThen shut it down, and run ${next}.`,
  );
}

function pointerTo(
  { name, source, os }: Template,
  { bases, pool }: Omit<Committed, 'host'>,
  pushed?: PinnedReference,
): Pointer {
  if (!pushed && (source.kind === 'domain' || source.kind === 'xml'))
    return { field: 'base', value: Object.fromEntries(bases) };
  if (bases.size > 1) {
    const fix =
      source.kind === 'xml'
        ? 'to commit them all, leave --push out'
        : 'to commit them all, take `image` out and give the first disk a source in the XML';
    throw new Qq2Error(
      Exit.badInput,
      `${name} has ${bases.size} disks, and \`image\` can name only one; ${fix}`,
    );
  }
  const [path = ''] = bases.values();
  const image: Pointer['value'] = pushed
    ? { oci: formatReference(pushed) }
    : { volume: posix.basename(path), pool };
  // The user and the firmware that `os` gives are still the image's.
  return { field: 'image', value: { ...(os && { os }), ...image } };
}

function afterword(fleet: Fleet, name: string, committed?: Committed, destination?: OciReference): string {
  if (!committed) return `The staging guest of ${name} was being removed, and now is.`;
  const news = `${fleet.file} now gives new clones of ${name} the committed image. Old ones keep theirs until they are replaced.`;
  if (!destination) return news;
  const [path = ''] = committed.bases.values();
  const remove = qq2Command(fleet, 'image', 'remove', parseBaseName(posix.basename(path))?.id ?? path);
  return `Pushed ${formatReference(destination)}. A copy stays on the host as a backup, until you run ${remove}.\n${news}`;
}

export async function commit(options: Globals & { readonly push?: string }, name: string): Promise<void> {
  const destination = options.push === undefined ? undefined : destinationOf(options.push);
  const fleet = await fleetOf(options);
  const [template, { file }] = [stageable(fleet, name), fleet];
  if (destination) assertPushable(template);
  else if (isSpread(fleet, template))
    throw new Qq2Error(
      Exit.badInput,
      `a committed image exists on one host only; add --push REFERENCE to send it to a registry, or give ${name} hosts: [ONE] first`,
    );

  const bytes = await readFile(file);
  const check = (slots: readonly string[]): void => {
    const trial = { bases: new Map(slots.map((slot) => [slot, '/trial'])), pool: 'trial' };
    const pin = destination && pinned(destination, { algorithm: 'sha256', hex: '0' });
    pointTemplate(file, bytes, name, pointerTo(template, trial, pin));
  };
  let pushed: PinnedReference | undefined;
  // Read again, since copying takes long enough for the user to edit the file.
  const point = async (done: Committed): Promise<void> =>
    writeWhole(file, pointTemplate(file, await readFile(file), name, pointerTo(template, done, pushed)));
  const committed = await withFleet(fleet, options, (hosts) =>
    showingPush(options, async (run) => {
      if (!destination) return commitImage(hosts, { template: name, check, point }, run);
      const { openRegistry, pushVolume } = await import('../../operations/images/push.js');
      const publisher = await openRegistry(destination, run);
      const publish = async ({ host, bases }: Committed): Promise<void> => {
        const [path = ''] = bases.values();
        pushed = pinned(destination, (await pushVolume(publisher, hostNamed(hosts, host), path)).digest);
      };
      return commitImage(hosts, { template: name, check, publish, point }, run);
    }),
  );
  const published = pushed && { reference: formatReference(pushed), digest: formatDigest(pushed.digest) };
  finished(
    options,
    { template: name, file, bases: Object.fromEntries(committed?.bases ?? []), ...published },
    afterword(fleet, name, committed, destination),
  );
}
