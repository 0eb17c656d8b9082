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

test('of two algorithms the stronger counts', () => {
  expect(find(`${a}  disk.img\nSHA512 (disk.img) = ${long}`)).toEqual({ algorithm: 'sha512', hex: long });
});

test.each([
  ['no SHA-256', ''],
  ['no SHA-256', `${a}  other.img`],
  ['no SHA-256', `${a}\n${b}`],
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

  const endless = (request, response) => response.write(Buffer.alloc(5 * 2 ** 20));
  test.each([
    [': the server answered 404', status(404)],
    [': it is over 4 MiB', endless],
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
