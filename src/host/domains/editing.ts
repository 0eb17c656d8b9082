// Changes to a clone's definition that a user makes by hand.
import { hasCode, unless } from '../../libvirt-rpc/index.js';
import { Exit, messageOf, Qq2Error } from '../../model/errors.js';
import { cloneName } from '../../model/names.js';
import type { Domain } from '../../model/state.js';
import type { Tag } from '../../model/tag.js';
import { children, type Element, find, remove, serialize, textOf } from '../../model/xml.js';
import type { Host } from '../host.js';
import { parse, parseFile } from '../xml/parse.js';
import { findTag, readTag, tagNamespace } from '../xml/tag.js';
import { type CloneRef, currentDefinition, currentTag, define, writeTag } from './clone.js';

/** The tag moves last: until then the clone belongs to its old template, and is renamed again. */
export async function rename(host: Host, clone: CloneRef, template: string): Promise<void> {
  const tag = await currentTag(host, clone);
  const name = cloneName(clone.fleet, template, clone.number);
  const holder = await unless(host.virt.domainLookupByName(name), 'noDomain');
  if (holder?.uuid !== clone.uuid) await host.virt.domainRename(clone, name);
  await writeTag(host, clone, { ...tag, template });
}

function withoutTag(domain: Element): string {
  const [metadata, tag] = [find(domain, 'metadata'), findTag(domain)];
  if (tag) remove(metadata, tag);
  if (children(metadata).length === 0) remove(domain, 'metadata');
  return `${serialize(domain).replace(/\n +(?=\n)/g, '')}\n`;
}

/** A clone's definition without its tag, which is not the user's to change. */
export async function editableXml(host: Host, clone: CloneRef): Promise<string> {
  return withoutTag((await currentDefinition(host, clone)).domain);
}

export async function redefine(host: Host, clone: CloneRef, before: string, xml: string): Promise<void> {
  const { domain: former, tag } = await currentDefinition(host, clone);
  const domain = parseFile(xml, 'the edited XML', 'domain');
  if (['name', 'uuid'].some((field) => textOf(domain, field) !== textOf(former, field)))
    throw new Qq2Error(Exit.badXml, 'a clone keeps its <name> and its <uuid>');
  if (withoutTag(former) !== before)
    throw new Qq2Error(Exit.refused, 'someone else changed it while it was being edited');
  await define(host, domain, tag).catch((error: unknown) => {
    throw hasCode(error, 'xmlError', 'configUnsupported', 'invalidArg', 'internalError')
      ? new Qq2Error(Exit.badXml, `libvirt refuses the edited XML: ${messageOf(error)}`, { cause: error })
      : error;
  });
}

/** The tags that these domains carry from a time when they had another UUID, made out to their present one. */
export async function formerTags({ virt }: Host, domains: readonly Domain[]): Promise<Tag[]> {
  const tags: Tag[] = [];
  for (const { name, uuid } of domains.filter(({ persistent }) => persistent)) {
    const reading = virt.domainGetMetadata({ name, uuid, id: -1 }, tagNamespace, ['config']);
    const xml = await unless(reading, 'noDomainMetadata', 'noDomain');
    const node = xml === undefined ? undefined : parse(xml);
    const tag = node?.attributes.version === '1' ? readTag(node, node.attributes.uuid ?? '') : undefined;
    if (tag) tags.push({ ...tag, uuid, spare: undefined, claim: undefined });
  }
  return tags;
}
