// The kernel's IPv4 routes where the daemon runs. No call of libvirt tells them.
import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Target } from '../uri.js';

const runFolder = '/run/libvirt';
const patienceMs = 10_000;
const none = (): undefined => undefined;

/**
 * The folder in /proc of a process that shares the daemon's network namespace. A socket may be forwarded
 * from another machine or mounted into a container, and then this process's routes are not the host's.
 */
async function processBeside({ socket }: Target): Promise<string | undefined> {
  const folder = await realpath(socket ? dirname(socket) : runFolder);
  // Only the sockets that were made in this namespace are listed.
  if (folder === runFolder && (await readFile('/proc/self/net/unix', 'utf8')).includes(`${runFolder}/`))
    return '/proc/self';
  const wanted = await stat(folder);
  for (const pid of (await readdir('/proc')).filter((name) => /^\d+$/.test(name))) {
    const program = await readFile(`/proc/${pid}/comm`, 'utf8').catch(none);
    if (!/^(libvirtd|virtqemud)$/m.test(program ?? '')) continue;
    const its = await stat(`/proc/${pid}/root${runFolder}`).catch(none);
    if (its?.dev === wanted.dev && its.ino === wanted.ino) return `/proc/${pid}`;
  }
  return undefined;
}

async function fromHere(target: Target): Promise<string | undefined> {
  const beside = await processBeside(target);
  return beside && readFile(`${beside}/net/fib_trie`, 'utf8');
}

async function fromHost(target: Target): Promise<string | undefined> {
  const end = 'qq2-end';
  const link = await (await import('./ssh.js')).runOverSsh(target, `cat /proc/net/fib_trie && echo ${end}`);
  // A key may be tied to a command that waits for libvirt's protocol, whatever was asked for.
  const timer = setInterval(() => link.isPrompting?.() || link.destroy(), patienceMs);
  let text = '';
  link.on('data', (chunk: Buffer) => (text += chunk.toString())).on('error', none);
  await new Promise((resolve) => link.on('close', resolve));
  clearInterval(timer);
  return text.trimEnd().endsWith(end) ? text : undefined;
}

/** The text of the host's /proc/net/fib_trie, where the connection gives a way to it. */
export async function readRouteTable(target: Target): Promise<string | undefined> {
  if (target.transport === 'unix') return fromHere(target).catch(none);
  return target.transport === 'ssh' ? fromHost(target).catch(none) : undefined;
}
