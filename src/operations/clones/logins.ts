// How ssh gets to a clone, for `qq2 ssh` and for the inventories.
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { signsOf, whyNoAddress } from '../../host/observe/addresses.js';
import { cachePath } from '../../images/image-file.js';
import { sshOptions, type Target } from '../../libvirt-rpc/index.js';
import { Exit, messageOf, Qq2Error } from '../../model/errors.js';
import { cloneName } from '../../model/names.js';
import { isActive } from '../../model/power.js';
import { shellWord } from '../../model/shell.js';
import { quote } from '../../model/text.js';
import type { FoundClone } from './find.js';

type Setting = readonly [keyword: string, value: string];

export interface Login {
  readonly clone: FoundClone;
  /** What ssh and Ansible call it. Its domain may have been renamed to anything. */
  readonly alias: string;
  readonly address: string;
  readonly user?: string;
  /** Lines of ssh_config, apart from the address and the user. */
  readonly settings: readonly Setting[];
}

interface NoLogin {
  readonly clone: FoundClone;
  readonly why: string;
}

const withoutTokens = (text: string): string => text.replaceAll('%', '%%');

/** ssh_config has no way to write these that every version reads alike. */
function pathValue(path: string): string {
  if (/["\\\p{Cc}]|\$\{/u.test(path)) {
    const rule = 'quotes, backslashes, control characters and ${';
    throw new Qq2Error(Exit.badInput, `ssh cannot be told the path ${quote(path)}; use one without ${rule}`);
  }
  return `"${withoutTokens(resolve(path))}"`;
}

function knownHostsFile(): string {
  const path = cachePath('known_hosts');
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new Qq2Error(Exit.fileAccess, `cannot keep host keys in ${path}: ${messageOf(error)}`);
  }
  return path;
}

/** ProxyJump could not carry the URI's key file, nor what it says about host keys. */
function jumpThrough(target: Target): Setting[] {
  if (target.transport !== 'ssh') return [];
  const words = (...some: string[]): string => withoutTokens(some.map(shellWord).join(' '));
  const ssh = words(target.command ?? 'ssh', ...sshOptions(target));
  return [['ProxyCommand', `${ssh} -W '[%h]:%p' -- ${words(target.host ?? '')}`]];
}

function privateKeysOf({ settings }: FoundClone): string[] {
  return (settings?.cloudInit?.sshKeys ?? [])
    .flatMap((key) => (typeof key !== 'string' && key.path.endsWith('.pub') ? key.path.slice(0, -4) : []))
    .filter((path) => existsSync(path));
}

export async function loginTo(clone: FoundClone): Promise<Login | NoLogin> {
  const { connection: host, ref, tag, power } = clone;
  const none = (why: string): NoLogin => ({ clone, why });
  const alias = cloneName(tag.fleet, tag.template, tag.number);
  // A clone's address and key may change hands, so its host key is filed under the life of its disks.
  const keyAlias = ['qq2', tag.uuid, tag.instance].filter(Boolean).join('-');
  if (!/^\w[\w.-]*$/.test(alias + keyAlias)) return none('has a damaged tag');
  if (!isActive(power) || power === 'paused' || power === 'crashed')
    return none(`is ${power}; declare it with \`state: running\` and apply`);
  const signs = await signsOf(host, ref);
  const address = signs.addresses.find(({ isolated }) => !isolated)?.address;
  if (signs.interfaces === 0) {
    const where = (clone.inEffect ?? clone.machine).hardware.networks.length
      ? 'is on a user-mode network, which cannot be reached from outside'
      : 'has no network';
    return none(`${where}; give it one such as \`default\`, or use \`qq2 console\``);
  }
  if (address === undefined)
    return none(`has no address: ${whyNoAddress(signs)}; \`qq2 wait\` waits for one`);
  const settings: Setting[] = [
    ['HostKeyAlias', keyAlias],
    ['UserKnownHostsFile', pathValue(knownHostsFile())],
    ['StrictHostKeyChecking', 'accept-new'],
    ['CheckHostIP', 'no'],
    ...privateKeysOf(clone).map((path): Setting => ['IdentityFile', pathValue(path)]),
    ...jumpThrough(host.target),
  ];
  return { clone, alias, address, user: clone.settings?.sshUser, settings };
}

export const asArguments = (settings: readonly Setting[]): string[] =>
  settings.flatMap(([keyword, value]) => ['-o', `${keyword}=${value}`]);

export function allSettings({ address, user, settings }: Login): Setting[] {
  return [['HostName', address], ...(user ? [['User', user] as const] : []), ...settings];
}
