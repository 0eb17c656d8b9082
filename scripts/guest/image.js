import { join } from 'node:path';
import { build, isCurrent } from './cache.js';
import { writeDisk } from './disk.js';
import { downloadPackages } from './download.js';
import { root } from './files.js';

const guest = {
  name: 'guest',
  unused: /^(agent|debian)/,
  compress: true,
  write(work) {
    const tree = downloadPackages(work);
    const folder = join(work, 'root');
    root(tree, folder);
    return writeDisk(tree, work, { folder, mebibytes: 96, inodes: 4096 });
  },
};

export const guestIsCurrent = () => isCurrent(guest);
export const buildGuest = () => build(guest);
