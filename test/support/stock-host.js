// Debian 13 as it is installed, in an emulated machine: systemd, polkit, AppArmor and KVM. It cannot reach out,
// and only ssh comes in, on loopback. `npm run test:hosts` builds it.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { tmpOf } from '../../src/sandbox/folder.js';
import { guardedFolder, outputOf, run } from './daemons.js';
import { launch, qemuImg, until } from './lab.js';
import { freePort } from './web.js';

/** As `startSystem`, as far as that makes sense. qq2 and virsh reach it as `user`, a member of `libvirt`. */
export async function startStockHost() {
  const built = process.env.QQ2_HOST_FOLDER;
  if (!built) throw new Error('Run this through "npm run test:hosts -- stock"');
  const { dir, release } = guardedFolder();
  const [disk, socket, key, port] = [
    join(dir, 'disk.qcow2'),
    join(dir, 'sock'),
    join(built, 'key'),
    await freePort(),
  ];
  qemuImg('create', '-f', 'qcow2', '-F', 'raw', '-b', join(built, 'disk.raw'), disk);
  // By this variable the folder's guard finds the processes to end.
  const env = { PATH: process.env.PATH, TMPDIR: tmpOf(dir) };
  const start = (program, args, stderr = 'ignore') =>
    spawn(program, args, { env, stdio: ['ignore', 'ignore', stderr] });
  const settings = [
    'BatchMode=yes',
    'StrictHostKeyChecking=no',
    'UserKnownHostsFile=/dev/null',
    'LogLevel=error',
  ];
  const ssh = (user, ...args) => [
    ...['-F', 'none', '-i', key, '-p', String(port), ...settings.flatMap((one) => ['-o', one])],
    ...[`${user}@127.0.0.1`, ...args],
  ];
  const shared = ['-S', join(dir, 'master')];
  let machine;

  async function boot() {
    const hardware = [
      // This model has AMD's SVM, and so the guest has KVM. Starting a KVM guest makes the kernel patch its own
      // code. A second emulated CPU can go on running the old code, and the kernel then panics with "Oops: int3".
      ...['-accel', 'tcg', '-cpu', 'max', '-machine', 'q35', '-smp', '1', '-m', '4G', '-nodefaults'],
      ...['-kernel', join(built, 'vmlinuz'), '-initrd', join(built, 'initrd.img')],
      ...['-append', 'root=/dev/vda ro console=ttyS0 net.ifnames=0 mitigations=off'],
      ...['-drive', `file=${disk},if=virtio`, '-device', 'virtio-rng-pci'],
      ...['-nic', `user,model=virtio-net-pci,restrict=on,hostfwd=tcp:127.0.0.1:${port}-:22`],
      ...['-display', 'none', '-serial', `file:${join(dir, 'console.log')}`],
    ];
    machine = start('qemu-system-x86_64', hardware, 'inherit');
    const asking = ['-o', 'ConnectTimeout=20', ...ssh('root', 'systemctl is-system-running --wait')];
    await until(
      async () => /running|degraded/.test((await launch('ssh', asking, {}).done).stdout),
      'the host to boot',
      600_000,
    );
    // Each login costs seconds here, so the witnesses share two.
    for (const name of ['master', 'sock']) fs.rmSync(join(dir, name), { force: true });
    start('ssh', ['-N', '-M', ...shared, ...ssh('root')]);
    start('ssh', ['-N', '-L', `${socket}:/run/libvirt/libvirt-sock`, ...ssh('user')]);
    await until(() => fs.existsSync(socket) && fs.existsSync(join(dir, 'master')), 'the logins');
  }

  await boot();
  const tryVirsh = (...args) => run('virsh', ['-c', `qemu+unix:///system?socket=${socket}`, ...args]);
  return {
    dir,
    uri: `qemu+ssh://user@127.0.0.1:${port}/system?keyfile=${key}&no_verify=1`,
    /** The daemon's socket, forwarded by a login of `user`. */
    socket,
    poolDir: '/var/lib/libvirt/images',
    tryVirsh,
    virsh: (...args) => outputOf(tryVirsh(...args), ['virsh', ...args]),
    /** Runs a shell script there as root, and returns its output. */
    sh: (script) => outputOf(run('ssh', [...shared, ...ssh('root', `set -e; ${script}`)]), [script]),
    /** Copies what a folder here holds into a folder there, as root's. */
    async put(from, to) {
      const input = execFileSync('tar', ['-cC', from, '.'], { maxBuffer: Infinity });
      const unpack = ssh('root', `mkdir -p ${to} && tar -x --no-same-owner -C ${to}`);
      outputOf(await launch('ssh', [...shared, ...unpack], { input }).done, unpack);
    },
    async cutPower() {
      machine.kill('SIGKILL');
      await once(machine, 'exit');
      await boot();
    },
    stop: release,
  };
}
