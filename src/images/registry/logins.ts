// The logins that Podman and Docker have stored. No message here may quote a file or a helper: both hold secrets.
import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { errnoOf, whyUnreadable } from '../../model/errors.js';
import { dockerHub, type OciReference, withoutHubAlias } from '../../model/oci.js';
import { fieldsOf, jsonFields, textOf } from './json.js';

export interface Login {
  /** The file or the helper that it came from. */
  readonly from: string;
  /** `refresh` is exchanged for tokens, and `bearer` is one. */
  readonly kind: 'basic' | 'refresh' | 'bearer';
  /** For `basic`, USER:PASSWORD. */
  readonly secret: string;
}

interface Logins {
  readonly login?: Login;
  /** Why a place could not be searched. A public image needs no login, so that matters only after a refusal. */
  readonly trouble?: string;
}

export interface FoundLogin extends Logins {
  /** The program whose `login` replaces this one. */
  readonly keeper?: 'docker' | 'podman';
}

/** Docker's is the last. */
function loginFiles(): string[] {
  const { REGISTRY_AUTH_FILE, XDG_RUNTIME_DIR, XDG_CONFIG_HOME, DOCKER_CONFIG } = process.env;
  const podman = REGISTRY_AUTH_FILE
    ? [REGISTRY_AUTH_FILE]
    : [
        XDG_RUNTIME_DIR ? join(XDG_RUNTIME_DIR, 'containers') : `/run/containers/${process.getuid?.()}`,
        join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'containers'),
      ].map((folder) => join(folder, 'auth.json'));
  return [...podman, join(DOCKER_CONFIG || join(homedir(), '.docker'), 'config.json')];
}

/** Docker's own key for Docker Hub. */
const hubKey = `https://index.${dockerHub}/v1/`;

/** A key is a registry, Podman's REGISTRY/NAMESPACE, or a URL from an older Docker. */
function plainKey(key: string): string {
  const plain = /^https?:\/\/([^/]*)/.exec(key)?.[1] ?? key;
  return withoutHubAlias(plain.toLowerCase());
}

/** The key of the mapping that fits the most of the repository's path. */
function keyFor({ registry, repository }: OciReference, mapping: object): string | undefined {
  return Object.keys(mapping)
    .filter((key) => `${registry}/${repository}/`.startsWith(`${plainKey(key)}/`))
    .sort((a, b) => plainKey(b).length - plainKey(a).length || a.length - b.length)[0];
}

/** A keychain may ask its user first. */
const helperTimeoutMs = 120_000;

function askHelper(name: string, server: string, signal?: AbortSignal): Promise<Logins> {
  const from = `docker-credential-${name}`;
  if (!/^[\w.-]+$/.test(name)) return Promise.resolve({ trouble: 'a credential helper has no valid name' });
  return new Promise((resolve) => {
    const helper = execFile(from, ['get'], { timeout: helperTimeoutMs, signal }, (error, output) => {
      const answer = jsonFields(output);
      const [user, secret] = [textOf(answer?.Username), textOf(answer?.Secret)];
      if (errnoOf(error) === 'ENOENT') resolve({ trouble: `${from} is not installed, or not in PATH` });
      else if (error ? output.includes('credentials not found') : answer && !secret) resolve({});
      else if (error || !secret) resolve({ trouble: `${from} failed, and \`${from} list\` may say why` });
      else if (user === '<token>') resolve({ login: { from, kind: 'refresh', secret } });
      else resolve({ login: { from, kind: 'basic', secret: `${user}:${secret}` } });
    });
    helper.stdin?.on('error', () => undefined).end(server);
  });
}

function storedLogin(entry: Readonly<Record<string, unknown>>, from: string): Login | undefined {
  const [user, password] = [textOf(entry.username), textOf(entry.password)];
  const secrets = [
    ['bearer', textOf(entry.registrytoken)],
    ['refresh', textOf(entry.identitytoken)],
    ['basic', Buffer.from(textOf(entry.auth), 'base64').toString() || (password && `${user}:${password}`)],
  ] as const;
  const found = secrets.find(([, secret]) => secret);
  return found && { from, kind: found[0], secret: found[1] };
}

async function loginsIn(file: string, reference: OciReference, signal?: AbortSignal): Promise<Logins> {
  let config;
  try {
    config = jsonFields((await readFile(file, 'utf8')).trim() || '{}');
  } catch (error) {
    return errnoOf(error) === 'ENOENT' ? {} : { trouble: `${file} ${whyUnreadable(error)}` };
  }
  if (!config) return { trouble: `${file} is not valid JSON` };
  const [auths, helpers] = [fieldsOf(config.auths), fieldsOf(config.credHelpers)];
  const [authKey, helperKey] = [keyFor(reference, auths), keyFor(reference, helpers)];
  const helper = textOf(helperKey === undefined ? config.credsStore : helpers[helperKey]);
  const server = helperKey ?? authKey ?? (reference.registry === dockerHub ? hubKey : reference.registry);
  const helped = helper ? await askHelper(helper, server, signal) : {};
  return {
    login: authKey === undefined ? undefined : storedLogin(fieldsOf(auths[authKey]), file),
    ...helped,
  };
}

/** The first login for the repository, in the order in which Podman looks. */
export async function findLogin(reference: OciReference, signal?: AbortSignal): Promise<FoundLogin> {
  let trouble: string | undefined;
  const files = loginFiles();
  for (const file of files) {
    const found = await loginsIn(file, reference, signal);
    trouble ??= found.trouble;
    if (found.login)
      return { login: found.login, keeper: file === files.at(-1) ? 'docker' : 'podman', trouble };
  }
  return { trouble };
}
