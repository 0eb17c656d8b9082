import { formatVersion, hasCode, LibvirtError } from '../../libvirt-rpc/index.js';
import type { Checkup, Folder, Owner } from '../../model/checkup.js';
import { children, type Element, find, textOf } from '../../model/xml.js';
import type { Host } from '../host.js';
import { parse } from '../xml/parse.js';

function orRefusal<T>(call: Promise<T>): Promise<T | LibvirtError> {
  return call.catch((error: unknown) =>
    error instanceof LibvirtError ? error : Promise.reject(error as Error),
  );
}

function offers(node: Element | undefined, list: string, value: string): boolean | undefined {
  if (node?.attributes.supported === 'no') return false;
  const values = children(node, 'enum').find(({ attributes }) => attributes.name === list);
  return values && children(values, 'value').some(({ text }) => text === value);
}

function qemuUser(host: Element | undefined): Owner | undefined {
  const model = children(host, 'secmodel').find((one) => textOf(one, 'model') === 'dac');
  const [, uid, gid] = /^\+(\d+):\+(\d+)$/.exec(textOf(model, 'baselabel') ?? '') ?? [];
  return uid ? { uid: Number(uid), gid: Number(gid) } : undefined;
}

function folderOf(poolXml: string | LibvirtError): Folder[] {
  const target = typeof poolXml === 'string' ? find(parse(poolXml), 'target') : undefined;
  const path = textOf(target, 'path');
  const [mode, uid, gid] = ['mode', 'owner', 'group'].map((name) => textOf(target, 'permissions', name));
  return path && mode && uid && gid
    ? [{ path, mode: parseInt(mode, 8), uid: Number(uid), gid: Number(gid) }]
    : [];
}

/** It changes nothing, and works on a read-only connection. */
export async function checkUp({ virt, client }: Host): Promise<Checkup> {
  const [capabilities, qemu, offered, pools] = await Promise.all([
    virt.connectGetCapabilities(),
    orRefusal(virt.connectGetVersion()),
    // Also tells the access rights: it writes nothing, but libvirt allows it only to those who may write.
    orRefusal(virt.connectGetDomainCapabilities(undefined, 'x86_64', 'q35', undefined)),
    virt.connectListAllStoragePools(['active']),
  ]);
  const host = find(parse(capabilities), 'host');
  const machine = typeof offered === 'string' ? parse(offered) : undefined;
  const loaders = children(find(machine, 'os', 'loader'), 'value');
  return {
    libvirt: formatVersion(client.version),
    qemu: typeof qemu === 'number' ? formatVersion(qemu) : undefined,
    hostUuid: textOf(host, 'uuid'),
    access: hasCode(offered, 'operationDenied')
      ? 'read-only'
      : hasCode(offered, 'accessDenied')
        ? 'restricted'
        : 'read-write',
    uefi: offers(find(machine, 'os'), 'firmware', 'efi') ?? (loaders.length > 0 || undefined),
    tpm: offers(find(machine, 'devices', 'tpm'), 'backendModel', 'emulator'),
    qemuUser: qemuUser(host),
    folders: (await Promise.all(pools.map((pool) => orRefusal(virt.storagePoolGetXMLDesc(pool))))).flatMap(
      folderOf,
    ),
  };
}
