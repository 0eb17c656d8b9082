// One repository of a registry, and the requests of the OCI distribution specification to it.
import { dockerHub, type OciReference } from '../../model/oci.js';
import { quote } from '../../model/text.js';
import { formatBytes } from '../../model/units.js';
import { DownloadFault, NoTls, type Patience, RetryableFault, statusFault } from '../download/faults.js';
import { bytesOf, exchange, type Reply, type Request } from '../download/http.js';
import { isLoopback } from '../download/proxy.js';
import { Access } from './access.js';
import { itemsOf, jsonFields, textOf } from './json.js';

interface Question extends Pick<Request, 'method' | 'headers' | 'body'> {
  /** The statuses from 400 up that `read` is to be given, rather than failing. */
  readonly tolerated?: readonly number[];
  /** What a 404 means. */
  readonly missing?: string;
}

const plainHttp = 'plain HTTP, which qq2 uses only for a registry on loopback';

export class Repository {
  private readonly root: URL;
  private readonly base: Request;
  private readonly access: Access;

  constructor(
    readonly reference: OciReference,
    actions: 'pull' | 'pull,push',
    readonly patience: Patience,
  ) {
    const { registry, repository } = reference;
    this.root = new URL(
      `https://${registry === dockerHub ? `registry-1.${registry}` : registry}/v2/${repository}/`,
    );
    const vet = (url: URL): void => {
      if (url.protocol === 'http:' && !(isLoopback(url) && isLoopback(this.root)))
        throw new DownloadFault(`it leads to ${url.host} by ${plainHttp}; have the registry name https URLs`);
    };
    const { signal, stallMs } = patience;
    // A proxy's loopback is not ours, and it would see a login that goes by plain HTTP.
    this.base = { signal, stallMs, vet, loopback: 'direct' };
    this.access = new Access(reference, actions, this.base);
  }

  get isAnonymous(): boolean {
    return this.access.isAnonymous;
  }

  /** Makes one request, logging in if the registry asks. `place` is a path below the repository, or a whole URL. */
  async ask<T>(place: string, question: Question, read: (reply: Reply) => Promise<T> | T): Promise<T> {
    for (let answered = false; ;) {
      const url = new URL(place, this.root);
      const isOwn = ({ origin }: URL): boolean => origin === this.root.origin;
      const request = {
        ...this.base,
        ...question,
        authorization: isOwn(url) ? await this.access.authorization() : undefined,
      };
      const judge = async (reply: Reply): Promise<{ value: T } | { challenge: string; said: string }> => {
        const { status, headers } = reply;
        if (status < 300 || question.tolerated?.includes(status)) return { value: await read(reply) };
        if (status === 404 && question.missing) throw new DownloadFault(question.missing);
        // Another server's challenge could name any token service, and so must never be answered.
        if (!isOwn(reply.url)) throw this.faultElsewhere(reply);
        const said = await this.reasonIn(reply);
        if (status === 401 && !answered) return { challenge: headers['www-authenticate'] ?? '', said };
        throw this.faultOf(reply, said, question);
      };
      const result = await exchange(url.href, request, judge).catch((error: unknown) => {
        if (!(error instanceof NoTls && isOwn(error.url))) throw error;
        this.dropTls();
      });
      if (!result) continue;
      if ('value' in result) return result.value;
      if (!(await this.access.answer(result.challenge))) throw this.access.refusal(result.said);
      answered = true;
    }
  }

  private dropTls(): void {
    const { host, port } = this.root;
    const fix = 'give it a certificate, or reach it through `ssh -L`';
    if (!isLoopback(this.root)) throw new DownloadFault(`${host} speaks ${plainHttp}; ${fix}`);
    Object.assign(this.root, { protocol: 'http:', port: port || '443' });
  }

  /** What the registry says is wrong, as an aside. */
  private async reasonIn({ body }: Reply): Promise<string> {
    const [error] = itemsOf(jsonFields(await bytesOf(body, 'error').catch(() => ''))?.errors);
    const words = textOf(error?.message) || textOf(error?.code);
    return words && ` (${quote(this.access.censored(words))})`;
  }

  private faultOf(reply: Reply, said: string, { body }: Question): DownloadFault {
    const { status } = reply;
    if (status === 401 || status === 403) return this.access.refusal(said);
    if (status === 429) return this.access.rateLimit(reply);
    if (status === 413)
      return new DownloadFault(
        `the registry takes no upload of ${formatBytes(body?.length ?? 0)}${said}`,
        "raise its limit, or that of the proxy before it, such as nginx's client_max_body_size",
      );
    const fault = statusFault(reply, 'registry');
    const fix =
      fault instanceof RetryableFault ? 'try again later' : "check the reference, and the registry's log";
    return status === 407 ? fault : fault.reworded(fault.what + said, fix);
  }

  private faultElsewhere(reply: Reply): DownloadFault {
    const fault = statusFault(reply);
    const cause = `the registry leads to ${reply.url.host}, where ${fault.what}`;
    return fault.reworded(cause, "try again, or ask the registry's keeper");
  }
}
