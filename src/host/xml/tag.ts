// A clone's tag as XML: format 1, described in docs/formats.md.
import type { VolumeRole } from '../../model/names.js';
import type { BaseRef, OwnedVolume, Tag } from '../../model/tag.js';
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

function readBase(node: Element): BaseRef {
  const inPlace = node.attributes['in-place'] === 'yes';
  return {
    path: required(node, 'path'),
    format: required(node, 'format'),
    id: required(node, 'id'),
    inPlace,
  };
}

function readVolume(node: Element): OwnedVolume {
  const { pending, size } = node.attributes;
  return {
    role: oneOf(roles, required(node, 'role')),
    slot: required(node, 'slot'),
    path: required(node, 'path'),
    base: named(node, 'base').map(readBase)[0],
    secret: node.attributes.secret,
    pending: pending === 'yes',
    size: size === undefined ? undefined : Number(size),
    unsynced: node.attributes.unsynced,
  };
}

/** Undefined for a tag that another tool copied along with the rest of a clone's XML. */
export function readTag(node: Element, uuid: string): Tag | undefined {
  const { version, uuid: own, phase = 'live', protect, 'had-tpm': hadTpm } = node.attributes;
  if (own !== uuid) return undefined;
  if (version !== '1') throw new UnreadableTag(`its tag is of version ${version}, which needs a newer qq2`);
  const number = Number(required(node, 'number'));
  if (!Number.isSafeInteger(number) || number < 0)
    throw new UnreadableTag('its qq2 tag is damaged: a bad number');
  return {
    fleet: required(node, 'fleet'),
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
    onTrial: node.attributes['on-trial'] === 'yes',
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

/** libvirt's metadata call adds the namespace itself, so for that `prefix` is empty. */
export function tagElement(tag: Tag, prefix = ''): Element {
  const { fleet, template, number, uuid, definition, instance, seed } = tag;
  const volumes = tag.volumes.map(({ role, slot, path, base, secret, pending, size, unsynced }) =>
    el(
      `${prefix}volume`,
      {
        role,
        slot,
        path,
        secret,
        pending: yes(pending),
        size: pending || unsynced ? size : undefined,
        unsynced,
      },
      base &&
        el(`${prefix}base`, {
          path: base.path,
          format: base.format,
          id: base.id,
          'in-place': yes(base.inPlace),
        }),
    ),
  );
  const marks = {
    phase: tag.phase === 'live' ? undefined : tag.phase,
    protect: yes(tag.protect),
    'had-tpm': yes(tag.hadTpm),
    'state-file': tag.stateFile,
    erase: tag.erase,
    'on-trial': yes(tag.onTrial),
    'moving-to': tag.movingTo,
    'moving-as': tag.movingAs,
    'moved-from': tag.movedFrom,
    inherited: tag.inherited?.join(' ') || undefined,
  };
  return el(
    `${prefix}clone`,
    { version: 1, fleet, template, number, uuid, definition, instance, seed, ...marks },
    ...volumes,
    tag.spread && el(`${prefix}spread`, { hosts: tag.spread.hosts.join(' '), count: tag.spread.count }),
    ...tag.discard.map((path) => el(`${prefix}discard`, { path })),
  );
}

export function setTag(domain: Element, tag: Tag): void {
  const old = findTag(domain);
  if (old) remove(find(domain, 'metadata'), old);
  append(ensure(domain, 'metadata'), tagElement(tag, `${tagPrefix}:`)).attributes[`xmlns:${tagPrefix}`] =
    tagNamespace;
}
