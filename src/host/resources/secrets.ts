import { type SecretRef, unless, unlessRefused } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type Secret, secretUuid, type SecretValue, verifierOf } from '../../model/resources.js';
import { textOf } from '../../model/xml.js';
import type { Host } from '../host.js';
import { parse } from '../xml/parse.js';
import { secretRef, secretXml } from '../xml/secret.js';

const keyRef = (fleet: string, name: string): SecretRef =>
  secretRef(secretUuid(fleet, name), `qq2:${fleet}:${name}`);

/** A second secret has a key's verifier as its value, which the read-only socket does not give out. */
const checkRef = (fleet: string, name: string): SecretRef =>
  secretRef(secretUuid(fleet, `${name} check`), `qq2-check:${fleet}:${name}`);

const storedMark = 'Its value is stored.';
const descriptionOf = async ({ virt }: Host, ref: SecretRef): Promise<string> =>
  textOf(parse(await virt.secretGetXMLDesc(ref)), 'description') ?? '';
const verifierIn = (text: string): string | undefined => /scrypt:\w+:\w+/.exec(text)?.[0];

async function readOwn(host: Host, fleet: string, name: string, hasCheck: boolean): Promise<Partial<Secret>> {
  const description = await descriptionOf(host, keyRef(fleet, name));
  const shown = verifierIn(description);
  if (shown) return { definition: 'stored', verifier: shown, exposed: true };
  if (!description.endsWith(storedMark)) return {};
  if (!hasCheck) return { definition: 'stored', unverified: true };
  const value = await unlessRefused(host.virt.secretGetValue(checkRef(fleet, name)));
  return { definition: 'stored', verifier: value && verifierIn(Buffer.from(value).toString()) };
}

/** The keys of the fleet `own`, and the names of other fleets' keys. */
export async function observeSecrets(host: Host, own: string): Promise<Secret[]> {
  const all =
    (await unless(host.virt.connectListAllSecrets(), 'noSupport', 'noConnect', 'accessDenied')) ?? [];
  const usages = new Set(all.map(({ usageId }) => usageId));
  const read = async ({ uuid, usageId }: SecretRef): Promise<Secret[]> => {
    const [, isCheck, fleet, name] = /^qq2(-check)?:([\w-]+):([\w-]+)$/.exec(usageId) ?? [];
    if (!fleet || !name) return [];
    const key = keyRef(fleet, name);
    if (isCheck) return usages.has(key.usageId) ? [] : [{ name, uuid: key.uuid, fleet, gone: true }];
    if (fleet !== own || uuid !== key.uuid) return [{ name, uuid, fleet }];
    const found = await unless(
      readOwn(host, fleet, name, usages.has(checkRef(fleet, name).usageId)),
      'noSecret',
    );
    return found ? [{ name, uuid, fleet, ...found }] : [];
  };
  return (await Promise.all(all.map(read))).flat();
}

function defineKey({ virt }: Host, fleet: string, name: string, mark = ''): Promise<SecretRef> {
  return virt.secretDefineXML(secretXml(keyRef(fleet, name), `A key of the qq2 fleet ${fleet}. ${mark}`));
}

/** The mark comes last, so a key that lacks it is known not to have its value yet. */
async function markStored(host: Host, fleet: string, name: string, verifier: string): Promise<void> {
  const about = `Tells qq2 whether the key ${name} of the fleet ${fleet} has changed.`;
  const check = await host.virt.secretDefineXML(secretXml(checkRef(fleet, name), about, { readable: true }));
  await host.virt.secretSetValue(check, Buffer.from(verifier));
  await defineKey(host, fleet, name, storedMark);
}

export async function provideSecret(
  host: Host,
  fleet: string,
  name: string,
  value: SecretValue | string,
): Promise<void> {
  if (typeof value === 'string') throw new Qq2Error(Exit.badInput, value);
  await host.virt.secretSetValue(await defineKey(host, fleet, name), value.reveal());
  await markStored(host, fleet, name, verifierOf(value.reveal()));
}

export async function hideVerifier(host: Host, fleet: string, name: string): Promise<void> {
  const verifier = verifierIn(await descriptionOf(host, keyRef(fleet, name)));
  if (verifier) await markStored(host, fleet, name, verifier);
}

export async function withdrawSecret({ virt }: Host, fleet: string, name: string): Promise<void> {
  for (const ref of [keyRef(fleet, name), checkRef(fleet, name)])
    await unless(virt.secretUndefine(ref), 'noSecret');
}
