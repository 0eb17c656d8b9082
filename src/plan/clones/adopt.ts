import { posix } from 'node:path';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type CloneId, parseBaseName, qq2cloneFleet } from '../../model/names.js';
import { virsh } from '../../model/shell.js';
import { type Clone, clonesOf, sourceRecord, type VolumeFile } from '../../model/state.js';
import { definitionOf, type OwnedVolume, type Tag } from '../../model/tag.js';
import { didYouMean } from '../../model/text.js';
import { assemble, type ExecutablePlan } from '../assemble.js';
import { factsOn, type HostFacts, type PlanRequest, templatesByName } from '../facts.js';
import type { PlanPart } from '../parts.js';
import { inWords, isRefusal, orFail } from '../refusal.js';
import { sealedBase } from '../storage/bases.js';
import { inUse } from '../storage/files.js';
import { addPools, sourcePool } from '../storage/pools.js';
import { sourceFilesOn, sourceOf } from '../storage/sources.js';
import { cloneTask, updateOf } from './change.js';

interface Adoption extends CloneId {
  readonly domain: string;
  readonly host: string;
  /** What the host's disks are backed by, those outside pools too. */
  readonly files: ReadonlyMap<string, VolumeFile>;
}

/** The domain's overlays. Its other disks count as attached by a user, and are never deleted. */
function overlaysOf(facts: HostFacts, { domain, files }: Adoption): OwnedVolume[] {
  const disks = facts.domains.get(domain)?.machine.disks ?? [];
  return disks.flatMap(({ own, path = '', target, format }): OwnedVolume[] => {
    const backing = own && format === 'qcow2' ? files.get(path)?.backing : undefined;
    if (backing === undefined) return [];
    const under = files.get(backing);
    if (!under) throw new Qq2Error(Exit.source, `${path} is backed by ${backing}, which cannot be found`);
    const other = facts.users.get(path)?.find(({ name }) => name !== domain);
    if (other)
      throw new Qq2Error(Exit.refused, `${path} is also used by ${other.name}; detach it there first`);
    const inPlace = {
      path: backing,
      format: under.format === 'qcow2' ? 'qcow2' : 'raw',
      ...sourceRecord(backing, under),
      inPlace: true,
    };
    return [
      { role: 'overlay', slot: target, path, pending: false, base: sealedBase(facts, backing) ?? inPlace },
    ];
  });
}

/** Makes the files that a clone is on its own, where somebody has moved it onto others. */
function planTakingDisks(facts: HostFacts, clone: Clone): PlanPart {
  const { tag, name, staleTag } = clone;
  const lent = tag.volumes.filter(({ borrowed }) => borrowed).map(({ path }) => path);
  if (lent.length === 0 && !staleTag) return {};
  orFail(inUse(facts, lent, clone.uuid));
  const shared = lent.find((path) => parseBaseName(posix.basename(path)) || sourceFilesOn(facts).has(path));
  if (shared)
    throw new Qq2Error(
      Exit.refused,
      `${name} is on ${shared}, which clones are made from; give it a disk of its own`,
    );
  const requires = addPools(
    facts,
    lent.map((path) => orFail(sourcePool(facts, path))),
  );
  const volumes = tag.volumes.map((volume) => ({ ...volume, borrowed: undefined }));
  const change = updateOf(
    clone,
    [{ field: 'adopted', after: name }],
    [{ op: 'adopt', tag: { ...tag, volumes } }],
  );
  return cloneTask(facts, tag, { ...change, requires });
}

/** Tags an existing linked clone as one of the fleet's, and changes nothing else about it. */
export function planAdoption(request: PlanRequest, adoption: Adoption): ExecutablePlan {
  const { fleet, state } = request;
  const { template, number } = adoption;
  const of = templatesByName(fleet).get(template);
  const settings = of?.clones.find((clone) => clone.number === number)?.settings;
  if (!of || !settings) {
    const hint = of
      ? `raise its count to ${number} first, or the next apply would remove it`
      : (didYouMean(template, templatesByName(fleet).keys()) ?? 'declare its template first');
    throw new Qq2Error(Exit.badInput, `${fleet.file} does not declare ${template}:${number}; ${hint}`);
  }
  const facts = factsOn(request, adoption.host);
  const domain = facts.domains.get(adoption.domain);
  if (!domain) {
    const hint =
      didYouMean(adoption.domain, facts.domains.keys()) ??
      `${virsh(facts.state.uri, 'list', '--all')} lists them`;
    throw new Qq2Error(Exit.badInput, `the host has no domain ${adoption.domain}; ${hint}`);
  }
  const { name, uuid, tag: old } = domain;
  const holder = state.hosts
    .flatMap((host) => clonesOf(host, fleet.name))
    .find(({ tag }) => tag.template === template && tag.number === number);
  if (holder?.uuid === uuid) return assemble(fleet, state.hosts, planTakingDisks(facts, holder));
  if (holder)
    throw new Qq2Error(
      Exit.refused,
      `${template}:${number} exists already, as ${holder.name}; choose a free number`,
    );
  if (old && old.fleet !== qq2cloneFleet)
    throw new Qq2Error(Exit.refused, `${name} is ${old.template}:${old.number} of the fleet ${old.fleet}`);
  if (!domain.persistent) throw new Qq2Error(Exit.refused, `${name} is transient; define it first`);

  const volumes = old?.volumes ?? overlaysOf(facts, adoption);
  if (volumes.length === 0) {
    throw new Qq2Error(
      Exit.refused,
      `${name} is no linked clone: none of its disks has a backing file. To clone it, use \`domain: ${name}\``,
    );
  }
  const { definition } = sourceOf(facts, of);
  if (isRefusal(definition)) throw new Qq2Error(Exit.source, inWords(definition));
  const files = volumes.flatMap(({ path, base }) => (base ? [path, base.path] : [path]));
  const requires = addPools(
    facts,
    files.map((path) => orFail(sourcePool(facts, path))),
  );
  const tag: Tag = {
    ...old,
    fleet: fleet.name,
    fleetId: fleet.id,
    template,
    number,
    uuid,
    phase: 'live',
    protect: settings.protect,
    definition: definitionOf(definition.origin),
    volumes,
    discard: [],
    hadTpm: domain.machine.hardware.tpm,
  };
  const change = updateOf(domain, [{ field: 'adopted', after: name }], [{ op: 'adopt', tag }]);
  return assemble(fleet, state.hosts, cloneTask(facts, tag, { ...change, requires }));
}
