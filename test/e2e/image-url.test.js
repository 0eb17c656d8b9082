import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot, startSystem } from '../support/daemons.js';
import { newLab, qemuImg, readPattern, writePattern } from '../support/lab.js';
import { checksumOf, file, redirect, status, useWeb } from '../support/web.js';

describeAsRoot('an image named by its URL', () => {
  const web = useWeb();
  let daemon;
  beforeAll(async () => (daemon = await startSystem()));
  afterAll(() => daemon.stop());

  function imageWith(lab, byte) {
    writePattern(join(lab.dir, 'blank.qcow2'), byte);
    return fs.readFileSync(join(lab.dir, 'blank.qcow2'));
  }
  const literal = (bytes, algorithm = 'sha256') => `${algorithm}:${checksumOf(bytes, algorithm).hex}`;

  test('is fetched by apply alone, and not again once the host has its base', async () => {
    const lab = newLab(daemon);
    const packed = execFileSync('zstd', { input: imageWith(lab, 0x41) });
    const { url, requests } = await web.serve([redirect('/moved.img'), file(packed), status(500)]);
    const image = { url, checksum: literal(packed, 'sha512') };
    lab.declare({ vm: { image } });
    expect(await lab.planned()).toEqual(expect.arrayContaining(['create base', 'create vm:1']));
    expect(requests).toEqual([]);
    await lab.converge();
    expect(readPattern(lab.disk('vm', 1))).toBe(0x41);

    fs.rmSync(join(lab.dir, '.cache'), { recursive: true });
    lab.declare({ vm: { image, count: 2 } });
    await lab.converge();
    expect(readPattern(lab.disk('vm', 2))).toBe(0x41);
    expect(requests.map((request) => request.url)).toEqual(['/disk.img', '/moved.img']);
    await lab.destroy();
  });

  test('is never sealed if it is not what the checksum says, is a damaged xz file, or names a backing file', async () => {
    const lab = newLab(daemon);
    const good = imageWith(lab, 0x41);
    qemuImg('create', '-f', 'qcow2', '-b', 'blank.qcow2', '-F', 'qcow2', join(lab.dir, 'child.qcow2'));
    const child = fs.readFileSync(join(lab.dir, 'child.qcow2'));
    const xz = Buffer.concat([Buffer.from('\xfd7zXZ\0', 'latin1'), Buffer.alloc(1018)]);
    for (const [served, promised, message] of [
      [good.subarray(0, 100_000), good, /checksum|sha256/],
      [xz, xz, /damaged xz/],
      [child, child, /backing file/],
    ]) {
      const { url } = await web.serve(file(served));
      lab.declare({ vm: { image: { url, checksum: literal(promised) } } });
      await lab.fails(13, message, 'apply', '--yes');
      expect([lab.states(), lab.files()]).toEqual([{}, []]);
    }
  });
});
