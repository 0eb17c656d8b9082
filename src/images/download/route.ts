// The connection on which a URL is asked for: direct or by proxy, plain or with TLS.
import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { isIP, type Socket } from 'node:net';
import { unescape } from 'node:querystring';
import { connect as connectTls } from 'node:tls';
import { connectFirst } from '../../libvirt-rpc/transports/connect-first.js';
import { errnoOf } from '../../model/errors.js';
import { NoTls, statusFault } from './faults.js';
import { hostOf, portOf, proxyFor } from './proxy.js';
import { openSocks, socksTarget } from './socks.js';

interface Route {
  readonly socket: Socket;
  readonly path: string;
  readonly headers: Readonly<Record<string, string>>;
}

function login(header: string, { username, password }: URL): Route['headers'] {
  const secret = Buffer.from(unescape(`${username}:${password}`)).toString('base64');
  return username || password ? { [header]: `Basic ${secret}` } : {};
}

/** Its failure reaches whoever reads from the socket, but for moments there is nobody. */
function heldUntil(signal: AbortSignal, socket: Socket): Socket {
  signal.addEventListener('abort', () => socket.destroy());
  return socket.on('error', () => undefined);
}

async function secured(socket: Socket, url: URL, signal: AbortSignal): Promise<Socket> {
  if (url.protocol !== 'https:') return socket;
  const host = hostOf(url);
  const servername = isIP(host) ? undefined : host.replace(/\.$/, '');
  const secure = heldUntil(signal, connectTls({ socket, host, servername }));
  await once(secure, 'secureConnect', { signal }).catch((error: unknown) => {
    // This is what OpenSSL makes of an answer that begins with "HTTP/".
    throw /WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG/.test(errnoOf(error) ?? '') ? new NoTls(url) : error;
  });
  return secure;
}

async function dial(url: URL, signal: AbortSignal): Promise<Socket> {
  return secured(heldUntil(signal, await connectFirst(hostOf(url), portOf(url), signal)), url, signal);
}

async function openTunnel(socket: Socket, proxy: URL, url: URL, signal: AbortSignal): Promise<void> {
  const path = `${url.hostname}:${portOf(url)}`;
  const headers = { host: path, connection: 'keep-alive', ...login('proxy-authorization', proxy) };
  const asking = request({ method: 'CONNECT', path, headers, createConnection: () => socket }).end();
  asking.on('error', () => undefined);
  const [{ statusCode: status = 0, headers: answer }] = (await once(asking, 'connect', { signal })) as [
    IncomingMessage,
  ];
  if (status >= 300) throw statusFault({ status, headers: answer }, 'proxy');
}

/** The signal closes the connection, at any stage. */
export async function routeTo(url: URL, signal: AbortSignal, direct = false): Promise<Route> {
  const path = url.pathname + url.search;
  const headers = { host: url.host, ...login('authorization', url) };
  const proxy = direct ? undefined : proxyFor(url);
  if (!proxy) return { socket: await dial(url, signal), path, headers };
  const target = proxy.protocol.startsWith('socks') && (await socksTarget(proxy, url));
  const socket = await dial(proxy, signal);
  if (target) await openSocks(socket, proxy, target);
  else if (url.protocol === 'https:') await openTunnel(socket, proxy, url, signal);
  else
    return {
      socket,
      path: url.origin + path,
      headers: { ...headers, ...login('proxy-authorization', proxy) },
    };
  return { socket: await secured(socket, url, signal), path, headers };
}
