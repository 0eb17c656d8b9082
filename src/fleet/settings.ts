import { type CloudInit, defaultReady, isPublicKey, type Settings } from '../model/fleet.js';
import { type Hardware, hardwareFields, settingOf } from '../model/hardware.js';
import { parseAddress } from '../model/ipv4.js';
import type { Nic } from '../model/nics.js';
import type { FileRef } from '../model/resources.js';
import { didYouMean } from '../model/text.js';
import { KiB, MiB } from '../model/units.js';
import { addressScopes } from './addresses.js';
import type { CloudInit as CloudInitEntry, NicEntry, SettingsEntry } from './generated/fleet-file.js';
import { defined, type Scope } from './scope.js';

function readNic(entry: string | NicEntry, scope: Scope): Nic {
  if (entry === 'user') return { type: 'user', source: '' };
  if (typeof entry === 'string') return { type: 'network', source: entry };
  scope.exactlyOne(entry, ['network', 'bridge']);
  const { bridge, network = '', filter } = entry;
  const nic = { type: bridge ? 'bridge' : 'network', source: bridge ?? network, ...(filter && { filter }) };
  if (nic.source === 'user' && !bridge && (filter ?? entry.address))
    scope.at('network').fault('is "user", which takes no address or filter; write it as plain user');
  if (entry.address === undefined) return nic;
  const at = scope.at('address');
  if (bridge || !scope.declared('networks').includes(network)) {
    at.fault('needs a network that is declared under "networks", since qq2 changes no other');
    return nic;
  }
  const fixed = {
    ...nic,
    address: parseAddress(entry.address) ?? at.fault(`is "${entry.address}", which is no IPv4 address`),
  };
  addressScopes.set(fixed, at);
  return fixed;
}

function readCloudInit(entry: CloudInitEntry, scope: Scope): CloudInit {
  const file = (label: string, at: Scope): FileRef => ({ path: at.file(label), label });
  const [userData, networkConfig] = (['userData', 'networkConfig'] as const).map((key) =>
    entry[key] === undefined ? undefined : file(entry[key], scope.at(key)),
  );
  return defined({
    userData,
    networkConfig,
    sshKeys: entry.sshKeys?.map((key, index) =>
      isPublicKey(key) ? key : file(key, scope.at('sshKeys', index)),
    ),
  });
}

/** Reads a template's settings or one override, as a function that lays them over earlier ones. */
export function readSettings(entry: SettingsEntry, scope: Scope): (earlier: Settings) => Settings {
  const simple = hardwareFields.flatMap((field) =>
    entry[field] === undefined
      ? []
      : [[field, settingOf(field).fromFile?.(entry[field], scope.at(field))] as const],
  );
  const hardware: Partial<Hardware> = defined({
    ...Object.fromEntries(simple),
    networks: entry.networks?.map((nic, index) => readNic(nic, scope.at('networks', index))),
  });
  const disks = scope
    .at('disks')
    .entries(entry.disks)
    .map(([name, size, at]): [string, number] => [name, at.size(size, KiB, MiB) ?? 0]);
  const shutdown = defined({
    timeoutMs: scope.at('shutdown', 'timeout').duration(entry.shutdown?.timeout),
    force: entry.shutdown?.force,
  });
  const plain = defined({
    state: entry.state,
    diskSize: scope.at('diskSize').size(entry.diskSize, KiB, MiB),
    autostart: entry.autostart,
    protect: entry.protect,
    sshUser: entry.sshUser,
    encrypt: entry.encrypt,
  });
  const secrets = scope.declared('secrets');
  if (entry.encrypt !== undefined && !secrets.includes(entry.encrypt)) {
    scope
      .at('encrypt')
      .fault(
        `names no entry of "secrets"; ${didYouMean(entry.encrypt, secrets) ?? 'declare it there, with env or file'}`,
      );
  }
  const cloudInit = entry.cloudInit && readCloudInit(entry.cloudInit, scope.at('cloudInit'));
  const ready =
    entry.ready &&
    defined({
      on: entry.ready.on,
      port: entry.ready.port,
      timeoutMs: scope.at('ready', 'timeout').duration(entry.ready.timeout),
    });

  return (earlier) => ({
    ...earlier,
    ...plain,
    hardware: { ...earlier.hardware, ...hardware },
    disks: new Map([...earlier.disks, ...disks]),
    shutdown: { ...earlier.shutdown, ...shutdown },
    ...(cloudInit && { cloudInit: { ...earlier.cloudInit, ...cloudInit } }),
    ...(ready && { ready: { ...defaultReady, ...earlier.ready, ...ready } }),
  });
}
