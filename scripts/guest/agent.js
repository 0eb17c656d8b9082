// The small guest with QEMU's guest agent, and with the programs that give a fork its identity.
import { chmodSync, cpSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { checkout, run, SetupError } from '../setup/run.js';
import { writeDisk } from './disk.js';
import { downloadPackages } from './download.js';
import { packaged, root } from './files.js';

const PROGRAMS = {
  'qemu-guest-agent': 'sbin/qemu-ga',
  'perl-base': 'bin/perl',
  'openssh-client': 'bin/ssh-keygen',
};

/** The libraries are this machine's, which has them all for its own QEMU, perl and ssh. */
function install(program, folder) {
  const libraries = run('ldd', [program]);
  const missing = /(\S+) => not found/.exec(libraries)?.[1];
  if (missing) throw new SetupError(`the guest's ${basename(program)} needs ${missing}; install it here`, 11);
  cpSync(program, join(folder, 'bin', basename(program)));
  for (const path of libraries.match(/\/\S+(?= \(0x)/g)) {
    cpSync(path, join(folder, path), { dereference: true });
  }
}

export const agentGuest = {
  name: 'agent-guest',
  unused: /^(debian|image\.js|build\.js)/,
  compress: false,
  write(work) {
    const tree = downloadPackages(work, Object.keys(PROGRAMS));
    const folder = join(work, 'root');
    root(tree, folder);
    cpSync(join(checkout, 'scripts/guest/agent-root'), folder, { recursive: true });
    const scripts = join(folder, 'etc/qq2');
    for (const name of readdirSync(scripts, { recursive: true })) chmodSync(join(scripts, name), 0o755);
    for (const path of Object.values(PROGRAMS)) install(packaged(tree, path), folder);
    return writeDisk(tree, work, { folder, mebibytes: 96, inodes: 4096 });
  },
};
