// The domain of one clone, and the tag on it.
import { type DomainRef, hasCode, unless } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { plugPorts } from '../../model/ports.js';
import type { StepOf } from '../../model/steps.js';
import type { Tag } from '../../model/tag.js';
import { type Element, serialize } from '../../model/xml.js';
import type { Host } from '../host.js';
import { holdsFor } from '../versions.js';
import { nameChains } from '../xml/disks.js';
import { setLinks } from '../xml/interfaces.js';
import { parse } from '../xml/parse.js';
import { addPasswords } from '../xml/passwords.js';
import { readTag, setTag, tagElement, tagNamespace, tagOf, tagPrefix } from '../xml/tag.js';
import { chainsToName } from './chains.js';
import { spellFirmware } from './firmware.js';

/** Which clone a step is for. libvirt finds the domain by its UUID, so a namesake is never touched. */
export interface CloneRef extends DomainRef {
  readonly fleet: string;
  readonly template: string;
  readonly number: number;
}

function owned(clone: CloneRef, tag: Tag | undefined): Tag {
  if (tag?.fleet === clone.fleet && tag.template === clone.template && tag.number === clone.number)
    return tag;
  throw new Qq2Error(Exit.refused, `${clone.name} is no longer tagged as this clone; plan again`);
}

/** A domain that was undefined while it ran tells its definition only as a whole. */
export async function tagOn({ virt }: Host, domain: DomainRef): Promise<Tag | undefined> {
  try {
    return readTag(parse(await virt.domainGetMetadata(domain, tagNamespace, ['config'])), domain.uuid);
  } catch (error) {
    if (hasCode(error, 'noDomainMetadata')) return undefined;
    if (!hasCode(error, 'operationInvalid')) throw error;
    return tagOf(parse(await virt.domainGetXMLDesc(domain, ['inactive'])), domain.uuid);
  }
}

export async function currentTag(host: Host, clone: CloneRef): Promise<Tag> {
  return owned(clone, await tagOn(host, clone));
}

export async function writeTag(
  { virt }: Host,
  clone: CloneRef,
  tag: Tag,
  where: 'config' | 'live' = 'config',
): Promise<void> {
  await virt.domainSetMetadata(clone, serialize(tagElement(tag)), tagPrefix, tagNamespace, [where]);
}

/** What is yet to be made stays as the tag has it: the step that makes a volume judges that itself. */
export async function retag(host: Host, clone: CloneRef, { files }: StepOf<'retag'>): Promise<void> {
  const tag = await currentTag(host, clone);
  const volumes = files.volumes.map((volume) => ({
    ...volume,
    pending: tag.volumes.some(
      ({ role, slot, pending }) => pending && role === volume.role && slot === volume.slot,
    ),
  }));
  await writeTag(host, clone, { ...tag, ...files, volumes });
}

/** With its passwords, which defining it again would otherwise drop. */
export async function currentDefinition(
  { virt }: Host,
  clone: CloneRef,
): Promise<{ domain: Element; tag: Tag }> {
  const domain = parse(await virt.domainGetXMLDesc(clone, ['inactive', 'secure']));
  return { domain, tag: owned(clone, tagOf(domain, clone.uuid)) };
}

/** Plugs a clone into its ports in the way that this version of libvirt has. */
export function spellPorts({ client }: Host, domain: Element): void {
  plugPorts(domain, holdsFor(client.version, 'deviceOverrides') ? 'override' : 'set');
}

export async function define(host: Host, domain: Element, tag: Tag): Promise<void> {
  setTag(domain, tag);
  addPasswords(domain);
  // Whoever starts it, it must not reach a network as its parent.
  if (tag.fork) setLinks(domain, 'down');
  // A clone that is being removed may have lost the files that its chain is read from.
  if (tag.phase !== 'removing') nameChains(domain, await chainsToName(host, tag));
  await spellFirmware(host, domain);
  spellPorts(host, domain);
  await host.virt.domainDefineXML(serialize(domain));
}

/** Names the backing chains that a clone which is about to boot lacks, and cannot start without under AppArmor. */
export async function completeChains(host: Host, clone: CloneRef, tag: Tag): Promise<void> {
  const chains = await chainsToName(host, tag);
  if (chains.size === 0) return;
  const { domain } = await currentDefinition(host, clone);
  if (nameChains(domain, chains)) await define(host, domain, tag);
}

/** Defines a clone again that somebody undefined while it ran. */
export async function persist(host: Host, clone: CloneRef): Promise<void> {
  const { domain, tag } = await currentDefinition(host, clone);
  await define(host, domain, tag);
}

/** The running domain is tagged too, so that the tag holds if somebody undefines it. One that is undefined is defined again. */
export async function writeTagEverywhere(host: Host, clone: CloneRef, tag: Tag): Promise<void> {
  await writeTag(host, clone, tag).catch(async (error: unknown) => {
    if (!hasCode(error, 'operationInvalid')) throw error;
    await define(host, (await currentDefinition(host, clone)).domain, tag);
  });
  await unless(writeTag(host, clone, tag, 'live'), 'operationInvalid');
}
