// What to run so that a viewer gets into a display. A password goes on standard input, which no other user sees.
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { Exit, Qq2Error } from '../../model/errors.js';
import {
  directAddress,
  type DisplayRoute,
  isHostOnly,
  routeToDisplay,
} from '../../operations/clones/display-routes.js';
import type { FoundClone } from '../../operations/clones/find.js';
import { type Display, listeningDisplays } from '../../operations/clones/guests.js';
import { isInstalled } from '../programs.js';
import type { RelayOrder } from './spicy-relay.js';

export type Viewer = 'virt-viewer' | 'spicy';

export interface Invocation extends Pick<DisplayRoute, 'lifeline'> {
  /** What messages call it. */
  readonly name: string;
  readonly program: string;
  readonly args: readonly string[];
  readonly input?: string;
}

const command = (program: string, ...args: string[]): Invocation => ({ name: program, program, args });

const listens = ({ socket, port, tlsPort }: Display): boolean => Boolean(socket ?? port ?? tlsPort);

/** Checked beforehand where a login would be made for nothing. */
function need(program: string): void {
  if (!isInstalled(program))
    throw new Qq2Error(Exit.missingProgram, `${program} is not installed, or not in PATH`);
}

function spicy(guest: FoundClone, display: Display): Invocation {
  const { name, connection } = guest;
  const { socket, port, tlsPort } = display;
  if ((connection.target.host && isHostOnly(display)) || !listens(display))
    throw new Qq2Error(Exit.badInput, `spicy cannot reach the display of ${name} from here; use virt-viewer`);
  if (socket) return command('spicy', `--title=${name}`, `--uri=spice+unix://${socket}`);
  const ports = [port && `--port=${port}`, tlsPort && `--secure-port=${tlsPort}`].flatMap((one) => one || []);
  return command('spicy', `--title=${name}`, `--host=${directAddress(guest, display)}`, ...ports);
}

async function relayedSpicy(guest: FoundClone, display: Display, password: string): Promise<Invocation> {
  need('spicy');
  const relay = join(realpathSync(process.argv[1] ?? ''), '../lib/spicy-relay.js');
  const { endpoint, lifeline } = await routeToDisplay(guest, display);
  const order: RelayOrder = { title: guest.name, endpoint, password };
  return { name: 'spicy', program: process.execPath, args: [relay], input: JSON.stringify(order), lifeline };
}

function virtViewer({ uuid, connection }: FoundClone, attach: boolean): Invocation {
  const how = attach ? ['--attach'] : [];
  return command('virt-viewer', `--connect=${connection.target.uri}`, ...how, '--uuid', uuid);
}

const escapes: Readonly<Record<string, string>> = { '\\': '\\', ' ': 's', '\t': 't', '\n': 'n', '\r': 'r' };

/** A value in one of GLib's key files. */
const keyValue = (text: string): string => text.replace(/[\\ \t\n\r]/g, (one) => `\\${escapes[one]}`);

async function remoteViewer(guest: FoundClone, display: Display, password: string): Promise<Invocation> {
  need('remote-viewer');
  const { endpoint, tlsPort, lifeline } = await routeToDisplay(guest, display);
  const place = 'path' in endpoint ? { 'unix-path': endpoint.path } : endpoint;
  const keys = { type: display.type, ...place, 'tls-port': tlsPort, password, title: guest.name };
  const lines = Object.entries(keys).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${keyValue(String(value))}\n`,
  );
  return { ...command('remote-viewer', '-'), input: `[virt-viewer]\n${lines.join('')}`, lifeline };
}

/** For the guest's first display of one of these types, if it runs with one. */
export async function invocationOf(
  guest: FoundClone,
  viewer: Viewer,
  types: readonly string[],
): Promise<Invocation | undefined> {
  const displays = await listeningDisplays(guest);
  const wanted = displays.find(({ type }) => types.includes(type));
  if (!wanted) return undefined;
  if (viewer === 'spicy')
    return wanted.password && listens(wanted)
      ? relayedSpicy(guest, wanted, wanted.password)
      : spicy(guest, wanted);

  // virt-viewer opens the guest's first display, whichever is wanted.
  const [first = wanted] = displays;
  if (!wanted.password) return virtViewer(guest, !listens(wanted) || Boolean(first.password));
  // Over a local socket, libvirt can hand it a connection that needs no password.
  if (!listens(wanted) || (guest.connection.target.transport === 'unix' && first === wanted))
    return virtViewer(guest, true);
  return remoteViewer(guest, wanted, wanted.password);
}
