// What a user can get at of one guest: its console, its screen, its display and its disks.
import { stateOf } from '../../host/domains/power.js';
import { withPaths } from '../../host/observe/domains.js';
import { listPools } from '../../host/observe/pools.js';
import { type Display, readDisplays } from '../../host/xml/displays.js';
import { parse } from '../../host/xml/parse.js';
import { hasCode, LibvirtError, type Stream, unless } from '../../libvirt-rpc/index.js';
import { Exit, messageOf, Qq2Error } from '../../model/errors.js';
import type { FoundClone } from './find.js';

export type GuestConsole = Pick<Stream, 'input' | 'write'>;

/** Runs `converse` with the guest's serial console. Returns undefined if the guest shut down meanwhile. */
export async function withConsole<T>(
  { connection, ref, label }: FoundClone,
  force: boolean,
  converse: (stream: GuestConsole) => Promise<T>,
): Promise<T | undefined> {
  const stream = await connection.virt
    .domainOpenConsole(ref, undefined, force ? ['force'] : [])
    .catch((error: unknown) => {
      if (!hasCode(error, 'operationFailed')) throw error;
      throw new Qq2Error(Exit.refused, `${label}: ${messageOf(error)}; --force takes the console over`);
    });
  try {
    const result = await converse(stream);
    // The daemon has taken what was typed only once it has answered this.
    stream.input.unpipe().resume();
    await stream.finish();
    return result;
  } catch (error) {
    // libvirt ends the stream of a guest that has shut down with an error.
    if (error instanceof LibvirtError && (await stateOf(connection, ref)) === 'off') return undefined;
    throw error;
  }
}

/** The guest's screen, in the format that its host sends. */
export async function screenshot({ connection, ref }: FoundClone): Promise<Buffer> {
  return (await connection.virt.domainScreenshot(ref)).readAll();
}

export type { Display };

/** Where the guest's displays listen, and their passwords. A guest that does not run has none. */
export async function listeningDisplays({ connection, ref, name }: FoundClone): Promise<Display[]> {
  const { virt, target } = connection;
  const secure = await unless(virt.domainGetXMLDesc(ref, ['secure']), 'operationDenied', 'accessDenied');
  const domain = parse(secure ?? (await virt.domainGetXMLDesc(ref)));
  const displays = domain.attributes.id ? readDisplays(domain) : [];
  // The other XML does not even say whether there is a password, and qq2 gives one to every display on a port.
  if (secure === undefined && displays.some(({ port, tlsPort }) => port ?? tlsPort))
    throw new Qq2Error(
      Exit.libvirt,
      `the password of the display of ${name} cannot be read, since access to ${target.uri} is read-only or restricted; ` +
        `use libvirt's read-write socket, as a member of the host's "libvirt" group`,
    );
  return displays;
}

/** The variables that tell a command on this machine which clone it is for. */
export async function variablesOf(clone: FoundClone): Promise<Record<string, string>> {
  const { connection: host } = clone;
  const byVolume = clone.machine.disks.some(({ pool }) => pool);
  const pools = byVolume ? await host.remember('pools', () => listPools(host, false)) : [];
  const { name, uuid, machine } = withPaths(clone, pools);
  const disks = machine.disks.flatMap(({ format, path }) => (format === 'qcow2' && path) || []).join('\n');
  return { name, uuid, disks, LIBVIRT_DEFAULT_URI: host.target.uri };
}
