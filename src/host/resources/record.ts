// A fleet's record is the description of a secret that has no value. No other object is on every host, needs no
// pool, and can be read on a read-only connection.
import { unless } from '../../libvirt-rpc/errors.js';
import type { SecretRef } from '../../libvirt-rpc/generated/remote.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { FleetRecord } from '../../model/record.js';
import { secretUuid } from '../../model/resources.js';
import { virsh } from '../../model/shell.js';
import { textOf } from '../../model/xml.js';
import { Host } from '../host.js';
import { parse } from '../xml/parse.js';
import { secretRef, secretXml } from '../xml/secret.js';

const refOf = (fleet: string): SecretRef => secretRef(secretUuid(fleet, ''), `qq2-fleet:${fleet}`);

const hasTexts = (one: unknown, ...keys: readonly string[]): boolean =>
  keys.every((key) => typeof (one as Record<string, unknown>)[key] === 'string');

function recordIn(text: string): FleetRecord | undefined {
  try {
    const { version, id, host, hosts, builds } = JSON.parse(text) as FleetRecord & { version: unknown };
    const isSound =
      version === 1 &&
      hasTexts({ id: id ?? '', host }, 'id', 'host') &&
      hosts.every((one) => hasTexts(one, 'name', 'uri')) &&
      builds.every((one) => hasTexts(one, 'template', 'source', 'checksum') && Number.isInteger(one.serial));
    return isSound ? { id, host, hosts, builds } : undefined;
  } catch {
    return undefined;
  }
}

export async function observeRecord({ virt, target }: Host, fleet: string): Promise<FleetRecord | undefined> {
  const ref = refOf(fleet);
  const xml = await unless(virt.secretGetXMLDesc(ref), 'noSecret', 'noSupport', 'noConnect', 'accessDenied');
  if (xml === undefined) return undefined;
  const record = recordIn(textOf(parse(xml), 'description') ?? '');
  if (record) return record;
  throw new Qq2Error(
    Exit.refused,
    `the record of ${fleet} on ${target.uri} is damaged, or is a newer qq2's; upgrade qq2, or drop it with ${virsh(target.uri, 'secret-undefine', ref.uuid)}`,
  );
}

export async function writeRecord({ virt }: Host, fleet: string, record?: FleetRecord): Promise<void> {
  const ref = refOf(fleet);
  if (!record) return unless(virt.secretUndefine(ref), 'noSecret');
  const writing = virt.secretDefineXML(secretXml(ref, JSON.stringify({ version: 1, ...record })));
  // An access rule may allow only the ephemeral secret that is the lock, and a plain fleet can do with that.
  const isPlain = !record.id && record.hosts.length + record.builds.length === 0;
  await (isPlain ? unless(writing, 'accessDenied') : writing);
}
