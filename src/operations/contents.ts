// Reading disks on a host, to settle what their names, sizes and times leave open. Answers are kept in the cache.
import { readFile } from 'node:fs/promises';
import type { Host } from '../host/host.js';
import { sameContent, whyCutOff } from '../host/storage/content.js';
import { readSeedRecord } from '../host/storage/seed.js';
import { cachePath, keepNote } from '../images/cache.js';
import { unlessRefused } from '../libvirt-rpc/index.js';
import { cloneName, digest } from '../model/names.js';
import type { Comparison, HostState } from '../model/state.js';
import type { SeedRecord } from '../model/tag.js';
import { GiB } from '../model/units.js';
import type { HostFacts } from '../plan/facts.js';
import { openQuestions } from '../plan/questions.js';
import { chainOf } from '../plan/storage/files.js';

/** How much one comparison may read. Past that, the user is asked instead. */
const budget = 8 * GiB;

/** An answer holds for as long as none of the files is written to, or put in another's place. */
async function answered<T>(
  key: readonly string[],
  find: () => Promise<T | undefined>,
): Promise<T | undefined> {
  const note = cachePath('contents', digest(...key));
  const known = await readFile(note, 'utf8')
    .then((text) => JSON.parse(text) as T)
    .catch(() => undefined);
  if (known !== undefined) return known;
  const answer = await find();
  if (answer !== undefined) await keepNote(note, JSON.stringify(answer));
  return answer;
}

/** The host's state, with the answers to the planner's open questions. */
export async function withContentsRead(host: Host, facts: HostFacts): Promise<HostState> {
  const { images, pairs, seeds } = openQuestions(facts);
  if (images.length + pairs.length + seeds.length === 0) return facts.state;
  const identityOf = (path: string): string =>
    chainOf(facts, path)
      .map((one) => [
        host.target.uri,
        one,
        facts.volumes.get(one)?.file?.size,
        facts.volumes.get(one)?.file?.modified,
      ])
      .join();

  const cutOff: Record<string, string> = {};
  for (const path of images) {
    const check = (): Promise<string | undefined> =>
      unlessRefused(whyCutOff(host, path).then((why) => why ?? ''));
    const why = await answered(['whole', identityOf(path)], check);
    if (why) cutOff[path] = why;
  }
  const compared: Comparison[] = [];
  for (const { disk, other, local } of pairs.filter(({ other }) => !cutOff[other])) {
    const same = await answered(['same', identityOf(disk), local ?? identityOf(other)], () =>
      sameContent(host, { path: disk }, { path: other, local: local ? true : undefined }, budget),
    );
    if (same !== undefined) compared.push({ disk, other, same });
  }
  const records: Record<string, SeedRecord | 'none'> = {};
  for (const { template, number, path } of seeds) {
    const record = await unlessRefused(
      readSeedRecord(host, cloneName(facts.fleet.name, template, number), path),
    );
    if (record) records[path] = record;
  }
  return { ...facts.state, cutOff, compared, seeds: records };
}
