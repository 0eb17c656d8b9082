import type { Host } from '../../host/host.js';
import { observeHost } from '../../host/observe/host.js';
import { pooledFiles, probeFiles } from '../../host/storage/probe.js';
import { hasCode } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { ConnectedFleet } from '../connect.js';
import { type Imported, importHost, importName } from './templates.js';

/** Reads the first host, and describes its domains as a fleet with this name. */
export async function importFleet(
  connected: ConnectedFleet,
  wanted?: string,
): Promise<Imported & { name: string; uri: string }> {
  const host = connected.hosts[0] as Host;
  const state = await observeHost(host, { fleet: connected.fleet.name, everything: true, refresh: true });
  const name = importName(state, wanted);
  const files = await probeFiles(host, name, state, { readableOnly: true }).catch((error: unknown) => {
    if (!hasCode(error, 'operationDenied', 'accessDenied')) throw error;
    return pooledFiles(state);
  });
  const imported = importHost(state, files);
  if (imported.templates.size > 0) return { name, uri: state.uri, ...imported };
  const message = `${state.uri} has no domain to import; \`qq2 init\` writes a first fleet file`;
  throw new Qq2Error(Exit.source, [message, ...imported.notes].join('\n  '));
}
