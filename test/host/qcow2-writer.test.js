// What an upload makes of an image, judged by qemu-img.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { plainDisk } from '../../src/host/storage/plain-disk.js';
import { Qcow2Writer } from '../../src/host/storage/qcow2-writer.js';
import { scratchFolder } from '../fleet/loading.js';

const { dir } = scratchFolder();
const [source, written] = ['source', 'written'].map((name) => join(dir, name));
const run = (program, ...args) =>
  execFileSync(program, args.map(String), { encoding: 'utf8', stdio: 'pipe' });
const MiB = 2 ** 20;

function diskOf(path, format) {
  const bytes = fs.readFileSync(path);
  const read = async (at, length) => Buffer.concat([bytes.subarray(at, at + length)], length);
  return plainDisk({ size: bytes.length, read }, format).then((disk) => disk && { ...disk, read });
}

function write(writer, chunks) {
  const file = fs.openSync(written, 'w');
  let at = 65_536;
  // Only tables matter for a large file, so its data may be left as holes.
  for (const chunk of chunks)
    at += typeof chunk === 'number' ? chunk : fs.writeSync(file, chunk, 0, chunk.length, at);
  fs.writeSync(file, writer.header(), 0, 65_536, 0);
  fs.closeSync(file);
  expect(run('qemu-img', 'check', written)).toMatch(/^No errors were found/);
}

test('any plain image becomes a sound qcow2 file with the same content', async () => {
  const writes = fc.array(
    fc.tuple(
      fc.double({ min: 0, max: 1, noNaN: true }),
      fc.integer({ min: 1, max: 5000 }),
      fc.constantFrom('-P 7', '-P 9', '-P 0', '-z'),
    ),
    { maxLength: 6 },
  );
  const images = fc.oneof(
    fc.tuple(fc.constant('raw'), fc.integer({ min: 1, max: 12_000 })),
    fc.tuple(fc.constant('qcow2'), fc.integer({ min: 1, max: 3_000_000 })),
  );
  const property = fc.asyncProperty(images, writes, async ([format, sectors], spans) => {
    run('qemu-img', 'create', '-f', format, source, sectors * 512);
    const commands = spans.flatMap(([place, most, what]) => {
      const length = Math.min(most, sectors);
      return ['-c', `write ${what} ${Math.floor(place * (sectors - length)) * 512} ${length * 512}`];
    });
    if (commands.length > 0) run('qemu-io', '-t', 'unsafe', '-f', format, ...commands, source);
    const disk = await diskOf(source, format);
    const [writer, chunks] = [new Qcow2Writer(disk.capacity), []];
    for await (const { first, at, length } of disk.runs())
      chunks.push(...writer.add(first, await disk.read(at, length)));
    write(writer, [...chunks, ...writer.end()]);
    expect(JSON.parse(run('qemu-img', 'info', '--output=json', written))['virtual-size']).toBe(sectors * 512);
    expect(run('qemu-img', 'compare', '-f', format, source, written)).toMatch(/identical/);
  });
  await fc.assert(property, {
    seed: Number(process.env.QQ2_SEED ?? 14),
    numRuns: Number(process.env.QQ2_RUNS ?? 30),
  });
});

test.each([32_760, 32_761, 32_762])(
  '%i clusters, which about fill a block of reference counts, are all counted',
  (count) => {
    const [writer, data] = [new Qcow2Writer(4096 * MiB), Buffer.alloc(65_536, 1)];
    const chunks = Array.from({ length: count }, (_, first) => [...writer.add(first, data)]).flat();
    write(writer, [
      ...chunks.map((chunk) => (chunk.buffer === data.buffer ? chunk.length : chunk)),
      ...writer.end(),
    ]);
  },
);

test.each(['-c', '-ocluster_size=4k', '-oextended_l2=on'])(
  'an image made with %s is left to qemu-img',
  async (option) => {
    fs.writeFileSync(source, Buffer.alloc(MiB, 1));
    run('qemu-img', 'convert', '-O', 'qcow2', option, source, written);
    expect(await diskOf(written, 'qcow2')).toBeUndefined();
  },
);
