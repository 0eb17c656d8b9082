import { setMaxListeners } from 'node:events';
import {
  type ClientRequest,
  type IncomingHttpHeaders,
  type IncomingMessage,
  request as httpRequest,
} from 'node:http';
import { errnoOf, messageOf } from '../../model/errors.js';
import { MiB } from '../../model/units.js';
import type { Chunks } from '../packing/input.js';
import { DownloadFault, type Patience, RetryableFault } from './faults.js';
import { isLoopback } from './proxy.js';
import { routeTo } from './route.js';

/** A long one is read anew each time that it is sent. */
export type Body = Buffer | { readonly length: number; readonly chunks: () => Chunks };

export interface Request extends Patience {
  readonly method?: 'HEAD' | 'POST' | 'PUT' | 'DELETE';
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: Body;
  /** It is sent only until a redirect leads to another scheme, host or port. */
  readonly authorization?: string;
  /** Given each URL before it is asked for. It throws to refuse one. */
  readonly vet?: (url: URL) => void;
  /** Reach loopback without a proxy, whatever the environment says. */
  readonly loopback?: 'direct';
  /** For what no checksum vouches for: a redirect may not lead from https to http. */
  readonly staySecure?: boolean;
}

export interface Reply {
  /** Where it came from, after any redirects. */
  readonly url: URL;
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** The bytes as served, whatever Content-Encoding says. */
  readonly body: AsyncIterable<Buffer>;
}

/** A server may take this long to check and store a long body, once it has all of it. */
const storingMs = 600_000;
const mostRedirects = 10;
const redirects = [301, 302, 303, 307, 308];

function webUrl(text: string, from?: URL): URL {
  const url = URL.parse(text, from?.href);
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new DownloadFault(`it ${from ? 'redirects to something that ' : ''}is not an http or https URL`);
}

function redirected(from: URL, location: string, { staySecure }: Request): URL {
  // Node reads a header as Latin-1, so each character is one byte of what the server meant.
  const escaped = location.replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const to = webUrl(escaped, from);
  if (staySecure && from.protocol === 'https:' && to.protocol === 'http:') {
    throw new DownloadFault(
      'it redirects from https to http, where it could be forged; give the checksum itself',
    );
  }
  if (to.origin === from.origin && !to.username) [to.username, to.password] = [from.username, from.password];
  return to;
}

/** A body that could not be read, which is no fault of the network's. */
class BodyFailure extends Error {}

async function pour(
  body: Body | undefined,
  into: ClientRequest,
  onSent: (all: boolean) => void,
): Promise<void> {
  if (!body || Buffer.isBuffer(body)) return void into.end(body);
  let release = (): void => undefined;
  // A write to a connection that closes may never be answered.
  into.on('close', () => release());
  for await (const chunk of body.chunks()) {
    if (into.destroyed) return;
    await new Promise<unknown>((resolve) => into.write(chunk, (release = () => resolve(null))));
    onSent(false);
  }
  into.end();
  if (!into.destroyed) onSent(true);
}

async function send(
  url: URL,
  request: Request,
  signal: AbortSignal,
  onSent: (all: boolean) => void,
): Promise<IncomingMessage> {
  const { method, body, authorization, loopback } = request;
  request.vet?.(url);
  const { socket, path, headers } = await routeTo(url, signal, loopback === 'direct' && isLoopback(url));
  const options = {
    createConnection: () => socket,
    method,
    path,
    headers: {
      ...headers,
      'user-agent': 'qq2',
      accept: '*/*',
      'accept-encoding': 'identity',
      ...request.headers,
      ...(authorization && { authorization }),
      ...(body && { 'content-length': body.length }),
    },
    signal,
  };
  return new Promise((resolve, reject) => {
    const asking = httpRequest(options, resolve).on('error', reject);
    pour(body, asking, onSent).catch((cause: unknown) => reject(new BodyFailure('', { cause })));
  });
}

function networkFault(error: unknown): unknown {
  if (error instanceof BodyFailure) return error.cause;
  if (error instanceof DownloadFault) return error;
  const code = errnoOf(error) ?? '';
  if (/CERT|SIGNATURE/.test(code)) {
    return new DownloadFault(
      `${messageOf(error)}; check the URL, or name its authority in NODE_EXTRA_CA_CERTS`,
    );
  }
  return new RetryableFault(
    /^(ECONNRESET|EPIPE)$/.test(code) ? 'the connection was cut' : messageOf(error).trim(),
  );
}

const largestReply = 4 * MiB;

/** The whole of a body that should be short, being `what`. */
export async function bytesOf(body: Chunks, what: string): Promise<Buffer> {
  const chunks = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > largestReply)
      throw new DownloadFault(`it is over ${largestReply / MiB} MiB, so it is no ${what}; check the URL`);
    chunks.push(Buffer.from(chunk));
  }
  return Buffer.concat(chunks);
}

/** Makes one request, following redirects, and closes the connection when `read` is done with the reply. */
export async function exchange<T>(
  url: string,
  request: Request,
  read: (reply: Reply) => Promise<T>,
): Promise<T> {
  const { stallMs = 30_000 } = request;
  request.signal?.throwIfAborted();
  const connection = new AbortController();
  const { signal } = connection;
  // Each redirect adds its sockets.
  setMaxListeners(0, signal);
  const cancel = (): void => connection.abort(new DownloadFault('it was cancelled'));
  let stall: NodeJS.Timeout | undefined;
  const wait = (ms = stallMs): void => {
    clearTimeout(stall);
    if (!signal.aborted)
      stall = setTimeout(
        () => connection.abort(new RetryableFault(`nothing arrived for ${ms / 1000} s`)),
        ms,
      );
  };
  wait();
  request.signal?.addEventListener('abort', cancel);
  const broken = (error: unknown): never => {
    throw networkFault(signal.aborted ? signal.reason : error);
  };

  async function* bodyOf(response: IncomingMessage): AsyncIterable<Buffer> {
    try {
      for await (const chunk of response) {
        wait();
        yield chunk as Buffer;
      }
      // A body of no stated length ends without an error when it is cut off from this side.
      signal.throwIfAborted();
    } catch (error) {
      // The loop drops what had arrived but was not yet read when the connection broke.
      if (response.readableLength > 0) yield response.read() as Buffer;
      broken(error);
    }
  }

  try {
    for (let [at, hops, { authorization }] = [webUrl(url), 0, request]; hops <= mostRedirects; hops++) {
      const response = await send(at, { ...request, authorization }, signal, (all) =>
        wait(all ? storingMs : stallMs),
      ).catch(broken);
      const { statusCode: status = 0, headers } = response;
      wait();
      try {
        if (!redirects.includes(status) || !headers.location) {
          return await read({ url: at, status, headers, body: bodyOf(response) });
        }
        const to = redirected(at, headers.location, request);
        if (to.origin !== at.origin) authorization = undefined;
        at = to;
      } finally {
        response.destroy();
      }
    }
    throw new DownloadFault(`it redirects more than ${mostRedirects} times; check the URL`);
  } finally {
    clearTimeout(stall);
    cancel();
    request.signal?.removeEventListener('abort', cancel);
  }
}
