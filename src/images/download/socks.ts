// SOCKS 5 (RFC 1928), with a user and password (RFC 1929).
import { lookup } from 'node:dns/promises';
import { isIP, type Socket } from 'node:net';
import { unescape } from 'node:querystring';
import { DownloadFault, RetryableFault } from './faults.js';
import { hostOf, portOf } from './proxy.js';

const methods = { none: 0, password: 2 };
const kinds = { ipv4: 1, name: 3, ipv6: 4 };

const counted = (text: string): number[] => [Buffer.byteLength(text), ...Buffer.from(text)];
const short = (value: number): number[] => [value >> 8, value & 0xff];

function addressOf(host: string): number[] {
  if (!isIP(host)) return [kinds.name, ...counted(host)];
  if (isIP(host) === 4) return [kinds.ipv4, ...host.split('.').map(Number)];
  // As a URL has it, an address is all in hexadecimal.
  const [left = [], right = []] = hostOf(new URL(`http://[${host}]`))
    .split('::')
    .map((half) => half.match(/\w+/g) ?? []);
  const groups = [...left, ...Array<string>(8 - left.length - right.length).fill('0'), ...right];
  return [kinds.ipv6, ...groups.flatMap((group) => short(parseInt(group, 16)))];
}

/** What the proxy is to connect to. Only socks5h has the proxy look a name up. */
export async function socksTarget(proxy: URL, url: URL): Promise<number[]> {
  // The proxy's network is more likely to reach IPv4, whatever this machine's does.
  const found = proxy.protocol === 'socks5:' && (await lookup(hostOf(url), { verbatim: false }));
  return [...addressOf(found ? found.address : hostOf(url)), ...short(portOf(url))];
}

function read(socket: Socket, length: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const check = (): void => {
      const bytes = socket.read(length) as Buffer | null;
      if (!bytes && !socket.destroyed) return;
      socket.off('readable', check).off('close', check);
      if (bytes?.length === length) resolve(bytes);
      else reject(new RetryableFault('the SOCKS proxy cut the connection'));
    };
    socket.on('readable', check).on('close', check);
    check();
  });
}

/** Has the proxy at the other end of `socket` connect it to `target`. */
export async function openSocks(socket: Socket, proxy: URL, target: readonly number[]): Promise<void> {
  const ask = (length: number, ...request: number[]): Promise<Buffer> => {
    socket.write(Buffer.from(request));
    return read(socket, length);
  };
  const offered = proxy.username ? [methods.none, methods.password] : [methods.none];
  const [version, method] = await ask(2, 5, offered.length, ...offered);
  if (version !== 5) throw new DownloadFault('the proxy does not speak SOCKS 5; check its URL');
  const login = [proxy.username, proxy.password].flatMap((part) => counted(unescape(part)));
  if (method !== methods.none && (method !== methods.password || (await ask(2, 1, ...login))[1] !== 0)) {
    throw new DownloadFault('the SOCKS proxy refused the login; check its user and password');
  }
  const [, outcome, , kind, first = 0] = await ask(5, 5, 1, 0, ...target);
  if (outcome !== 0) throw new RetryableFault(`the SOCKS proxy did not connect (code ${outcome})`);
  // The rest of the address and the port from which the proxy connected.
  await read(socket, (kind === kinds.name ? first : kind === kinds.ipv6 ? 15 : 3) + 2);
}
