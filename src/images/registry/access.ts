// What a client shows a registry to be let in: a login, or a token that it has got for one.
import type { OciReference } from '../../model/oci.js';
import { DownloadFault, statusFault } from '../download/faults.js';
import { bytesOf, exchange, type Reply, type Request } from '../download/http.js';
import { jsonFields, textOf } from './json.js';
import { findLogin, type FoundLogin, type Login } from './logins.js';

interface Token {
  readonly token: string;
  /** How long it lasts. */
  readonly seconds: number;
}

const usualTokenSeconds = 60;

const base64 = (text: string): string => Buffer.from(text).toString('base64');

/** The parameters of the Bearer challenge in a WWW-Authenticate header, if it has one. */
function bearerChallenge(header: string): Map<string, string> | undefined {
  const rest = /(?:^|,)\s*Bearer\s(.*)/is.exec(header)?.[1];
  if (rest === undefined) return undefined;
  const pairs = [...rest.matchAll(/([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*))/g)].map(
    ([, key = '', quoted, bare = '']) =>
      [key.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare] as const,
  );
  // A later challenge has a realm too.
  return new Map(pairs.reverse());
}

/** A refresh token goes in the body, as OAuth has it, and so may not be redirected to another server at all. */
function tokenRequest(
  realm: URL,
  fields: URLSearchParams,
  login: Login | undefined,
  base: Request,
): [URL, Request] {
  if (login?.kind !== 'refresh') {
    const url = new URL(realm);
    for (const [key, value] of fields) url.searchParams.append(key, value);
    return [url, { ...base, authorization: login && `Basic ${base64(login.secret)}` }];
  }
  const form = new URLSearchParams({
    grant_type: 'refresh_token',
    refresh_token: login.secret,
    client_id: 'qq2',
    service: fields.get('service') ?? '',
    scope: fields.getAll('scope').join(' '),
  });
  const vet = (url: URL): void => {
    if (url.origin !== realm.origin) throw new DownloadFault('its token service redirects to another server');
    base.vet?.(url);
  };
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  return [realm, { ...base, method: 'POST', headers, body: Buffer.from(form.toString()), vet }];
}

export class Access {
  private header: string | undefined;
  /** The challenge that the token answers, and the time at which to get another. */
  private renewal: { readonly challenge: string; readonly at: number } | undefined;
  private logins: FoundLogin | undefined;
  private readonly secrets = new Set<string>();

  constructor(
    private readonly reference: OciReference,
    private readonly actions: 'pull' | 'pull,push',
    /** The limits that hold for every request. */
    private readonly base: Request,
  ) {}

  /** The registry has asked who this is, and no login is stored for it. */
  get isAnonymous(): boolean {
    return !!this.logins && !this.logins.login;
  }

  /** What to send as Authorization. Not every registry answers an expired token with a challenge. */
  async authorization(): Promise<string | undefined> {
    if (this.renewal && Date.now() > this.renewal.at) await this.answer(this.renewal.challenge);
    return this.header;
  }

  /** Answers a challenge of the registry's. False if there is nothing to answer it with. */
  async answer(challenge: string): Promise<boolean> {
    const { login } = (this.logins ??= await findLogin(this.reference, this.base.signal));
    if (login) this.keep(login.secret, base64(login.secret), login.secret.replace(/^[^:]*:/, ''));
    const bearer = bearerChallenge(challenge);
    if (bearer) {
      const { token, seconds } =
        login?.kind === 'bearer'
          ? { token: login.secret, seconds: Infinity }
          : await this.fetchToken(bearer, login);
      this.renewal = { challenge, at: Date.now() + 0.9 * seconds * 1000 };
      this.keep(token);
      this.header = token && `Bearer ${token}`;
    } else this.header = login?.kind === 'basic' ? `Basic ${base64(login.secret)}` : undefined;
    return Boolean(this.header);
  }

  private keep(...secrets: readonly string[]): void {
    for (const secret of secrets) if (secret) this.secrets.add(secret);
  }

  /** The token is empty if the service refuses. */
  private async fetchToken(challenge: ReadonlyMap<string, string>, login?: Login): Promise<Token> {
    const realm = URL.parse(challenge.get('realm') ?? '');
    if (!realm) throw new DownloadFault('it asks for a token, and names no service that gives one');
    const own = `repository:${this.reference.repository}:${this.actions}`;
    const fields = new URLSearchParams();
    if (challenge.has('service')) fields.set('service', challenge.get('service') ?? '');
    for (const scope of new Set([own, ...(challenge.get('scope')?.match(/\S+/g) ?? [])]))
      fields.append('scope', scope);
    const read = async (reply: Reply): Promise<Token> => {
      if ([400, 401, 403].includes(reply.status)) return { token: '', seconds: Infinity };
      if (reply.status === 429) throw this.rateLimit(reply);
      if (reply.status !== 200) throw statusFault(reply, 'token service');
      const { token, access_token, expires_in } = jsonFields(await bytesOf(reply.body, 'token')) ?? {};
      const given = textOf(token) || textOf(access_token);
      if (!/^[!-~]+$/.test(given)) throw new DownloadFault('its token service sent no token');
      return { token: given, seconds: Number(expires_in) || usualTokenSeconds };
    };
    const [url, request] = tokenRequest(realm, fields, login, this.base);
    return exchange(url.href, request, read);
  }

  /** A server's words, which may repeat what it was sent, without the secrets. */
  censored(text: string): string {
    return [...this.secrets]
      .sort((a, b) => b.length - a.length)
      .reduce((rest, secret) => rest.replaceAll(secret, '…'), text);
  }

  private get logIn(): string {
    const { registry } = this.reference;
    return `\`docker login ${registry}\` or \`podman login ${registry}\``;
  }

  /** `said` is the registry's own reason, as an aside. */
  refusal(said: string): DownloadFault {
    if (!this.logins)
      return new DownloadFault(
        `the registry refuses access, and asks for no login${said}; check that it lets this machine in`,
      );
    const { login, keeper, trouble } = this.logins;
    const what = this.actions === 'pull' ? 'read' : 'push to';
    const again = `\`${keeper} login ${this.reference.registry}\``;
    const cause = login
      ? `the registry refuses the login from ${login.from}${said}; check that it may ${what} this repository, or run ${again} again`
      : `the registry refuses access without a login${said}; check the repository's name, or run ${this.logIn}`;
    return new DownloadFault(trouble ? `${cause} (${trouble})` : cause);
  }

  rateLimit(reply: Reply): DownloadFault {
    const fault = statusFault(reply, 'registry');
    const fix = this.logins?.login ? 'try again later' : `try again later, or raise it with ${this.logIn}`;
    return fault.reworded(`the registry's rate limit is reached: ${fault.what}`, fix);
  }
}
