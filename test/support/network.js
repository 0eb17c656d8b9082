// Private system daemons and a client, each in a network namespace of its own, on one bridge. The bridge is
// in the client's namespace and nothing has a default route, so no packet can leave. Needs root.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { newCa } from './certificates.js';
import { guardedFolder, startSystem } from './daemons.js';
import { launch, newLab, root } from './lab.js';

const subnet = '10.77.0';
const PATH = `${process.env.PATH}:/usr/sbin:/sbin`;

/** The arguments with which `nsenter` joins a process's network and mounts. */
export const enter = (pid) => [`--net=/proc/${pid}/ns/net`, `--mount=/proc/${pid}/ns/mnt`];

/** Runs a shell script in a process's network and mounts, and returns its output. */
export const shellIn = (pid, script, ...args) =>
  execFileSync('nsenter', [...enter(pid), 'sh', '-ec', script, 'sh', ...args.map(String)], {
    encoding: 'utf8',
    env: { PATH },
    stdio: 'pipe',
  }).trim();

/** In such a script, for a system daemon: runs a program that ends with the daemon, whose /proc this is. */
export const amongItsProcesses = 'nsenter --pid=/proc/1/ns/pid';

/** Root's home and libvirt's and ssh's settings are the client's own, so the machine's are never read. */
const CLIENT = `
  cd "$1"
  mkdir -p home/.ssh libvirt ssh bin
  awk -F: -v OFS=: -v home="$1/home" '$3 == 0 { $2 = "*"; $6 = home } 1' /etc/passwd >passwd
  for name in passwd hosts libvirt ssh; do mount --bind $name /etc/$name; done
  mount -t tmpfs tmpfs /run
  ip link set lo up
  ip link add lan up type bridge
  ip address add ${subnet}.1/24 dev lan
  echo ready
  read -r _`;

/** libvirtd opens network ports only when its command line says so. */
const LISTENING = '#!/bin/sh\nPATH=${PATH#*:} exec libvirtd --listen "$@"\n';
const OPEN_TCP = ['listen_tcp = 1', 'auth_tcp = "none"', 'listen_tls = 0', 'listen_addr = "0.0.0.0"'];

function startListening(bin, config) {
  const before = process.env.PATH;
  process.env.PATH = `${bin}:${before}`;
  try {
    return startSystem([...config, ...OPEN_TCP]);
  } finally {
    process.env.PATH = before;
  }
}

/** `const network = await startNetwork()`, then `network.addHost('a')` for each host, and `network.stop()`. */
export async function startNetwork() {
  const { dir, release } = guardedFolder('qq2-net-');
  fs.chmodSync(dir, 0o755);
  const hostsFile = join(dir, 'hosts');
  fs.writeFileSync(hostsFile, '127.0.0.1 localhost\n');
  const client = spawn('unshare', ['--net', '--mount', 'sh', '-ec', CLIENT, 'sh', dir], {
    env: { PATH },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(client, 'exit');
  await Promise.race([
    once(client.stdout, 'data'),
    ended.then(() => Promise.reject(new Error("The client's namespace could not be made"))),
  ]);
  fs.writeFileSync(join(dir, 'bin/libvirtd'), LISTENING, { mode: 0o755 });
  const inClient = (script) => shellIn(client.pid, script);
  const ca = newCa(join(dir, 'migration-ca'));
  const daemons = [];
  let count = 1;

  const network = {
    dir,
    pid: client.pid,
    /** Root's home as the client sees it, with `.ssh` in it. */
    home: join(dir, 'home'),
    /** The file that the client sees as /etc/libvirt/libvirt.conf. */
    libvirtConf: join(dir, 'libvirt/libvirt.conf'),

    /**
     * A `startSystem()` daemon that the client and the other hosts reach as `name`. Beside what that has:
     * `address`, `pki` (QEMU's certificates), `tcpUri` (no authentication), `cut()` and `rejoin()`. Its `virsh` works while it is cut off.
     */
    async addHost(name, config = []) {
      const number = ++count;
      const [address, port] = [`${subnet}.${number}`, `port${number}`];
      const daemon = await startListening(join(dir, 'bin'), config);
      daemons.push(daemon);
      const hostname = daemon.virsh('hostname');
      fs.appendFileSync(hostsFile, `${address} ${name} ${hostname}\n`);
      const pki = join(daemon.dir, 'etc/pki');
      ca.qemu(pki, name, [`DNS:${hostname}`, `IP:${address}`]);
      daemon.own(pki);
      inClient(`ip link add ${port} up master lan type veth peer name eth0 netns ${daemon.pid}`);
      shellIn(
        daemon.pid,
        `ip address add ${address}/24 dev eth0; ip link set eth0 up
         mount --bind "$1/hosts" /etc/hosts; mount --bind "$1/passwd" /etc/passwd`,
        dir,
      );
      return {
        ...daemon,
        name,
        address,
        pki,
        tcpUri: `qemu+tcp://${name}/system`,
        /** Open connections go silent. The client's new ones fail at once, unless `silently`. */
        cut({ silently = false } = {}) {
          inClient(`ip link set ${port} nomaster`);
          if (!silently) inClient(`ip route replace unreachable ${address}`);
        },
        rejoin() {
          inClient(`ip link set ${port} master lan; ip route flush ${address}; ip neighbour flush all`);
          shellIn(daemon.pid, 'ip neighbour flush all');
        },
      };
    },

    /** As `launch`, in the client's namespace. */
    launch: (program, args, { cwd = dir, ...options } = {}) =>
      launch('nsenter', [...enter(client.pid), 'env', `--chdir=${cwd}`, program, ...args], options),

    /**
     * As `newLab(host)`, with the programs run in the client's namespace and no default URI. All hosts see
     * the same `lab.storage`: give each its own, such as `join(host.poolDir, lab.name)`.
     */
    newLab(host, name) {
      const lab = newLab(host, name);
      delete lab.env.LIBVIRT_DEFAULT_URI;
      lab.env.HOME = network.home;
      // Detached, so that nothing can prompt on the terminal of whoever runs the tests.
      lab.start = (program, args, options = {}) =>
        network.launch(process.execPath, [join(root, `dist/${program}.cjs`), ...args], {
          cwd: lab.dir,
          detached: true,
          ...options,
          env: { ...lab.env, ...options.env },
        });
      lab.qq2 = (...args) => lab.start('qq2', args).done;
      return lab;
    },

    async stop() {
      await Promise.all(daemons.map((daemon) => daemon.stop()));
      client.stdin.end();
      await ended;
      await release();
    },
  };
  return network;
}
