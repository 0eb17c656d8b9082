import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { newLab } from './lab.js';

/** Returns a maker of labs whose URI leads nowhere, and removes them after the file's tests. */
export function hostlessLabs() {
  const dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'qq2-')));
  afterAll(() => fs.rmSync(dir, { recursive: true }));
  return () => newLab({ dir, poolDir: '/pools', uri: `qemu+unix:///session?socket=${dir}/none` });
}
