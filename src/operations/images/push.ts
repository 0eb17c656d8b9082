// Publishing a template's image, from this machine or from a host, to an OCI registry.
import type { Host } from '../../host/host.js';
import { piecesOf } from '../../host/storage/download.js';
import { inspectVolume, readStart } from '../../host/storage/volumes.js';
import { BadImage, headerLength, imageFormat } from '../../images/image-header.js';
import { chunksOf } from '../../images/packing/input.js';
import { type DiskFile, type Pushed, Publisher } from '../../images/registry/push.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type Fleet, floats, isOnHost, type Template } from '../../model/fleet.js';
import type { OciReference } from '../../model/oci.js';
import type { TransferStage } from '../../model/outcome.js';
import { planOnHosts } from '../../plan/clones/commands.js';
import { factsOn, type PlanRequest } from '../../plan/facts.js';
import { isRefusal, orFail, refusal } from '../../plan/refusal.js';
import { type FlatDisk, planFlatDisk } from '../../plan/storage/flat-disk.js';
import { localPart } from '../../plan/storage/sources.js';
import type { RunOptions } from '../apply.js';
import { lookUp } from '../builds.js';
import { withKeptCopies } from '../command.js';
import { type ConnectedFleet, type FleetConnectOptions, hostNamed, withFleet } from '../connect.js';
import { readSource } from '../inputs.js';
import { localImages } from '../local-images.js';

export type { Pushed };

export interface PushOptions extends RunOptions {
  readonly onTransfer?: (stage: TransferStage | 'reading' | 'uploading', done: number, total: number) => void;
}

async function volumeFile(host: Host, path: string): Promise<DiskFile> {
  const size = (await inspectVolume(host, path))?.file.size;
  try {
    if (size === undefined) throw new BadImage('is gone from the host; run this again');
    // What qq2 would refuse to pull is not pushed.
    imageFormat(await readStart(host, path, headerLength), size);
    return { name: path, size, read: () => piecesOf(host, path, size) };
  } catch (error) {
    throw error instanceof BadImage ? new Qq2Error(Exit.source, `${path} ${error.message}`) : error;
  }
}

/** A registry that has answered, and has not refused the login. */
export async function openRegistry(reference: OciReference, options: PushOptions): Promise<Publisher> {
  const publisher = new Publisher(reference, { signal: options.signal, onProgress: options.onTransfer });
  await publisher.checkLogin();
  return publisher;
}

export async function pushVolume(publisher: Publisher, host: Host, path: string): Promise<Pushed> {
  return publisher.push(await volumeFile(host, path));
}

/** Of the hosts that the template may use, the first that has its source. */
function flatDiskIn(request: PlanRequest, template: Template): FlatDisk {
  const found = request.state.hosts
    .filter(({ name }) => template.hosts?.includes(name) ?? true)
    .map(({ name }) => planFlatDisk(factsOn(request, name), template));
  const none = refusal('unreachable', `no host of ${template.name} answers`, 'try again once one does');
  return orFail(found.find((one) => !isRefusal(one)) ?? found[0] ?? none);
}

/** The lock is held only while the file is chosen, so that a slow upload keeps nobody waiting. */
async function pushFromHost(
  connected: ConnectedFleet,
  template: Template,
  publisher: Publisher,
  run: RunOptions,
): Promise<Pushed> {
  let disk!: FlatDisk;
  await withKeptCopies(
    connected,
    run,
    (request) => (disk = flatDiskIn(request, template)),
    (_, request) => planOnHosts(request),
  );
  return pushVolume(publisher, hostNamed(connected, disk.host), disk.path);
}

async function pushFromHere(
  { source }: Template,
  publisher: Publisher,
  options: PushOptions,
): Promise<Pushed> {
  const input = await (floats(source) ? lookUp(source, options.signal) : readSource(source, {}));
  const { from } = orFail(localPart(source, input));
  const onProgress = (done: number, total: number, stage?: TransferStage): void =>
    options.onTransfer?.(stage ?? 'downloading', done, total);
  let pushed!: Pushed;
  await localImages()({ signal: options.signal, onProgress })(from, async ({ path, image: { size } }) => {
    pushed = await publisher.push({ name: path, size, read: () => chunksOf(path) });
  });
  return pushed;
}

/** A host is asked only for an image that is on one. */
export async function pushImage(
  fleet: Fleet,
  template: Template,
  reference: OciReference,
  options: PushOptions,
  connecting: FleetConnectOptions,
): Promise<Pushed> {
  const publisher = await openRegistry(reference, options);
  if (!isOnHost(template.source)) return pushFromHere(template, publisher, options);
  // Nothing of another template's may stand in the way, or be asked for on the network.
  return withFleet({ ...fleet, templates: [template] }, connecting, (connected) =>
    pushFromHost(connected, template, publisher, options),
  );
}
