// A system daemon whose guests get addresses, and labs that can reach them. Needs root.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSystem } from './daemons.js';
import { guestImage, launch, newLab, root } from './lab.js';

/** The host's address on the network `default`, which exists only in the daemon's namespace. */
export const gateway = '10.78.0.1';

export const smallGuest = { image: guestImage, memory: '128MiB', networks: ['default'], state: 'running' };

export function addDefaultNetwork(daemon) {
  const file = join(daemon.dir, 'default.xml');
  fs.writeFileSync(
    file,
    `<network><name>default</name><bridge stp='off'/><dns enable='no'/>
       <ip address='${gateway}' prefix='24'><dhcp><range start='10.78.0.10' end='10.78.0.199'/></dhcp></ip>
     </network>`,
  );
  daemon.virsh('net-define', file);
  daemon.virsh('net-start', 'default');
}

export async function startGuestHost() {
  const daemon = await startSystem();
  addDefaultNetwork(daemon);
  return daemon;
}

/** As `newLab`, with its programs in the daemon's network namespace. `run` starts any program there. */
export function newGuestLab(daemon) {
  const lab = newLab(daemon);
  lab.run = (program, args, options = {}) =>
    launch('nsenter', [`--net=/proc/${daemon.pid}/ns/net`, '--', program, ...args], {
      cwd: lab.dir,
      ...options,
      env: { ...lab.env, ...options.env },
    });
  lab.start = (program, args, options) =>
    lab.run(process.execPath, [join(root, `dist/${program}.cjs`), ...args], options);
  lab.qq2 = (...args) => lab.start('qq2', args).done;
  return lab;
}

/** As virsh sees it. */
export const leaseOf = (daemon, name) => /ipv4\s+([\d.]+)/.exec(daemon.virsh('domifaddr', name))?.[1];

/** Writes the two-line inventory script of docs/guests.md. */
export function inventoryScript(lab) {
  const path = lab.write('inventory', `#!/bin/sh\nexec ${process.execPath} ${root}/dist/qq2.cjs "$@"\n`);
  fs.chmodSync(path, 0o755);
  return path;
}

/** Ansible refuses pipes that do not block, as Node's are, so it gets others. */
export const ansibleWords = (...words) => [
  'bash',
  ['-c', 'set -o pipefail; "$@" </dev/null 2> >(cat >&2) | cat', 'bash', ...words],
];

/** A command that starts a guest agent whose one answer is that eth0 has these addresses. */
export function agentClaiming(addresses) {
  const claims = addresses.map((one) => ({ 'ip-address-type': 'ipv4', 'ip-address': one, prefix: 24 }));
  const reply = JSON.stringify({
    return: [{ name: 'eth0', 'hardware-address': '%s', 'ip-addresses': claims }],
  });
  // The port reads as ended until libvirt has connected to it.
  return `while :; do read -r line || { sleep 0.1; continue; }; case $line in
    *guest-sync*) printf '{"return":%s}\\n' $(echo "$line" | tr -cd 0-9);;
    *) printf '${reply}\\n' $(cat /sys/class/net/eth0/address);;
    esac; done <>$(ls /dev/vport*) >&0 &`;
}
