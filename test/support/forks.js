// Forks of the small guest that has an agent, and virsh as the way into them.
import { join } from 'node:path';
import { inspect } from './domains.js';
import { newGuestLab } from './guests.js';
import { agentImage, pullThePlug, until } from './lab.js';

export const forked = {
  image: agentImage,
  memory: '128MiB',
  networks: ['user'],
  state: 'running',
  boot: 'fork',
  ready: { on: 'agent', timeout: '2m' },
  shutdown: pullThePlug,
};

/** Runs a script as root in a guest, without qq2. Returns what it printed, and throws if it fails. */
export async function inGuest(daemon, name, script) {
  const ask = (execute, args) =>
    JSON.parse(daemon.virsh('qemu-agent-command', name, JSON.stringify({ execute, arguments: args }))).return;
  const { pid } = ask('guest-exec', { path: '/bin/sh', arg: ['-ec', script], 'capture-output': true });
  const status = await until(() => [ask('guest-exec-status', { pid })].find(({ exited }) => exited), script);
  const text = (stream) =>
    Buffer.from(status[`${stream}-data`] ?? '', 'base64')
      .toString()
      .trim();
  if (status.exitcode !== 0) throw new Error(`${script} exited with ${status.exitcode}: ${text('err')}`);
  return text('out');
}

/**
 * What a guest knows itself by. `machine` and `key` are a fork's first random bytes: without a reseed, all forks have
 * the same. `boot` stands for the times in the kernel's first messages, which no two boots share.
 */
export async function identityOf(daemon, name) {
  const script = `hostname; cat /etc/machine-id; cut -d' ' -f2 /etc/ssh/ssh_host_ed25519_key.pub
    dmesg | head -n 200 | md5sum; cat /sys/class/net/eth0/address`;
  const [host, machine, key, boot, mac] = (await inGuest(daemon, name, script)).split('\n');
  return { host, machine, key, boot, mac };
}

export const distinct = (items, key) => new Set(items.map((one) => one[key])).size;

/** A lab whose template `vm` is forked, with a data disk and a seed, on a network that leases addresses. */
export function newForkLab(daemon) {
  const lab = newGuestLab(daemon);
  const vm = {
    ...forked,
    networks: ['default'],
    disks: { data: '8MiB' },
    cloudInit: {},
    ready: { port: 80, timeout: '2m' },
  };
  const name = (number) => lab.domain('vm', number);
  const agentState = (number) => inspect(daemon, name(number))('devices/channel/target/@state')[0];
  return {
    lab,
    name,
    declare: (changes) => lab.declare({ vm: { ...vm, ...changes } }),
    identity: (number) => identityOf(daemon, name(number)),
    files: (ending) => lab.files().flatMap((file) => (file.endsWith(ending) ? join(lab.storage, file) : [])),
    agentIsUp: (number) => until(() => agentState(number) === 'connected', 'the agent'),
  };
}
