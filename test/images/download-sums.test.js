import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { checksumFromSums, findChecksum } from '../../src/images/download/sums.js';
import { Exit, Qq2Error } from '../../src/model/errors.js';
import { checksumOf, file, redirect, status, useWeb } from '../support/web.js';

const { serve } = useWeb();
const [a, b] = ['a', 'b'].map((text) => checksumOf(text).hex);
const long = checksumOf('a', 'sha512').hex;
const find = (text, name = 'disk.img') => findChecksum(text, name, 'SUMS');
const signed = (text) =>
  `-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n${text}\n-----BEGIN PGP SIGNATURE-----\n\n${b}\n-----END PGP SIGNATURE-----\n`;

test.each([
  ['GNU', `${b}  disk.img.xz\n${a}  disk.img\n${b}  old-disk.img\n`],
  ['binary', `${a} *disk.img`],
  ['relative', `${a}  ./disk.img\n${b}  old/disk.img`],
  ['nested', `${a}  images/disk.img`],
  ['Windows', `\uFEFF${a.toUpperCase()} *disk.img\r\n${b} *other\r\n`],
  ['BSD', `SHA256 (other) = ${b}\nMD5 (disk.img) = ${b.slice(32)}\nSHA256 (disk.img) = ${a}`],
  ['OpenSSL', `SHA2-256(disk.img)= ${a}`],
  ['signed', `${b}  disk.img\n${signed(`# disk.img: 9 bytes\nSHA256 (disk.img) = ${a}`)}`],
  ['bare', `${a}\n`],
  ['piped', `${a}  -\n`],
  ['repeated', `${a}  disk.img\n${a} *disk.img`],
])('a %s list', (_, text) => {
  expect(find(text)).toEqual({ algorithm: 'sha256', hex: a });
});

describe('as distributions publish them', () => {
  const suse = 'openSUSE-Leap-15.6-Minimal-VM.x86_64-Cloud.qcow2';
  const suseBuild = 'openSUSE-Leap-15.6-Minimal-VM.x86_64-15.6.0-Cloud-Build1.2.qcow2';
  const centos = (build) => `CentOS-Stream-GenericCloud-9-${build}.x86_64.qcow2`;
  const tagged = (name) => `# ${name}: 9 bytes\nSHA256 (${name}) = ${a}\n`;

  test.each([
    ['openSUSE', suse, `${suse}.sha256`, `${a}  ${suseBuild}\n`],
    ['openSUSE, signed', suse, 'SHA256SUMS', signed(`${a}  ${suseBuild}`).replaceAll('\n', '\r\n')],
    ['CentOS Stream', centos('latest'), 'CHECKSUM', tagged(centos('20250101.0'))],
    ['Rocky', 'Rocky-9.latest.qcow2', 'Rocky-9.latest.qcow2.CHECKSUM', tagged('Rocky-Base-9.5-1.qcow2')],
    ['Arch', 'Arch-cloudimg.qcow2', 'Arch-cloudimg.qcow2.SHA256', `${a}  Arch-cloudimg-20250101.1.qcow2\n`],
    ['any build', 'my disk.img', 'my%20disk.img.sha256', `${a}  out/build-7.raw\n`],
    ['Alpine', 'alpine.qcow2', 'alpine.qcow2.sha512', `${long}\n`],
    ['Debian', 'debian.qcow2', 'SHA512SUMS', `${b}${b}  debian.json\n${long}  debian.qcow2\n`],
    ['Ubuntu', 'noble.img', 'SHA256SUMS', `${a} *noble.img\n${b} *noble.vmdk\n`],
    ['AlmaLinux', 'Alma-latest.qcow2', 'CHECKSUM', `${b}  Alma-9.4.qcow2\n${a}  Alma-latest.qcow2\n`],
    [
      'Fedora',
      'Fedora.qcow2',
      'Fedora-CHECKSUM',
      signed(`${tagged('Fedora.qcow2')}SHA256 (Fedora.vhd) = ${b}`),
    ],
  ])('%s', (_, name, list, text) => {
    expect(findChecksum(text, name, `https://host/${list}`).hex).toBe(text.includes(long) ? long : a);
  });

  test.each([
    ['another release', suse.replace('15.6', '16.0'), `${suse}.sha256`, `${a}  ${suseBuild}`],
    ['the packed file', 'disk.img', 'disk.img.xz.sha256', `${a}  disk.img.xz`],
    ['two builds', 'disk.img', 'disk.img.sha256', `${a}  disk-1.img\n${b}  disk-2.img`],
  ])('a list for %s is refused', (_, name, list, text) => {
    expect(() => findChecksum(text, name, `https://host/${list}`)).toThrow('has no SHA-256');
  });
});

test('of two algorithms the stronger counts', () => {
  expect(find(`${a}  disk.img\nSHA512 (disk.img) = ${long}`)).toEqual({ algorithm: 'sha512', hex: long });
});

test.each([
  ['no SHA-256', ''],
  ['no SHA-256', `${a}  other.img`],
  ['several different', `${a}\n${b}`],
  ['no SHA-256', `${a.slice(24)}  disk.img`],
  ['no SHA-256', `BLAKE2b (disk.img) = ${long}`],
  ['several different', `${a}  disk.img\n${b}  ./disk.img`],
  ['several different', `${a}  x86/disk.img\n${b}  arm/disk.img`],
])('%s: %j', (words, text) => {
  expect(() => find(text)).toThrow(`SUMS has ${words}`);
});

describe('fuzzing', () => {
  const settings = { seed: 5, numRuns: 300 };
  const forms = [
    (name, hex) => `${hex}  ${name}`,
    (name, hex) => `${hex.toUpperCase()} *./${name}\r`,
    (name, hex) => `SHA${hex.length * 4} (${name}) = ${hex}`,
  ];

  test('every file of a well-formed list is found', () => {
    const name = fc.stringMatching(/^\w[\w .()=é*-]{0,20}\w$/);
    const entry = fc.tuple(name, fc.constantFrom('sha256', 'sha512'), fc.constantFrom(...forms));
    const list = fc.uniqueArray(entry, { minLength: 1, selector: ([each]) => each });
    const property = fc.property(list, fc.boolean(), (entries, sign) => {
      const text = entries
        .map(([each, algorithm, form]) => form(each, checksumOf(each, algorithm).hex))
        .join('\n');
      for (const [each, algorithm] of entries)
        expect(find(sign ? signed(text) : text, each)).toEqual(checksumOf(each, algorithm));
    });
    fc.assert(property, settings);
  });

  test('any text gives a checksum that stands in it, or a plain refusal', () => {
    const tokens = fc.constantFrom(
      a,
      long,
      'disk.img',
      'SHA256 (',
      ') = ',
      '  ',
      '*',
      '\n',
      '\r',
      signed(''),
    );
    const property = fc.property(
      fc.array(fc.oneof(tokens, tokens, fc.string({ unit: 'binary' }))),
      (parts) => {
        let found;
        try {
          found = find(parts.join(''));
        } catch (error) {
          return error instanceof Qq2Error && error.exitCode === Exit.source;
        }
        return (
          parts.join('').toLowerCase().includes(found.hex) && found.algorithm === `sha${found.hex.length * 4}`
        );
      },
    );
    fc.assert(property, { ...settings, numRuns: 3000 });
  });
});

describe('over HTTP', () => {
  test('the name is the last part of the image URL, decoded; redirects and a cut are survived', async () => {
    const list = Buffer.from(`${b}  other\n${a}  my disk+1.img\n`);
    const { origin } = await serve([file(list, { cutAfter: 70 }), redirect('/moved'), file(list)]);
    const found = await checksumFromSums(`${origin}/SUMS`, `${origin}/v1/my%20disk+1.img?from=a/b#c`);
    expect(found).toEqual({ algorithm: 'sha256', hex: a });
  });

  const line = `${a}  disk.img\r\n`;
  const gzipped = { headers: { 'content-encoding': 'gzip' } };
  test.each([
    ['sent with gzip', file(gzipSync(line), gzipped)],
    ['only said to be sent with gzip', file(Buffer.from(line), gzipped)],
    ['in UTF-16', file(Buffer.from(`\uFEFF${line}`, 'utf16le'))],
  ])('a list that is %s is read', async (_, handler) => {
    const { origin, url } = await serve(handler);
    expect(await checksumFromSums(`${origin}/SUMS`, url)).toEqual({ algorithm: 'sha256', hex: a });
  });

  const endless = (request, response) => response.write(Buffer.alloc(5 * 2 ** 20));
  test.each([
    [': the server answered 404', status(404)],
    [': it is over 4 MiB', endless],
    [': it is over 4 MiB', file(gzipSync(Buffer.alloc(5 * 2 ** 20)), gzipped)],
    [' has no SHA-256 or SHA-512 checksum for "disk.img"', file(Buffer.from('<html>'))],
  ])('SUMS%s', async (words, handler) => {
    const { host, url } = await serve(handler);
    await expect(checksumFromSums(`http://user:secret@${host}/SUMS`, url)).rejects.toMatchObject({
      exitCode: Exit.source,
      message: expect.stringContaining(`http://${host}/SUMS${words}`),
    });
  });

  test('it stops when told to', async () => {
    const stop = new AbortController();
    const { url } = await serve(() => stop.abort('enough'));
    await expect(checksumFromSums(url, url, stop.signal)).rejects.toBe('enough');
  });
});
