// UEFI where libvirt's own choice of firmware falls short.
import { posix } from 'node:path';
import { unlessRefused } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import {
  append,
  children,
  el,
  type Element,
  find,
  put,
  remove,
  setAttributes,
  textOf,
} from '../../model/xml.js';
import type { Host } from '../host.js';
import { qemuCommandLine } from '../qemu-command.js';
import { holdsFor } from '../versions.js';
import { needsNvram } from '../xml/disks.js';
import { parse } from '../xml/parse.js';

const systemNvramFolder = '/var/lib/libvirt/qemu/nvram';

/** A session daemon's is under its user's configuration. Undefined if it has no UEFI firmware. */
function nvramFolder(host: Host): Promise<string | undefined> {
  return host.remember('nvram folder', async () => {
    if (!host.target.session) return systemNvramFolder;
    const command = (await unlessRefused(qemuCommandLine(host, 'efi'))) ?? '';
    return /(?:"filename":"|file=)(\/[^"]*?)\/qq2_VARS\./.exec(command)?.[1];
  });
}

/** Before 9.2, libvirt names the NVRAM file of a `firmware='efi'` domain only while that runs. */
export async function unnamedNvram(host: Host, domain: Element): Promise<string | undefined> {
  if (find(domain, 'os', 'nvram') || !needsNvram(domain)) return undefined;
  const folder = await nvramFolder(host);
  return folder && posix.join(folder, `${textOf(domain, 'name')}_VARS.fd`);
}

/** libvirt lists its firmware by path alone, and distributions mark the ones with Secure Boot in the name. */
function loaderWithoutSecureBoot(host: Host): Promise<string> {
  return host.remember('loader', async () => {
    const offered = parse(
      await host.virt.connectGetDomainCapabilities(undefined, 'x86_64', 'q35', undefined),
    );
    const loader = children(find(offered, 'os', 'loader'), 'value').find(
      ({ text }) => !/secboot|secure|smm|snakeoil|[.-]ms[.-]/.test(posix.basename(text)),
    );
    if (loader) return loader.text;
    throw new Qq2Error(Exit.libvirt, 'the host has no UEFI firmware without Secure Boot; install ovmf there');
  });
}

/** Says what a definition asks of its firmware in words that this version of libvirt understands. */
export async function spellFirmware(host: Host, domain: Element): Promise<void> {
  const [os, { version }] = [find(domain, 'os'), host.client];
  if (os?.attributes.firmware !== 'efi') return;
  const withoutSecureBoot = children(find(os, 'firmware'), 'feature').some(
    ({ attributes }) => attributes.name === 'secure-boot' && attributes.enabled === 'no',
  );
  if (withoutSecureBoot && !holdsFor(version, 'firmwareFeatures')) {
    remove(setAttributes(os, { firmware: undefined }), 'firmware');
    put(os, el('loader', { readonly: 'yes', type: 'pflash' }, await loaderWithoutSecureBoot(host)));
  }
  if (holdsFor(version, 'nvramNeedsLoader') && !find(os, 'loader')) append(os, el('loader'));
}
