// An image's way through a registry on this machine: from a file, to a host, and from that host back.
import { randomBytes } from 'node:crypto';
import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { startRegistry, unpackRegistry } from '../setup/registry.js';
import { memory } from './rows.js';

const ways = { file: 'push a file', pull: 'pull and apply an image', volume: 'push a volume' };

export const registry = {
  async measure(rig) {
    unpackRegistry();
    const [image, folder] = ['large.raw', 'registry'].map((name) => join(rig.files, name));
    // Half of it cannot be packed, and half is text that packs to about a half.
    const halves = [randomBytes(2 ** 20), randomBytes(2 ** 19).toString('hex')];
    for (let written = 0; written < rig.scaled(2048); written++) appendFileSync(image, halves[written % 2]);
    const { host, stop } = await startRegistry(folder);
    const figures = {};
    const measure = (way, ...args) => {
      const { seconds, memory } = rig.watched(...args);
      Object.assign(figures, { [way]: seconds, [`${way}Memory`]: memory });
    };
    try {
      rig.declare({ image });
      measure('file', 'image', 'push', 'web', `${host}/bench/file:1`);
      rig.declare({ image: { oci: `${host}/bench/file:1` } });
      measure('pull', 'apply', '--yes');
      rig.expect(1);
      const { images } = JSON.parse(rig.qq2('image', 'list', '--json'));
      rig.declare({ image: { volume: images.find(({ templates }) => templates.includes('web')).path } });
      measure('volume', 'image', 'push', 'web', `${host}/bench/volume:1`);
    } finally {
      await stop();
      for (const path of [image, folder, join(rig.files, '.cache/qq2/downloads')])
        rmSync(path, { recursive: true, force: true });
    }
    return figures;
  },
  rows: (figures, scaled) =>
    Object.entries(ways).map(([way, work]) =>
      memory(`${work} of ${scaled(2048)} MiB`, figures[way], figures[`${way}Memory`]),
    ),
};
