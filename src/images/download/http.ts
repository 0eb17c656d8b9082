import { setMaxListeners } from 'node:events';
import { get as httpGet, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { errnoOf, messageOf } from '../../model/errors.js';
import { DownloadFault, type Patience, RetryableFault } from './faults.js';
import { routeTo } from './route.js';

interface Request extends Patience {
  readonly headers?: Readonly<Record<string, string>>;
  /** For what no checksum vouches for: a redirect may not lead from https to http. */
  readonly staySecure?: boolean;
}

export interface Reply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** The bytes as served, whatever Content-Encoding says. */
  readonly body: AsyncIterable<Buffer>;
}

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

async function send(url: URL, request: Request, signal: AbortSignal): Promise<IncomingMessage> {
  const { socket, path, headers } = await routeTo(url, signal);
  const options = {
    createConnection: () => socket,
    path,
    headers: {
      ...headers,
      'user-agent': 'qq2',
      accept: '*/*',
      'accept-encoding': 'identity',
      ...request.headers,
    },
    signal,
  };
  return new Promise((resolve, reject) => httpGet(options, resolve).on('error', reject));
}

function networkFault(error: unknown): DownloadFault {
  if (error instanceof DownloadFault) return error;
  const code = errnoOf(error) ?? '';
  if (/CERT|SIGNATURE/.test(code)) {
    return new DownloadFault(
      `${messageOf(error)}; check the URL, or name its authority in NODE_EXTRA_CA_CERTS`,
    );
  }
  return new RetryableFault(code === 'ECONNRESET' ? 'the connection was cut' : messageOf(error).trim());
}

/** Makes one GET, following redirects, and closes the connection when `read` is done with the reply. */
export async function get<T>(url: string, request: Request, read: (reply: Reply) => Promise<T>): Promise<T> {
  const { stallMs = 30_000 } = request;
  request.signal?.throwIfAborted();
  const connection = new AbortController();
  const { signal } = connection;
  // Each redirect adds its sockets.
  setMaxListeners(0, signal);
  const cancel = (): void => connection.abort(new DownloadFault('it was cancelled'));
  const silence = new RetryableFault(`nothing arrived for ${stallMs / 1000} s`);
  const stall = setTimeout(() => connection.abort(silence), stallMs);
  request.signal?.addEventListener('abort', cancel);
  const broken = (error: unknown): never => {
    throw networkFault(signal.aborted ? signal.reason : error);
  };

  async function* bodyOf(response: IncomingMessage): AsyncIterable<Buffer> {
    try {
      for await (const chunk of response) {
        stall.refresh();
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
    for (let at = webUrl(url), hops = 0; hops <= mostRedirects; hops++) {
      const response = await send(at, request, signal).catch(broken);
      const { statusCode: status = 0, headers } = response;
      stall.refresh();
      try {
        if (!redirects.includes(status) || !headers.location) {
          return await read({ status, headers, body: bodyOf(response) });
        }
        at = redirected(at, headers.location, request);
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
