// From a file on this machine to a base.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { domainXml, diskXml, makeDisk } from '../support/domains.js';
import { newLab, qemuImg, readPattern, writePattern } from '../support/lab.js';
import { startMeddler } from '../support/meddler.js';
import { checksumOf, file, useWeb } from '../support/web.js';

const web = useWeb();
let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

test('a local file may be packed in any of four ways, and leaves no unpacked copy', async () => {
  const lab = newLab(daemon);
  const packers = ['gzip', 'xz', 'zstd', 'bzip2'];
  const blank = join(lab.dir, 'blank.qcow2');
  for (const [index, packer] of packers.entries()) {
    writePattern(blank, index + 1);
    lab.write(packer, execFileSync(packer, { input: fs.readFileSync(blank) }));
  }
  lab.declare(Object.fromEntries(packers.map((packer) => [packer, { image: packer }])));
  await lab.converge();
  expect(packers.map((packer) => readPattern(lab.disk(packer, 1)))).toEqual([1, 2, 3, 4]);
  expect(fs.readdirSync(join(lab.dir, '.cache/qq2/unpacked'))).toEqual([]);
});

test.each([
  ['raw', ['-O', 'raw'], false],
  ['qcow2', ['-O', 'qcow2', '-o', 'compat=0.10'], false],
  ['compressed', ['-O', 'qcow2', '-c'], true],
])('a full %s image becomes a sound base with its size and content', async (_, options, copied) => {
  const lab = newLab(daemon);
  const [full, image] = [lab.write('full', Buffer.alloc(3 * 2 ** 20 + 512, 'qq2')), join(lab.dir, 'image')];
  qemuImg('convert', ...options, full, image);
  const calls = [];
  const { uri, close } = await startMeddler(daemon, { onCall: (name) => calls.push(name) });
  lab.declare({ vm: { image: 'image' } });
  await lab.converge('-c', uri).finally(close);
  const [base] = lab.bases();
  expect(qemuImg('check', base)).toMatch(/^No errors/);
  expect(qemuImg('compare', '-s', '-F', 'raw', base, full)).toMatch(/identical/);
  expect(calls.includes('storageVolCreateXMLFrom')).toBe(copied);
});

test('an image that is written to during its upload is not sealed, even if it ends as it began', async () => {
  const lab = newLab(daemon);
  const image = join(lab.dir, 'blank.qcow2');
  const before = fs.readFileSync(image);
  const onCall = (name) => name === 'storageVolUpload' && fs.writeFileSync(image, before, { flag: 'r+' });
  const { uri, close } = await startMeddler(daemon, { onCall });
  lab.declare({ vm: {} });
  await lab.fails(13, /changed while it was being read/, 'apply', '--yes', '-c', uri).finally(close);
  expect(lab.files()).toEqual([]);
});

test('progress does not claim a download that came from the cache', async () => {
  const lab = newLab(daemon);
  const bytes = fs.readFileSync(join(lab.dir, 'blank.qcow2'));
  const { url } = await web.serve(file(bytes));
  lab.declare({ vm: { image: { url, checksum: `sha256:${checksumOf(bytes).hex}` } } });
  expect((await lab.qq2('apply', '--yes')).stderr).toMatch(/✓ base for vm +download http/);
  await lab.destroy();
  expect((await lab.qq2('apply', '--yes')).stderr).toMatch(/✓ base for vm +upload an earlier download \(/);
});

test('progress does not claim the copy of UEFI variables that do not exist', async () => {
  const lab = newLab(daemon);
  const disk = makeDisk(daemon, join(daemon.poolDir, 'unpooled/os.qcow2'));
  const os = `<os firmware='efi'><type arch='x86_64' machine='q35'>hvm</type><nvram>${disk}.vars</nvram></os>`;
  lab.write('vm.xml', domainXml('vm', diskXml(disk), `${os}<features><acpi/></features>`));
  lab.declare({ vm: { xml: 'vm.xml' } });
  const { code, stderr } = await lab.qq2('apply', '--yes');
  expect([code, stderr.match(/(?<=✓ base for vm +)\S.*(?= \()/g).sort()]).toEqual([
    0,
    [`copy ${disk}`, `not needed, since ${disk}.vars does not exist yet`],
  ]);
});

test('a plan without a host says how an image that it cannot see would come', async () => {
  const lab = newLab(daemon);
  lab.declare({
    built: { image: { os: 'debian-13' } },
    absent: { image: 'debian-13' },
    bare: { image: 'r.test/web:1' },
  });
  expect(await lab.ok('plan', '--offline')).toMatch(
    /^(?=.*built +download https:)(?=.*absent +upload debian-13)/s,
  );
  expect((await lab.qq2('validate')).stderr).toMatch(
    /write { os: debian-13 }\n.*write { oci: "r.test\/web:1" }/,
  );
});
