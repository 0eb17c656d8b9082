// Versions of libvirt that no host here has. The daemon is real, and only its version is made up.
import * as fs from 'node:fs';
import { startSession } from '../support/daemons.js';
import { newLab, qemuImg } from '../support/lab.js';
import { startMeddler } from '../support/meddler.js';
import { testFrom } from '../support/versions.js';

const MiB = 2 ** 20;
let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

test.each([
  [9_000_000, true],
  [9_001_000, false],
  [10_000_000, false],
  [10_001_000, true],
])(
  'libvirt %i, where holes may be sent: %s, gets a sparse image whole and without its zeroes',
  async (version, holes) => {
    const lab = newLab(daemon);
    const image = lab.write('sparse.raw', '');
    const file = fs.openSync(image, 'r+');
    for (const at of [0, 2, 3, 20, 40, 60, 80, 100, 120])
      fs.writeSync(file, Buffer.alloc(512, at + 1), 0, 512, at * MiB);
    fs.ftruncateSync(file, 128 * MiB);
    fs.closeSync(file);
    const sent = [];
    const meddler = await startMeddler(daemon, { version, onCall: (name) => void sent.push(name) });
    // Only an image that the host is to convert is sent as it is.
    qemuImg(
      'convert',
      '-O',
      'qcow2',
      '-o',
      'cluster_size=32k,preallocation=metadata',
      image,
      `${image}.qcow2`,
    );
    lab.declare({ vm: { image: `${image}.qcow2` } });
    // A daemon that is older than it claims may refuse the clone.
    await lab.qq2('apply', '--yes', '-c', meddler.uri);
    meddler.close();
    expect(await lab.planned()).not.toContain('create base');
    await lab.converge();

    qemuImg('compare', image, lab.disk('vm', 1));
    expect(sent.includes('hole')).toBe(holes);
    // The whole image would be 512 messages.
    expect(sent.filter((name) => name === 'storageVolUpload').length).toBeLessThan(60);
  },
);

test('libvirt 6.9 is refused encrypted clones in the plan', async () => {
  const lab = newLab(daemon);
  const meddler = await startMeddler(daemon, { version: 6_009_000, onCall: () => {} });
  lab.declare({ vm: { encrypt: 'key' } }, { secrets: { key: { env: 'KEY' } } });
  const { problems } = await lab.json('plan', '-c', meddler.uri).finally(meddler.close);
  expect(problems).toMatchObject([
    { kind: 'unsupported', message: expect.stringContaining('needs libvirt 6.10') },
  ]);
});

testFrom('7.2')('a clone is not moved to a libvirt that could not read its definition', async () => {
  const [lab, other] = [newLab(daemon), await startSession()];
  const meddler = await startMeddler(other, { version: 7_000_000, onCall: () => {} });
  const declare = (drained) => {
    const entry = (name, connection, { poolDir }) => ({
      connection,
      storage: poolDir,
      drain: name === drained,
    });
    lab.declare(
      { vm: {} },
      { hosts: { new: entry('new', daemon.uri, daemon), old: entry('old', meddler.uri, other) } },
    );
  };
  declare('old');
  await lab.converge();
  declare('new');
  const { changes, problems } = await lab.json('plan').finally(() => (meddler.close(), other.stop()));
  expect([changes, problems]).toMatchObject([
    [],
    [{ message: expect.stringMatching(/needs libvirt (7.2|9.1), and old/) }],
  ]);
});
