import { buildSync } from 'esbuild';
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { defaultSandboxDir, sandboxDown, sandboxUp } from '../../src/sandbox/sandbox.js';
import { shortPath } from '../../src/sandbox/short-path.js';
import { describeAsRoot, guardedFolder, startSession } from '../support/daemons.js';

const cleanups = [];
const environment = { ...process.env };
afterEach(async () => {
  process.env = { ...environment };
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

function folder(prefix) {
  const { dir, release } = guardedFolder(prefix);
  cleanups.push(release);
  return dir;
}

async function session() {
  const daemon = await startSession();
  cleanups.push(daemon.stop);
  return daemon;
}

const failure = (exitCode, text) => ({ exitCode, message: expect.stringContaining(text) });
const pidIn = (dir, file) => Number(fs.readFileSync(join(dir, 'run/libvirt', file), 'utf8'));
const exists = (pid) => fs.existsSync(`/proc/${pid}`);
const statusOf = (pid, field) =>
  new RegExp(`^${field}:(.*)$`, 'm').exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1].trim();
const virsh = (uri, command) => execFileSync('virsh', ['-c', uri, command], { encoding: 'utf8' }).trim();

/** Starts a UEFI guest with a TPM and an agent channel, and returns the pids of QEMU and swtpm. */
function startGuest(daemon, name) {
  const file = join(daemon.dir, 'guest.xml');
  fs.writeFileSync(
    file,
    `<domain type='qemu'><name>${name}</name><memory unit='MiB'>128</memory>
      <os firmware='efi'><type arch='x86_64' machine='q35'>hvm</type></os><features><acpi/></features>
      <devices>
        <tpm model='tpm-crb'><backend type='emulator' version='2.0'/></tpm>
        <channel type='unix'><target type='virtio' name='org.qemu.guest_agent.0'/></channel>
      </devices></domain>`,
  );
  daemon.virsh('define', file);
  daemon.virsh('start', name);
  const swtpm = `qemu/run/swtpm/1-${name.slice(0, 20)}-swtpm.pid`;
  return [pidIn(daemon.dir, `qemu/run/${name}.pid`), pidIn(daemon.dir, swtpm)];
}

/** Runs `sandboxUp` or `sandboxDown` in a process of its own, which must end and close its pipes by itself. */
function program() {
  const home = folder();
  fs.chmodSync(home, 0o755);
  const outfile = join(home, 'sandbox.cjs');
  const contents = `import * as sandbox from '../../src/sandbox/sandbox.ts';
    sandbox[process.argv[2]](process.argv[3]).then(JSON.stringify).then(console.log);`;
  buildSync({ stdin: { contents, resolveDir: __dirname }, bundle: true, platform: 'node', outfile });
  return async (call, dir, { prefix = [], ...options } = {}) => {
    const [command, ...args] = [...prefix, process.execPath, outfile, call, dir];
    return JSON.parse((await promisify(execFile)(command, args, { cwd: '/', ...options })).stdout);
  };
}

test('the default folder is per user, and QQ2_SANDBOX overrides it', () => {
  delete process.env.QQ2_SANDBOX;
  expect(defaultSandboxDir()).toBe(`/var/tmp/qq2-${process.geteuid()}`);
  process.env.QQ2_SANDBOX = '/srv/lab';
  expect(defaultSandboxDir()).toBe('/srv/lab');
});

test('two ups at once start one daemon, in an oddly named folder that is just short enough', async () => {
  const run = program();
  const dir = folder('q &%é#?');
  expect(Buffer.byteLength(dir)).toBe(23);
  const results = await Promise.all([run('sandboxUp', dir), run('sandboxUp', dir)]);
  expect(results.map(({ started }) => started).sort()).toEqual([false, true]);
  expect(results[0].uri).toBe(results[1].uri);
  expect(virsh(results[0].uri, 'pool-list --all --name')).toBe('');

  const pid = pidIn(dir, 'libvirtd.pid');
  const reaper = statusOf(pid, 'PPid');
  expect(statusOf(reaper, 'Name')).toBe('tini');
  expect(await run('sandboxDown', dir)).toEqual({ removed: true });
  expect([exists(pid), fs.existsSync(dir)]).toEqual([false, false]);
  expect(await sandboxDown(dir)).toEqual({ removed: false });
});

test('a UEFI guest with a TPM runs, outlives its daemon, and ends with the sandbox', async () => {
  const daemon = await session();
  const name = 'a-name-of-more-than-twenty-characters';
  const guest = startGuest(daemon, name);
  expect(daemon.virsh('dumpxml', name)).toContain(`${daemon.dir}/libvirt/qemu/nvram/`);
  const first = pidIn(daemon.dir, 'libvirtd.pid');

  await daemon.restart();
  const second = pidIn(daemon.dir, 'libvirtd.pid');
  expect(second).not.toBe(first);
  expect(daemon.virsh('domstate', name)).toBe('running');
  expect(guest.filter(exists)).toEqual(guest);

  await sandboxDown(daemon.dir);
  expect([second, ...guest].filter(exists)).toEqual([]);
  expect(fs.existsSync(daemon.dir)).toBe(false);
});

test('down ends the guests of a dead daemon, and spares a process that has its pid', async () => {
  const daemon = await session();
  const guest = startGuest(daemon, 'orphan');
  const owner = fs.statSync(daemon.poolDir);
  const stranger = spawn('tail', ['-F', daemon.socket], { uid: owner.uid, gid: owner.gid, stdio: 'ignore' });
  cleanups.push(() => stranger.kill() && once(stranger, 'exit'));
  process.kill(pidIn(daemon.dir, 'libvirtd.pid'), 'SIGKILL');
  fs.writeFileSync(join(daemon.dir, 'run/libvirt/libvirtd.pid'), String(stranger.pid));

  expect(await sandboxDown(daemon.dir)).toEqual({ removed: true });
  expect(guest.filter(exists)).toEqual([]);
  expect(statusOf(stranger.pid, 'State')).toMatch(/^[RS]/);
});

test('a daemon that cannot start is reported with its own words', async () => {
  const daemon = await session();
  fs.writeFileSync(join(daemon.dir, 'libvirt/qemu.conf'), 'stdio_handler = "pigeon"\n');
  await expect(daemon.restart()).rejects.toMatchObject(failure(16, 'pigeon'));
});

test.each([sandboxUp, sandboxDown])('%p leaves alone what is not a sandbox', async (call) => {
  const dir = folder();
  fs.chmodSync(dir, 0o755);
  fs.mkdirSync(join(dir, 'e'));
  fs.writeFileSync(join(dir, 'f'), 'mine');
  fs.symlinkSync('e', join(dir, 'l'));
  await expect(call(dir)).rejects.toMatchObject(failure(20, 'is not a qq2 sandbox'));
  await expect(call(join(dir, 'f'))).rejects.toMatchObject(failure(20, 'is not a folder'));
  await expect(call(join(dir, 'l'))).rejects.toMatchObject(failure(20, 'is a symbolic link'));
  await expect(call('')).rejects.toMatchObject(failure(12, 'cannot name a sandbox'));
  expect(fs.readdirSync(dir, { recursive: true }).sort()).toEqual(['e', 'f', 'l']);
});

test('a folder too long for sockets runs guests through a link, which goes with it', async () => {
  const dir = folder(`qq2 with a long name, ${'é'.repeat(60)}`);
  const link = shortPath(dir);
  cleanups.push(() => fs.rmSync(link, { force: true }));
  fs.symlinkSync('elsewhere', link);
  await expect(sandboxUp(dir)).rejects.toMatchObject(failure(20, `needs the link ${link}`));
  await sandboxDown(dir);
  expect(fs.readlinkSync(link)).toBe('elsewhere');
  fs.unlinkSync(link);

  const { uri } = await sandboxUp(dir);
  const guest = startGuest(
    { dir, virsh: (...args) => execFileSync('virsh', ['-c', uri, ...args]) },
    'n'.repeat(30),
  );
  expect(guest.filter(exists)).toEqual(guest);
  expect(await sandboxUp(dir)).toEqual({ uri, dir, started: false });
  await sandboxDown(dir);
  expect(guest.filter(exists)).toEqual([]);
  expect([dir, link].filter((path) => fs.lstatSync(path, { throwIfNoEntry: false }))).toEqual([]);
});

test('missing programs are named with their packages', async () => {
  const dir = folder();
  process.env.PATH = dir;
  await expect(sandboxUp(dir)).rejects.toMatchObject(failure(11, 'libvirt-daemon-driver-qemu, qemu-system'));
  expect(fs.readdirSync(dir)).toEqual([]);
});

describeAsRoot('users', () => {
  // Debian's `daemon` account stands in for an ordinary user.
  const user = { uid: 1, gid: 1 };

  test("root's daemon runs as nobody, without root's groups", async () => {
    const dir = folder();
    await program()('sandboxUp', dir, { prefix: ['setpriv', '--groups', '0,6'] });
    const pid = pidIn(dir, 'libvirtd.pid');
    expect(statusOf(pid, 'Uid')).toMatch(/^(65534\s*){4}$/);
    expect(statusOf(pid, 'Gid')).toMatch(/^(65534\s*){4}$/);
    expect(statusOf(pid, 'Groups')).toBe('');
  });

  test('a folder that nobody cannot reach is refused', async () => {
    const dir = folder();
    await expect(sandboxUp(join(dir, 's'))).rejects.toMatchObject(failure(10, `cannot reach ${dir}`));
    expect(fs.readdirSync(dir)).toEqual([]);
  });

  test("an ordinary user has a sandbox, which root does not take for root's own", async () => {
    const run = program();
    const dir = folder();
    fs.chownSync(dir, user.uid, user.gid);
    const options = { ...user, env: { PATH: '/usr/bin:/bin', HOME: dir } };
    const { uri } = await run('sandboxUp', dir, options);
    expect(String(execFileSync('virsh', ['-c', uri, 'uri'], { ...options, cwd: '/' }))).toContain('/session');
    const pid = pidIn(dir, 'libvirtd.pid');
    expect(statusOf(pid, 'Uid')).toMatch(/^1\s/);

    await expect(sandboxUp(dir)).rejects.toMatchObject(failure(20, 'belongs to another user'));
    await expect(sandboxDown(dir)).rejects.toMatchObject(failure(20, 'belongs to another user'));
    expect(await run('sandboxDown', dir, options)).toEqual({ removed: true });
    expect([exists(pid), fs.existsSync(dir)]).toEqual([false, false]);
  });

  test.each([
    ['1', 0o666],
    ['0', 0],
  ])('QQ2_SANDBOX_KVM=%s decides whether the daemon can open /dev/kvm', async (setting, mode) => {
    const dir = folder();
    // In a /dev of its own, a plain file stands in for a KVM device that is open to all.
    const script = `mount --rbind /dev /mnt && mount -t tmpfs -o mode=755 dev /dev &&
      ln -s /mnt/null /mnt/urandom /dev && install -m 666 /dev/null /dev/kvm && exec "$@"`;
    const { uri } = await program()('sandboxUp', dir, {
      prefix: ['unshare', '--mount', 'sh', '-c', script, 'sh'],
      env: { PATH: process.env.PATH, QQ2_SANDBOX_KVM: setting },
    });
    const pid = pidIn(dir, 'libvirtd.pid');
    expect(fs.statSync(`/proc/${pid}/root/dev/kvm`).mode & 0o777).toBe(mode);
    expect(virsh(uri, 'list --name')).toBe('');
    await sandboxDown(dir);
    expect(exists(pid)).toBe(false);
  });
});
