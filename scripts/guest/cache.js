import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, run, say, SetupError } from '../setup/run.js';

const cache = join(checkout, '.cache');
const imageOf = ({ name }) => join(cache, `${name}.qcow2`);
const stampOf = ({ name }) => join(cache, `${name}.recipe`);

/** A digest of this folder, less the files that `unused` matches. */
function recipe({ unused }) {
  const folder = join(checkout, 'scripts/guest');
  const hash = createHash('sha256');
  for (const name of readdirSync(folder, { recursive: true }).sort()) {
    const path = join(folder, name);
    if (!unused.test(name) && statSync(path).isFile()) hash.update(`${name}\0`).update(readFileSync(path));
  }
  return hash.digest('hex');
}

export function isCurrent(guest) {
  const stamp = stampOf(guest);
  return existsSync(imageOf(guest)) && existsSync(stamp) && readFileSync(stamp, 'utf8') === recipe(guest);
}

/** Makes `.cache/NAME.qcow2` from the raw disk that `guest.write` leaves in a scratch folder. */
export function build(guest) {
  if (process.arch !== 'x64') {
    throw new SetupError(`the guest is built from x86-64 packages, and this machine is ${process.arch}`, 11);
  }
  say(`building the guest, .cache/${guest.name}.qcow2`);
  const built = recipe(guest);
  mkdirSync(cache, { recursive: true });
  // Beside the image, because a rename is atomic only within one filesystem.
  const work = mkdtempSync(join(cache, `${guest.name}-build-`));
  try {
    const draft = join(work, 'draft.qcow2');
    const compress = guest.compress ? ['-c'] : [];
    run('qemu-img', ['convert', ...compress, '-f', 'raw', '-O', 'qcow2', guest.write(work), draft]);
    renameSync(draft, imageOf(guest));
    writeFileSync(stampOf(guest), built);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
