// A clone's tag as XML: format 1, described in docs/formats.md.
import { type Claim, ended } from '../../model/claims.js';
import { parseAddress } from '../../model/ipv4.js';
import type { VolumeRole } from '../../model/names.js';
import type { BaseRef, OwnedVolume, Tag, UnfinishedFork } from '../../model/tag.js';
import { append, children, el, type Element, ensure, find, remove } from '../../model/xml.js';

export const tagNamespace = 'urn:qq2:clone';
export const tagPrefix = 'qq2';

/** A tag that this version must not act on, nor take for absent. */
export class UnreadableTag extends Error {}

const roles: readonly VolumeRole[] = ['overlay', 'data', 'nvram', 'seed'];
const phases: readonly Tag['phase'][] = ['live', 'replacing', 'removing', 'leaving', 'arriving'];

const localName = (node: Element): string => node.name.slice(node.name.indexOf(':') + 1);
const named = (node: Element, name: string): Element[] =>
  children(node).filter((one) => localName(one) === name);
const yes = (value: boolean | undefined): string | undefined => (value ? 'yes' : undefined);

function required(node: Element, name: string): string {
  const value = node.attributes[name];
  if (!value) throw new UnreadableTag(`its qq2 tag is damaged: <${localName(node)}> has no ${name}`);
  return value;
}

function oneOf<T extends string>(known: readonly T[], value: string): T {
  if (!known.includes(value as T))
    throw new UnreadableTag(`its qq2 tag is damaged: "${value}" means nothing`);
  return value as T;
}

const numberIn = (text: string | undefined): number | undefined =>
  text === undefined ? undefined : Number(text);

function readBase(node: Element): BaseRef {
  const { 'in-place': inPlace, size, 'restored-id': restoredId, accepted } = node.attributes;
  return {
    path: required(node, 'path'),
    format: required(node, 'format'),
    id: required(node, 'id'),
    inPlace: inPlace === 'yes',
    size: numberIn(size),
    restoredId,
    accepted,
  };
}

function readVolume(node: Element): OwnedVolume {
  const { pending, size, secret, unsynced, borrowed, dropped } = node.attributes;
  const formerPaths = named(node, 'former').map((one) => required(one, 'path'));
  return {
    role: oneOf(roles, required(node, 'role')),
    slot: required(node, 'slot'),
    path: required(node, 'path'),
    base: named(node, 'base').map(readBase)[0],
    formerBase: named(node, 'former-base').map(readBase)[0],
    formerPaths: formerPaths.length > 0 ? formerPaths : undefined,
    borrowed: borrowed === 'yes' || undefined,
    dropped: dropped === 'yes' || undefined,
    secret,
    pending: pending === 'yes',
    size: numberIn(size),
    unsynced,
  };
}

function readClaim(node: Element): Claim {
  const claim = {
    id: required(node, 'id'),
    owner: required(node, 'owner'),
    expires: required(node, 'expires'),
  };
  const end = Date.parse(claim.expires);
  if (Number.isNaN(end)) throw new UnreadableTag('its qq2 tag is damaged: a bad time in its claim');
  return node.attributes.ended === 'yes' || end <= Date.now() ? ended(claim) : claim;
}

function readFork(node: Element): UnfinishedFork {
  const { memory, platform, disks } = node.attributes;
  return { memory, platform, disks };
}

/** Whether a domain is a fork that has yet to get an identity of its own. */
export const isUnfinishedFork = (domain: Element): boolean =>
  children(findTag(domain)).some((node) => localName(node) === 'fork');

const addressesIn = (node: Element): { bridge: string; address: string }[] =>
  named(node, 'address').map(({ attributes: { bridge = '', ip = '' } }) => ({ bridge, address: ip }));

/** They go on into ssh's arguments and inventories, so only what is an address counts. */
export function staticAddressesOf(domain: Element): { bridge: string; address: string }[] {
  const node = findTag(domain);
  return (node ? addressesIn(node) : []).filter(({ address }) => parseAddress(address) !== undefined);
}

/** Undefined for a tag that another tool copied along with the rest of a clone's XML. */
export function readTag(node: Element, uuid: string): Tag | undefined {
  const { version, uuid: own, phase = 'live', protect, 'had-tpm': hadTpm } = node.attributes;
  if (own !== uuid) return undefined;
  if (version !== '1') throw new UnreadableTag(`its tag is of version ${version}, which needs a newer qq2`);
  const number = Number(required(node, 'number'));
  if (!Number.isSafeInteger(number) || number < 0)
    throw new UnreadableTag('its qq2 tag is damaged: a bad number');
  const addresses = addressesIn(node);
  return {
    fleet: required(node, 'fleet'),
    fleetId: node.attributes['fleet-id'],
    template: required(node, 'template'),
    number,
    uuid,
    phase: oneOf(phases, phase),
    protect: protect === 'yes',
    definition: required(node, 'definition'),
    volumes: named(node, 'volume').map(readVolume),
    discard: named(node, 'discard').map((one) => required(one, 'path')),
    hadTpm: hadTpm === 'yes',
    stateFile: node.attributes['state-file'],
    ownerFile: node.attributes['owner-file'],
    erase: node.attributes.erase ? oneOf(['wipe', 'shred'] as const, node.attributes.erase) : undefined,
    inherited: node.attributes.inherited?.split(' '),
    movingTo: node.attributes['moving-to'],
    movingAs: (['running', 'saved'] as const).find((power) => power === node.attributes['moving-as']),
    movedFrom: node.attributes['moved-from'],
    spread: named(node, 'spread').map((one) => ({
      hosts: required(one, 'hosts').split(' '),
      count: Number(required(one, 'count')),
    }))[0],
    instance: node.attributes.instance,
    seed: node.attributes.seed,
    addresses: addresses.length > 0 ? addresses : undefined,
    onTrial: node.attributes['on-trial'] === 'yes',
    spare: node.attributes.spare === 'yes' || undefined,
    claim: named(node, 'claim').map(readClaim)[0],
    parent: node.attributes.parent,
    fork: named(node, 'fork').map(readFork)[0],
  };
}

export function findTag(domain: Element): Element | undefined {
  return children(find(domain, 'metadata')).find((node) =>
    Object.values(node.attributes).includes(tagNamespace),
  );
}

export function tagOf(domain: Element, uuid: string): Tag | undefined {
  const node = findTag(domain);
  return node && readTag(node, uuid);
}

function baseElement(
  name: string,
  { path, format, id, inPlace, size, restoredId, accepted }: BaseRef,
): Element {
  return el(name, { path, format, id, 'in-place': yes(inPlace), size, 'restored-id': restoredId, accepted });
}

function volumeElement(volume: OwnedVolume, prefix: string): Element {
  const { role, slot, path, secret, pending, size, unsynced, base, formerBase, formerPaths = [] } = volume;
  return el(
    `${prefix}volume`,
    {
      role,
      slot,
      path,
      secret,
      pending: yes(pending),
      size: pending || unsynced ? size : undefined,
      unsynced,
      borrowed: yes(volume.borrowed),
      dropped: yes(volume.dropped),
    },
    base && baseElement(`${prefix}base`, base),
    formerBase && baseElement(`${prefix}former-base`, formerBase),
    ...formerPaths.map((former) => el(`${prefix}former`, { path: former })),
  );
}

/** libvirt's metadata call adds the namespace itself, so for that `prefix` is empty. */
export function tagElement(tag: Tag, prefix = ''): Element {
  const { fleet, template, number, uuid, definition, instance, seed, claim, fork } = tag;
  const marks = {
    phase: tag.phase === 'live' ? undefined : tag.phase,
    protect: yes(tag.protect),
    'had-tpm': yes(tag.hadTpm),
    'state-file': tag.stateFile,
    'owner-file': tag.ownerFile,
    erase: tag.erase,
    'on-trial': yes(tag.onTrial),
    spare: yes(tag.spare),
    parent: tag.parent,
    'moving-to': tag.movingTo,
    'moving-as': tag.movingAs,
    'moved-from': tag.movedFrom,
    inherited: tag.inherited?.join(' ') || undefined,
  };
  return el(
    `${prefix}clone`,
    {
      version: 1,
      fleet,
      'fleet-id': tag.fleetId,
      template,
      number,
      uuid,
      definition,
      instance,
      seed,
      ...marks,
    },
    ...tag.volumes.map((volume) => volumeElement(volume, prefix)),
    tag.spread && el(`${prefix}spread`, { hosts: tag.spread.hosts.join(' '), count: tag.spread.count }),
    ...(tag.addresses ?? []).map(({ bridge, address }) => el(`${prefix}address`, { bridge, ip: address })),
    ...tag.discard.map((path) => el(`${prefix}discard`, { path })),
    fork && el(`${prefix}fork`, { ...fork }),
    claim && el(`${prefix}claim`, { ...claim, ended: yes(claim.ended) }),
  );
}

export function setTag(domain: Element, tag: Tag): void {
  const old = findTag(domain);
  if (old) remove(find(domain, 'metadata'), old);
  append(ensure(domain, 'metadata'), tagElement(tag, `${tagPrefix}:`)).attributes[`xmlns:${tagPrefix}`] =
    tagNamespace;
}
