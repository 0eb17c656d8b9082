// The build that a template stays on, of a source which its publisher may point at another.
import { parseDigest } from '../../model/checksum.js';
import { groupBy } from '../../model/collections.js';
import { describeSource, floats, type Input, type Source, type Template } from '../../model/fleet.js';
import { baseIdsOf, digest, isParentDiskOf } from '../../model/names.js';
import type { Build } from '../../model/record.js';
import { clonesOf, type HostState } from '../../model/state.js';
import { overlaysOf } from '../../model/tag.js';
import { byText } from '../../model/text.js';
import { factsOn, type HostFacts, type PlanRequest } from '../facts.js';
import { merge, noHost, notice, type PlanPart } from '../parts.js';
import { problem } from '../refusal.js';
import type { Selection } from '../selection.js';
import { isSealed, wasModified } from './files.js';
import { unreadableInput } from './sources.js';
import { isProven, storedBases } from './unused-bases.js';

/** Without a login, since anybody may read this. */
export const sourceDigest = (source: Source): string =>
  digest('source', source.kind === 'url' ? source.url.replace(/\/\/[^/]*@/, '//') : describeSource(source));

export const baseIdOf = (checksum: string): string => checksum.replace(/^\w+:/, '').slice(0, 16);

/** Of several for one template and source, the first of those that were pulled last. */
export function newestBuilds(builds: readonly Build[]): Build[] {
  const groups = groupBy(builds, ({ template, source }) => `${template} ${source}`);
  return [...groups]
    .sort(([a], [b]) => byText(a, b))
    .map(([, same]) => same.reduce((newest, one) => (one.serial > newest.serial ? one : newest)));
}

export const recordedBuilds = (hosts: readonly HostState[]): Build[] =>
  newestBuilds(hosts.flatMap(({ record }) => record?.builds ?? []));

/** The path of a sound base that the host has of this build. */
export function holderOf(facts: HostFacts, checksum: string): string | undefined {
  const ids = baseIdsOf(baseIdOf(checksum));
  return storedBases(facts)
    .filter((base) => ids.includes(base.id) && isProven(facts, base))
    .map(({ main }) => main.path)
    .find((path) => path.endsWith('.qcow2') && isSealed(facts, path) && !wasModified(facts, path));
}

/** A fleet that has no record yet is taken to be on the newest image that a template's clones were made from. */
function buildOfClones(hosts: readonly HostFacts[], template: string): string | undefined {
  const found = hosts.flatMap((facts) => {
    const bases = clonesOf(facts.state, facts.fleet.name)
      .filter(({ tag }) => tag.template === template)
      .flatMap(({ tag }) =>
        overlaysOf(tag)
          .slice(0, 1)
          .flatMap(({ base, formerBase }) => base ?? formerBase ?? []),
      );
    const stored = storedBases(facts);
    return [...new Set(bases.flatMap(({ id, inPlace, size }) => (inPlace || size ? [] : id)))]
      .filter((id) => !stored.some((other) => isParentDiskOf(id, other.id)))
      .flatMap((id) => {
        const made = facts.volumes.get(holderOf(facts, id) ?? '')?.file?.modified;
        return made ? { id, made } : [];
      });
  });
  return found.sort((a, b) => Number(b.made) - Number(a.made))[0]?.id;
}

export interface Pin extends Pick<Extract<Input, { kind: 'download' }>, 'held'> {
  readonly build: Build;
}

/** Undefined if the hosts have no build of the template's source, so that it has to be looked up. */
export function pinOf(request: PlanRequest, { name: template, source: named }: Template): Pin | undefined {
  const { fleet, state } = request;
  const listed = state.hosts.filter(({ name }) => fleet.hosts.some((host) => host.name === name));
  const hosts = listed.map(({ name }) => factsOn(request, name));
  const source = sourceDigest(named);
  const pin = (build: Build): Pin => {
    const [held] = hosts.flatMap((facts) => {
      const path = holderOf(facts, build.checksum);
      return path ? { host: facts.host.name, path } : [];
    });
    return { build, held };
  };
  const ofSource = recordedBuilds(listed).filter((one) => one.source === source);
  const own = ofSource.find((one) => one.template === template);
  const isInUse =
    !!state.unreachable?.length ||
    listed.some((host) => clonesOf(host, fleet.name).some(({ tag }) => tag.template === template));
  // A build whose base is lost or out of reach still counts while clones may be on it.
  if (own && (pin(own).held ?? (isInUse && parseDigest(own.checksum)))) return pin(own);
  const others = listed.some(({ record }) => record)
    ? ofSource.map(({ checksum }) => checksum)
    : [buildOfClones(hosts, template) ?? []].flat();
  const serial = (own?.serial ?? 0) + 1;
  return others.map((checksum) => pin({ template, source, checksum, serial })).find(({ held }) => held);
}

/** What is to be said of the builds that templates are on. */
export function buildRemarks(
  { fleet, inputs, state, options, offline }: PlanRequest,
  selection: Selection,
): PlanPart {
  const remark = (of: Template): PlanPart => {
    const [input, about] = [inputs.get(of.name), { template: of.name }];
    if (input?.kind === 'unreadable' && options?.pull && !offline && isPulled(of, selection))
      return problem(noHost, about, unreadableInput(input));
    if (
      input?.kind !== 'download' ||
      input.replaces ||
      !input.held ||
      state.hosts.some(({ record }) => record)
    )
      return {};
    const message = `stays on the build that its clones have; if you have changed its \`image\` since they were made, use --pull`;
    return options?.pull ? {} : notice(noHost, about, 'info', message);
  };
  return merge(fleet.templates.filter(({ source }) => floats(source)).map(remark));
}

/** With targets, --pull is for their templates alone. */
export const isPulled = ({ name: template, clones }: Template, { partial, target }: Selection): boolean =>
  !partial || clones.some(({ number }) => target({ template, number }));
