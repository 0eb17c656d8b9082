import { type SecretRef, unless, unlessRefused } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type Secret, secretUuid, type SecretValue, verifierOf } from '../../model/resources.js';
import { el, serialize, textOf } from '../../model/xml.js';
import type { Host } from '../host.js';
import { parse } from '../xml/parse.js';

const usageOf = (fleet: string, name: string): string => `qq2:${fleet}:${name}`;
const volumeUsage = 1;

export async function observeSecrets({ virt }: Host, own: string): Promise<Secret[]> {
  const all = (await unless(virt.connectListAllSecrets(), 'noSupport', 'noConnect', 'accessDenied')) ?? [];
  const read = async (ref: SecretRef): Promise<Secret[]> => {
    const [, fleet, name] = /^qq2:([\w-]+):([\w-]+)$/.exec(ref.usageId) ?? [];
    if (!fleet || !name) return [];
    const reading = virt.secretGetXMLDesc(ref);
    const xml = await (fleet === own ? unless(reading, 'noSecret') : unlessRefused(reading));
    if (!xml) return [];
    const verifier = /scrypt:\w+:\w+/.exec(textOf(parse(xml), 'description') ?? '')?.[0];
    return [{ name, uuid: ref.uuid, fleet, definition: verifier && 'stored', verifier }];
  };
  return (await Promise.all(all.map(read))).flat();
}

/** The verifier comes last, so a secret that lacks one is known not to have its value yet. */
export async function provideSecret(
  { virt }: Host,
  fleet: string,
  name: string,
  value: SecretValue | string,
): Promise<void> {
  if (typeof value === 'string') throw new Qq2Error(Exit.badInput, value);
  const define = (verifier = ''): Promise<SecretRef> => {
    const usage = el('usage', { type: 'volume' }, el('volume', {}, usageOf(fleet, name)));
    const content = [
      el('uuid', {}, secretUuid(fleet, name)),
      el('description', {}, `A key of the qq2 fleet ${fleet}. ${verifier}`),
      usage,
    ];
    return virt.secretDefineXML(serialize(el('secret', { ephemeral: 'no', private: 'yes' }, ...content)));
  };
  await virt.secretSetValue(await define(), value.reveal());
  await define(verifierOf(value.reveal()));
}

export async function withdrawSecret({ virt }: Host, fleet: string, name: string): Promise<void> {
  await unless(
    virt.secretUndefine({
      uuid: secretUuid(fleet, name),
      usageType: volumeUsage,
      usageId: usageOf(fleet, name),
    }),
    'noSecret',
  );
}
