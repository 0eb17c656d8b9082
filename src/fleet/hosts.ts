import { posix } from 'node:path';
import { type HostSpec, soleHost } from '../model/fleet.js';
import { didYouMean, listOf, quote } from '../model/text.js';
import type { FleetFile } from './generated/fleet-file.js';
import type { Scope } from './scope.js';

function readStorage(storage: string | undefined, scope: Scope): string | undefined {
  if (storage?.startsWith('/')) return posix.resolve(storage);
  if (storage?.includes('/') || storage?.startsWith('~')) {
    scope.fault(`is ${quote(storage)}; give a pool's name, or an absolute directory on the host`);
  }
  return storage;
}

export function readHosts(top: Partial<FleetFile>, scope: Scope): HostSpec[] {
  const storage = readStorage(top.storage, scope.at('storage'));
  const entries = scope.at('hosts').entries(top.hosts);
  if (entries.length === 0) return [{ name: soleHost, connection: top.connection, storage }];
  if (top.connection) scope.at('connection').fault('cannot stand beside "hosts"; make it one of them', 'key');

  const hosts: HostSpec[] = [];
  for (const [name, entry, at] of entries) {
    const { connection, storage: own, drain } = typeof entry === 'string' ? { connection: entry } : entry;
    const twin = hosts.find((host) => host.connection === connection);
    if (twin) at.fault(`has the URI of hosts.${twin.name}; list each host once`, 'key');
    hosts.push({ name, connection, storage: readStorage(own, at.at('storage')) ?? storage, drain });
  }
  if (hosts.every(({ drain }) => drain))
    scope.at('hosts').fault('has only hosts that are drained, so clones have nowhere to go', 'key');
  return hosts;
}

/** A template's `hosts`. */
export function readHostNames(
  names: readonly string[] | undefined,
  scope: Scope,
): readonly string[] | undefined {
  const known = scope.declared('hosts');
  for (const [index, name] of names?.entries() ?? []) {
    if (known.includes(name)) continue;
    const hint =
      didYouMean(name, known) ??
      (known.length > 0 ? `they are ${listOf(known)}` : 'list it under a top-level "hosts"');
    scope.at(index).fault(`is ${quote(name)}, which is none of the fleet's hosts; ${hint}`);
  }
  return names;
}
