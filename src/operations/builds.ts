// Which build of `os`, of a SUMS file or of a registry's tag a plan is for: the hosts', or else today's.
import { type Checksum, formatDigest, parseDigest } from '../model/checksum.js';
import { floats, type Input, type Source, type Template } from '../model/fleet.js';
import type { PlanRequest } from '../plan/facts.js';
import { selectionOf } from '../plan/selection.js';
import { baseIdOf, isPulled, type Pin, pinOf, recordedBuilds, sourceDigest } from '../plan/storage/builds.js';
import { attempt } from './unreadable.js';

const freshMs = 300_000;
/** A watch plans after every event, and must not ask the server each time. */
const recentAnswers = new Map<string, { readonly at: number; readonly checksum: Checksum }>();

async function ask(source: Source, signal?: AbortSignal): Promise<Checksum> {
  if (source.kind === 'oci')
    return (await import('../images/registry/manifests.js')).resolveTag(source.reference, { signal });
  const { url, checksum } = source as Source & { kind: 'url'; checksum: { sums: string } };
  return (await import('../images/download/sums.js')).checksumFromSums(checksum.sums, url, signal);
}

/** What the SUMS file or the tag of a source that floats says now. */
export function lookUp(source: Source, signal?: AbortSignal): Promise<Input> {
  return attempt('image', '', false, async () => {
    const key = JSON.stringify(source);
    let recent = recentAnswers.get(key);
    if (!recent || performance.now() - recent.at > freshMs) {
      recent = { at: performance.now(), checksum: await ask(source, signal) };
      recentAnswers.set(key, recent);
    }
    return { kind: 'download', checksum: recent.checksum };
  });
}

function pinned({ build, held }: Pin): Input {
  const checksum = parseDigest(build.checksum) ?? { algorithm: 'sha256', hex: build.checksum };
  return { kind: 'download', checksum, build, held };
}

async function buildInput(
  request: PlanRequest,
  of: Template,
  signal?: AbortSignal,
): Promise<Input | undefined> {
  const pin = pinOf(request, of);
  const pulls = request.options?.pull && isPulled(of, selectionOf(request));
  if (pin && !pulls) return pinned(pin);
  if (request.offline) return undefined;
  const found = await lookUp(of.source, signal);
  if (found.kind !== 'download') return found;
  const checksum = formatDigest(found.checksum);
  if (pin && baseIdOf(pin.build.checksum) === baseIdOf(checksum))
    return pinned({ ...pin, build: { ...pin.build, checksum } });
  const last = recordedBuilds(request.state.hosts).filter(({ template }) => template === of.name);
  const serial = Math.max(0, ...last.map((one) => one.serial)) + 1;
  const build = { template: of.name, source: sourceDigest(of.source), checksum, serial };
  return { ...found, build, replaces: pin?.build.checksum };
}

/** The request, with a build for each source that floats. If none does, it is the same one, whose facts are known. */
export async function withBuilds<R extends PlanRequest>(request: R, signal?: AbortSignal): Promise<R> {
  const floating = request.fleet.templates.filter(({ source }) => floats(source));
  if (floating.length === 0) return request;
  const inputs = new Map(request.inputs);
  for (const of of floating) {
    const input = await buildInput(request, of, signal);
    if (input) inputs.set(of.name, input);
  }
  return { ...request, inputs };
}
