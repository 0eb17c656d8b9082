import { type CloudInit, defaultReady, isPublicKey, type Settings } from '../model/fleet.js';
import { type Hardware, hardwareFields, settingOf } from '../model/hardware.js';
import type { FileRef } from '../model/resources.js';
import { didYouMean } from '../model/text.js';
import { KiB, MiB } from '../model/units.js';
import type { CloudInit as CloudInitEntry, SettingsEntry } from './generated/fleet-file.js';
import { readNic } from './nics.js';
import { places } from './numbered.js';
import { defined, type Scope } from './scope.js';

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
  for (const forward of hardware.ports ?? []) places.set(forward, scope.at('ports', forward.guest));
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
