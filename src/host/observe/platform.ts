import { digest } from '../../model/names.js';
import { children, find, serialize } from '../../model/xml.js';
import type { Host } from '../host.js';
import { parse } from '../xml/parse.js';
import { offersKvm } from '../xml/plain.js';

/** The rest of a CPU's description, such as its clock rate, can differ from one boot of the host to the next. */
const lasting = ['arch', 'model', 'vendor', 'microcode', 'signature', 'feature'];

/** Changes with whatever saved memory depends on: the host's CPU, its QEMU and its libvirt. */
export async function observePlatform({ virt, client }: Host): Promise<string> {
  const [capabilities, qemu] = await Promise.all([virt.connectGetCapabilities(), virt.connectGetVersion()]);
  const cpu = children(find(parse(capabilities), 'host', 'cpu')).filter(({ name }) => lasting.includes(name));
  return digest(client.version, qemu, String(offersKvm(capabilities)), ...cpu.map(serialize));
}
