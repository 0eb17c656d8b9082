// What a registry may serve, from a mock that serves anything. test/e2e/registry.test.js has a real one.
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { endOfArchive, headerOf, padding } from '../../src/images/packing/tar.js';
import { resolveTag } from '../../src/images/registry/manifests.js';
import { pullImage } from '../../src/images/registry/pull.js';
import { parseReference } from '../../src/model/oci.js';
import { digestOf, newStore } from '../support/containers.js';
import { file, status, useWeb } from '../support/web.js';

const { serve, folder } = useWeb();
const [disk, other] = [randomBytes(300_000), randomBytes(1000)];
const options = { retryMs: 1 };

/** Each entry is a name with its content, or with the kind of entry that has none. */
function tar(entries) {
  const parts = Object.entries(entries).flatMap(([name, content]) =>
    Buffer.isBuffer(content)
      ? [
          headerOf({ kind: 'file', name, mode: 0o444, size: content.length }),
          content,
          padding(content.length),
        ]
      : headerOf({ kind: content, name, mode: 0o755, size: 0, target: join(folder, 'outside') }),
  );
  return Buffer.concat([...parts, endOfArchive]);
}

async function publish(make, serveLayer = file) {
  const store = newStore();
  const { digest } = make(store);
  const { host, requests } = await serve((request, response) => {
    const bytes = store.blobs.get(basename(request.url));
    (!bytes ? status(404) : bytes.length > 100_000 ? serveLayer(bytes) : file(bytes))(request, response);
  });
  const pull = async (more) =>
    readFileSync(
      (await pullImage(parseReference(`${host}/lab/web@${digest}`), { ...options, ...more })).path,
    );
  return { pull, requests, blobs: store.blobs, digest };
}
const layered =
  (...layers) =>
  ({ image }) =>
    image(layers.map(tar));
const plain = layered({ 'disk/': 'folder', 'disk/a.img': disk });
const empty = Buffer.alloc(0);

test.each([
  ['any name in /disk', layered({ './etc/os': other, './disk/fedora.qcow2': disk, 'disk.txt': other })],
  ['a name of over 100 bytes', layered({ [`/disk/${'x'.repeat(150)}`]: disk })],
  ['a lower layer', layered({ 'disk/a': disk }, { 'disk/': 'folder', 'etc/os': other })],
  ['a file that replaces another', layered({ 'disk/a': other }, { 'disk/a': disk })],
  ['a file beside a deleted one', layered({ 'disk/a': other }, { 'disk/.wh.a': empty }, { 'disk/b': disk })],
  ['an emptied folder', layered({ 'disk/a': other }, { 'disk/b': disk, 'disk/.wh..wh..opq': empty })],
  [
    'layers that end without a trailer',
    ({ image }) =>
      image([
        empty,
        tar({ 'disk/a': disk }).subarray(0, 512 + disk.length),
        tar({ a: other }).subarray(0, 1536),
      ]),
  ],
  ['a packed file', layered({ 'disk/a.gz': gzipSync(disk) })],
  ['a layer that is not packed', ({ image }) => image([tar({ 'disk/a': disk })], { pack: (bytes) => bytes })],
  [
    'the amd64 entry of a nested index',
    ({ image, index }) => {
      const others = ['arm64', 'unknown'].map((architecture) =>
        image([tar({ 'disk/a': other })], { architecture }),
      );
      return index([others[0], index([...others, plain({ image })])]);
    },
  ],
])('the disk is found in %s', async (_, make) => {
  expect((await (await publish(make)).pull()).equals(disk)).toBe(true);
});

const sparse = Buffer.from('26 GNU.sparse.size=999999\n');
function withFlag(bytes, flag) {
  bytes.write(flag, 156);
  bytes.write('        ', 148);
  const sum = bytes.subarray(0, 512).reduce((total, byte) => total + byte, 0);
  bytes.write(`${sum.toString(8).padStart(7, '0')}\0`, 148);
  return bytes;
}

test.each([
  [/has no file in \/disk/, layered({ 'disk.img': disk })],
  [/has no file in \/disk/, layered({ 'disk/a': disk }, { '.wh.disk': empty })],
  [/has no file in \/disk/, layered({ 'disk/a': disk }, { disk: 'link' })],
  [/has both "\/disk\/b" and "\/disk\/a"/, layered({ 'disk/a': disk }, { 'disk/b': other })],
  [/"\/disk\/a", which is no plain file/, layered({ 'disk/a': 'link' })],
  [
    /no whole tar archive \(it is cut off\)/,
    ({ image }) => image([tar({ 'disk/a': disk }).subarray(0, 9999)]),
  ],
  [/no whole tar archive \(a bad header\)/, ({ image }) => image([disk])],
  [/a sparse file/, ({ image }) => image([withFlag(tar({ x: sparse, 'disk/a': disk }), 'x')])],
  [/is a web page/, layered({ 'disk/a': Buffer.from('<html>'.repeat(100)) })],
  [/of the type "application\/x-helm"/, ({ image }) => image([disk], { type: 'application/x-helm' })],
  [/is for "arm64", and/, ({ image }) => image([tar({ 'disk/a': disk })], { architecture: 'arm64' })],
  [
    /is for "arm64" and "s390x", and/,
    ({ image, index }) =>
      index(['arm64', 's390x', 'unknown'].map((architecture) => image([], { architecture }))),
  ],
  [
    /is for "arm64", and/,
    ({ image, index }) => index([{ ...image([], { architecture: 'arm64' }), platform: undefined }]),
  ],
  [/neither OCI nor Docker schema 2/, ({ blob }) => blob('', { schemaVersion: 1, fsLayers: [] })],
  [/neither OCI nor Docker schema 2/, ({ index }) => index([{ digest: '../../../x', size: 1 }])],
  [/has no manifest sha256:/, ({ index }) => index([{ digest: digestOf(disk), size: 1 }])],
])('an image is refused: %s', async (message, make) => {
  await expect((await publish(make)).pull()).rejects.toMatchObject({
    exitCode: 13,
    message: expect.stringMatching(message),
  });
});

test('no name in a layer leads out of the cache', async () => {
  const before = readdirSync(folder);
  const escapes = Object.fromEntries(
    [1, 2, 3, 4, 5, 6].map((up) => [`disk/${'../'.repeat(up)}outside`, other]),
  );
  const entries = {
    ...escapes,
    [join(folder, 'outside')]: other,
    way: 'link',
    'way/in': other,
    'disk/a': disk,
  };
  expect((await (await publish(layered(entries))).pull()).equals(disk)).toBe(true);
  expect(readdirSync(folder)).toEqual(before);
  expect(readdirSync(process.env.XDG_CACHE_HOME, { recursive: true }).join()).not.toMatch(/outside|way/);
});

test('each blob, from the index down, must match its digest', async () => {
  for (const make of [plain, (store) => store.index([plain(store)])]) {
    const { pull, blobs } = await publish(make);
    // Below an index, the config is not read.
    for (const [digest, bytes] of [...blobs].slice(make === plain ? 0 : 1)) {
      blobs.set(digest, Buffer.concat([bytes, Buffer.from(' ')]));
      process.env.XDG_CACHE_HOME += '-';
      await expect(pull()).rejects.toThrow(`what the registry sent as ${digest} does not match that digest`);
      blobs.set(digest, bytes);
    }
  }
});

test('a layer that never ends is given up at its size', async () => {
  const endless = () => (_, response) => {
    const more = () => response.write(disk, (error) => error || more());
    more();
  };
  await expect((await publish(plain, endless)).pull()).rejects.toThrow(/does not match that digest/);
});

test('a pull goes on where it was cut, also in a later run, and then needs no network', async () => {
  let handler = (bytes) => file(bytes, { cutAfter: 100_000, hang: true });
  const { pull, requests } = await publish(plain, (bytes) => handler(bytes));
  const stop = new AbortController();
  const onProgress = (done) => done === 100_000 && stop.abort(new Error('stopped'));
  await expect(pull({ signal: stop.signal, onProgress })).rejects.toThrow('stopped');

  handler = (bytes) => file(bytes, { cutAfter: 120_000 });
  const seen = [];
  expect((await pull({ onProgress: (...both) => seen.push(both) })).equals(disk)).toBe(true);
  expect(requests.flatMap(({ range }) => range ?? [])).toEqual(['bytes=100000-', 'bytes=220000-']);
  expect(seen[0]).toEqual([100_000, seen.at(-1)[0], 'downloading']);

  const asked = requests.length;
  expect((await pull()).equals(disk)).toBe(true);
  expect(requests).toHaveLength(asked);
});

test.each([
  ['gives the digest', status(200, { 'docker-content-digest': digestOf(other) }), 1],
  ['gives none', status(200), 2],
  ['is refused', status(405), 2],
])('a tag is looked up where a HEAD %s', async (_, head, count) => {
  const { host, requests } = await serve((request, response) =>
    (request.method === 'HEAD' ? head : file(other))(request, response),
  );
  const { hex } = await resolveTag(parseReference(`${host}/lab/web:1`));
  expect([`sha256:${hex}`, requests.length]).toEqual([digestOf(other), count]);
});
