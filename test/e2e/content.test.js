// qq2's own reading of qcow2 files, with qemu-img as the witness.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Host } from '../../src/host/host.js';
import { sameContent, whyCutOff } from '../../src/host/storage/content.js';
import { digest } from '../../src/model/names.js';
import { assertWhole, BadQcow2, openQcow2 } from '../../src/model/qcow2.js';
import { KiB, MiB } from '../../src/model/units.js';
import { run, startSession } from '../support/daemons.js';
import { makePool, sha256 } from '../support/domains.js';
import { newLab, qemuImg } from '../support/lab.js';
import { hasLibvirt } from '../support/versions.js';

const runs = {
  seed: Number(process.env.QQ2_SEED ?? 13),
  numRuns: Number(process.env.QQ2_RUNS ?? 25),
  endOnFailure: true,
};
let daemon, host, folder;

beforeAll(async () => {
  daemon = await startSession();
  folder = makePool(daemon, 'disks');
  host = await Host.connect({ name: 'here', connection: daemon.uri });
});
afterAll(async () => {
  host.close();
  await daemon.stop();
});

const at = (name) => join(folder, name);
const io = (path, commands, format = 'qcow2') =>
  run('qemu-io', ['-f', format, ...commands.flatMap((command) => ['-c', command]), path]);
const same = (a, b, budget = Infinity) => sameContent(host, { path: a }, { path: b }, budget);

async function refresh() {
  daemon.own(folder);
  await host.virt.storagePoolRefresh(await host.virt.storagePoolLookupByName('disks'));
}

function make(name, commands = [], options = [], size = '16M') {
  qemuImg('create', '-f', 'qcow2', ...options, at(name), String(size));
  if (commands.length > 0) io(at(name), commands);
  return at(name);
}

const layouts = fc.constantFrom(
  'compat=1.1',
  'compat=0.10',
  'cluster_size=512',
  'cluster_size=4k,refcount_bits=64',
  'cluster_size=2M',
  'extended_l2=on',
  'extended_l2=on,cluster_size=16k',
  'lazy_refcounts=on',
);
const sizes = fc.constantFrom(4 * MiB, 4 * MiB + 1536, 3 * MiB - 512);
const writes = fc.array(
  fc
    .tuple(
      fc.constantFrom(
        'write -P 1',
        'write -P 2',
        'write -P 0',
        'write -c -P 3',
        'write -z',
        'write -z -u',
        'discard',
      ),
      fc.constantFrom(512, 4 * KiB, 64 * KiB),
      fc.nat(40),
      fc.integer({ min: 1, max: 5 }),
    )
    .map(([verb, unit, start, length]) => `${verb} ${start * unit} ${length * unit}`),
  { maxLength: 8 },
);

test('nothing that QEMU makes is cut off, and whatever qemu-img misses in a shortened file is', async () => {
  const later = fc.subarray(['snapshot', 'write', 'grow', 'grow preallocated', 'compress']);
  const preallocation = fc.constantFrom('off', 'metadata', 'falloc');
  const share = fc.integer({ min: 1, max: 999 });
  const property = fc.asyncProperty(layouts, preallocation, sizes, writes, later, share, async (...drawn) => {
    const [layout, preallocated, size, commands, steps, kept] = drawn;
    const path = make('whole', commands, ['-o', `${layout},preallocation=${preallocated}`], size);
    if (steps.includes('snapshot')) qemuImg('snapshot', '-c', 'before', path);
    if (steps.includes('write')) io(path, ['write -P 9 1M 100k', `write -P 9 ${size - 512} 512`]);
    // The old format cannot grow once it has a snapshot.
    if (steps.includes('grow preallocated'))
      run('qemu-img', ['resize', '--preallocation=metadata', path, '+1049088']);
    if (steps.includes('grow')) run('qemu-img', ['resize', path, '+1M']);
    if (steps.includes('compress')) {
      qemuImg('convert', '-c', '-O', 'qcow2', '-o', layout, path, at('packed'));
      fs.renameSync(at('packed'), path);
    }
    await refresh();
    expect(await whyCutOff(host, path)).toBeUndefined();

    fs.truncateSync(path, Math.ceil((fs.statSync(path).size * kept) / 1000 / 512) * 512);
    const verdict = await whyCutOff(host, path);
    if (run('qemu-img', ['check', path]).code !== 0) expect(verdict).toMatch('is cut off');
    fs.rmSync(path);
  });
  await fc.assert(property, runs);
});

test('two disks are the same exactly when qemu-img says so', async () => {
  const kinds = fc.constantFrom('raw', 'flat', 'compressed', 'sibling', 'above', 'local');
  const few = fc.oneof(
    fc.constant([]),
    writes.map((all) => all.slice(0, 1)),
  );
  const verdicts = new Set();
  const property = fc.asyncProperty(
    fc.tuple(layouts, layouts, layouts),
    fc.tuple(sizes, sizes),
    fc.tuple(writes, writes, few),
    fc.constantFrom('raw', 'qcow2'),
    kinds,
    async (layout, [baseSize, size], commands, baseFormat, kind) => {
      const base = make('base', commands[0], ['-o', layout[0]], baseSize);
      if (baseFormat === 'raw') {
        qemuImg('convert', base, at('base.raw'));
        fs.renameSync(at('base.raw'), base);
      }
      const onBase = ['-b', 'base', '-F', baseFormat];
      const a = make('a', commands[1], ['-o', layout[1], ...onBase], size);
      const [b, format] = [
        kind === 'local' ? join(daemon.dir, 'b') : at('b'),
        kind === 'raw' ? 'raw' : 'qcow2',
      ];
      if (kind === 'sibling') make('b', commands[1], ['-o', layout[2], ...onBase], size);
      else if (kind === 'above') make('b', [], ['-o', layout[2], '-b', a, '-F', 'qcow2'], size);
      else if (kind === 'raw') qemuImg('convert', a, b);
      else qemuImg('convert', ...(kind === 'compressed' ? ['-c'] : []), '-O', format, '-o', layout[2], a, b);
      if (commands[2].length > 0) io(b, commands[2], format);
      await refresh();
      const expected = [true, false][run('qemu-img', ['compare', a, b]).code];
      const other = kind === 'local' ? { path: b, local: true } : { path: b };
      expect(await sameContent(host, { path: a }, other, Infinity)).toBe(expected);
      expect(await sameContent(host, other, { path: a }, Infinity)).toBe(expected);
      verdicts.add(expected);
    },
  );
  await fc.assert(property, runs);
  expect(verdicts).toEqual(new Set([true, false]));
});

test.each(['compat=1.1', 'extended_l2=on'])(
  'zeroes in an overlay with %s hide its backing file',
  async (layout) => {
    const under = make('under', ['write -P 1 0 1M']);
    const zeroed = make(
      'zeroed',
      ['write -z 64k 64k', 'write -z 260k 4k'],
      ['-o', layout, '-b', under, '-F', 'qcow2'],
    );
    qemuImg('convert', zeroed, at('flat'));
    await refresh();
    expect([await same(zeroed, under), await same(zeroed, at('flat'))]).toEqual([false, true]);
  },
);

test('a small budget is enough where the tables tell, and too little where they do not', async () => {
  const base = make('full', ['write -P 1 0 12M']);
  const overlay = (name, commands) => make(name, commands, ['-b', base, '-F', 'qcow2']);
  const [one, two] = [overlay('one', ['write -P 2 1M 4k']), overlay('two', ['write -P 2 1M 4k'])];
  qemuImg('convert', '-O', 'qcow2', base, at('copy'));
  const more = make('more', ['write -P 1 0 12M', 'write -P 1 15M 512']);
  const [vast, asVast] = [make('vast', [], [], '8T'), make('as-vast', [], [], '8T')];
  await refresh();
  expect(await same(one, two, MiB)).toBe(true);
  expect(await same(base, more, MiB)).toBe(false);
  expect(await same(vast, asVast, MiB)).toBe(true);
  expect(await same(base, vast, MiB)).toBe(false);
  expect(await same(base, at('copy'), MiB)).toBeUndefined();
  expect(await same(base, at('copy'), 25 * MiB)).toBe(true);
});

test.each([
  ['raw', []],
  ['qcow2', ['-o', 'preallocation=metadata']],
])('the holes of a %s file %j cost nothing, and hide nothing', async (format, options) => {
  const thin = make('thin', ['write -P 1 1G 64k'], [], '2G');
  qemuImg('convert', '-O', format, ...options, thin, at('holey'));
  await refresh();
  expect(await same(thin, at('holey'), 4 * MiB)).toBe(true);
  io(at('holey'), [`write -P 2 ${2048 * MiB - 512} 512`], format);
  expect(await same(thin, at('holey'), 4 * MiB)).toBe(false);
  io(at('holey'), ['write -P 0 0 40M'], format);
  expect(await same(thin, at('holey'), 4 * MiB)).toBeUndefined();
});

test('what cannot be read is neither the same nor different', async () => {
  const plain = make('plain', ['write -P 1 0 64k']);
  // The QEMU of older hosts is built without zstd.
  const packed = hasLibvirt('9.0') ? [at('zstd')] : [];
  for (const path of packed)
    qemuImg('convert', '-c', '-O', 'qcow2', '-o', 'compression_type=zstd', plain, path);
  qemuImg('convert', '-O', 'vmdk', plain, at('vmdk'));
  fs.copyFileSync(plain, join(daemon.dir, 'outside'));
  const key = ['--object', 'secret,id=key,data=x', '-o', 'encrypt.format=aes,encrypt.key-secret=key'];
  const unknown = [
    ...packed,
    at('vmdk'),
    at('missing'),
    make('encrypted', [], key),
    make('split', [], ['-o', `data_file=${at('data')}`]),
    make('stray', [], ['-b', join(daemon.dir, 'outside'), '-F', 'qcow2']),
    make('loop', [], ['-u', '-b', './loop', '-F', 'qcow2']),
  ];
  await refresh();
  for (const path of unknown) {
    expect([path, await same(plain, path), await whyCutOff(host, path)]).toEqual([
      path,
      undefined,
      undefined,
    ]);
  }
  expect(await sameContent(host, { path: plain }, { path: '/missing', local: true }, MiB)).toBeUndefined();
});

test('a backing file that is cut off is named, also when it lacks only a byte', async () => {
  const base = make('short', ['write -P 1 0 1M']);
  const top = make('top', [], ['-b', 'short', '-F', 'qcow2']);
  fs.truncateSync(base, fs.statSync(base).size - 1);
  await refresh();
  expect(await whyCutOff(host, top)).toBe(`${base} is cut off: its tables point past its end`);
});

test('damaged tables are refused or let pass, at the cost of reading the file a few times at most', async () => {
  const path = make('damaged', ['write -P 1 0 8k', 'write -c -P 1 1M 512'], ['-o', 'cluster_size=512'], '2M');
  qemuImg('snapshot', '-c', 'one', path);
  const sound = fs.readFileSync(path);
  fs.rmSync(path);
  const edits = fc.array(fc.tuple(fc.oneof(fc.nat(111), fc.nat(sound.length - 1)), fc.nat(255)), {
    maxLength: 6,
  });
  const property = fc.asyncProperty(edits, async (changes) => {
    const bytes = Buffer.from(sound);
    for (const [offset, byte] of changes) bytes[offset] = byte;
    let total = 0;
    const read = async (offset, length) => ((total += length), bytes.subarray(offset, offset + length));
    await openQcow2({ size: bytes.length, read })
      .then((image) => image && assertWhole(image))
      .catch((error) => expect(error).toBeInstanceOf(BadQcow2));
    expect(total).toBeLessThan(8 * bytes.length);
  });
  await fc.assert(property, { ...runs, numRuns: 2000 });
});

test('an image that is cut in half replaces no clone, even if its digest is remembered', async () => {
  const lab = newLab(daemon);
  const image = join(lab.dir, 'blank.qcow2');
  execFileSync('qemu-io', ['-c', 'write -P 1 0 8M', image]);
  lab.declare({ web: {} });
  await lab.converge();
  const before = lab.files();
  fs.truncateSync(image, 4 * MiB);
  const { dev, ino, size, mtimeNs, ctimeNs } = fs.statSync(image, { bigint: true });
  lab.write(
    `.cache/qq2/digests/${digest(image)}`,
    `${[dev, ino, size, mtimeNs, ctimeNs].join()} ${sha256(image)}`,
  );
  await lab.fails(
    13,
    /blank.qcow2 is cut off: its tables point past its end/,
    'apply',
    '--yes',
    '--replace',
    'web',
  );
  expect(lab.files()).toEqual(before);
});
