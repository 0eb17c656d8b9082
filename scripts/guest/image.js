import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, run, say, SetupError } from '../setup/run.js';
import { writeDisk } from './disk.js';
import { downloadPackages } from './download.js';

const cache = join(checkout, '.cache');
const image = join(cache, 'guest.qcow2');
const stamp = join(cache, 'guest.recipe');

function recipe() {
  const folder = join(checkout, 'scripts/guest');
  const hash = createHash('sha256');
  for (const name of readdirSync(folder, { recursive: true }).sort()) {
    const path = join(folder, name);
    if (statSync(path).isFile()) hash.update(`${name}\0`).update(readFileSync(path));
  }
  return hash.digest('hex');
}

export function guestIsCurrent() {
  return existsSync(image) && existsSync(stamp) && readFileSync(stamp, 'utf8') === recipe();
}

export function buildGuest() {
  if (process.arch !== 'x64') {
    throw new SetupError(`the guest is built from x86-64 packages, and this machine is ${process.arch}`, 11);
  }
  say('building the guest, .cache/guest.qcow2');
  const built = recipe();
  mkdirSync(cache, { recursive: true });
  // Beside the image, because a rename is atomic only within one filesystem.
  const work = mkdtempSync(join(cache, 'guest-build-'));
  try {
    const draft = join(work, 'guest.qcow2');
    const disk = writeDisk(downloadPackages(work), work);
    run('qemu-img', ['convert', '-c', '-f', 'raw', '-O', 'qcow2', disk, draft]);
    renameSync(draft, image);
    writeFileSync(stamp, built);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
