import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run, SetupError } from '../setup/run.js';

// One that the kernel's package lacks is built in, or is done without.
const MODULES = [
  'virtio_pci',
  'virtio_blk',
  'virtio_net',
  'virtio_rng',
  'virtio_console',
  'virtio_balloon',
  'button',
  'evdev',
];

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Finds a file in the unpacked packages, whichever of / and /usr this distribution keeps it under. */
export function packaged(tree, path) {
  const found = [join(tree, 'usr', path), join(tree, path)].find(existsSync);
  if (!found)
    throw new SetupError(`the guest's packages have no ${path}; use Debian 12+ or Ubuntu 22.04+`, 11);
  return found;
}

export function kernel(tree) {
  const [release] = readdirSync(packaged(tree, 'lib/modules'));
  return packaged(tree, `boot/vmlinuz-${release}`);
}

/** Lays out the initramfs in `folder` and returns its archive. */
export function initramfs(tree, folder, extraModules) {
  const busybox = skeleton(tree, folder, ['dev', 'modules', 'root']);
  cpSync(here('init.sh'), join(folder, 'init'));
  chmodSync(join(folder, 'init'), 0o755);
  for (const [index, [name, code]] of [...modules(tree, [...MODULES, ...extraModules])].entries()) {
    writeFileSync(join(folder, 'modules', `${String(index).padStart(2, '0')}-${name}.ko`), code);
  }
  const input = Buffer.from(readdirSync(folder, { recursive: true }).sort().join('\n'));
  return run(busybox, ['cpio', '-o', '-H', 'newc'], { cwd: folder, input, encoding: 'buffer' });
}

/** Lays out the root filesystem in `folder`. */
export function root(tree, folder) {
  const busybox = skeleton(tree, folder, ['dev', 'mnt', 'proc', 'root', 'run', 'sys', 'tmp', 'var/lib/qq2']);
  cpSync(here('root'), folder, { recursive: true });
  for (const name of readdirSync(join(folder, 'etc/qq2'))) chmodSync(join(folder, 'etc/qq2', name), 0o755);
  for (const applet of run(busybox, ['--list']).trim().split('\n')) {
    if (applet !== 'busybox') symlinkSync('busybox', join(folder, 'bin', applet));
  }
  symlinkSync('/run/resolv.conf', join(folder, 'etc/resolv.conf'));
}

function skeleton(tree, folder, folders) {
  for (const name of ['bin', ...folders]) mkdirSync(join(folder, name), { recursive: true });
  const busybox = packaged(tree, 'bin/busybox');
  cpSync(busybox, join(folder, 'bin/busybox'));
  return busybox;
}

/** The wanted modules by name, uncompressed, each after those it depends on. */
function modules(tree, wanted) {
  const folder = packaged(tree, 'lib/modules');
  const canonical = (name) => name.replace(/\.ko.*/, '').replaceAll('-', '_');
  const files = readdirSync(folder, { recursive: true }).filter((path) => /\.ko(\.\w+)?$/.test(path));
  const paths = new Map(files.map((path) => [canonical(basename(path)), join(folder, path)]));
  const ordered = new Map();
  const add = (name) => {
    if (ordered.has(name) || !paths.has(name)) return;
    const code = uncompressed(paths.get(name));
    const depends = /\0depends=([^\0]*)/.exec(code.toString('latin1'))?.[1] ?? '';
    depends.split(',').map(canonical).forEach(add);
    ordered.set(name, code);
  };
  wanted.forEach(add);
  return ordered;
}

function uncompressed(path) {
  const program = { xz: 'xz', zst: 'zstd' }[path.split('.').at(-1)];
  return program ? run(program, ['-dc', path], { encoding: 'buffer' }) : readFileSync(path);
}
