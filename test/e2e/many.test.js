// Runs that are large enough for blank disks to be written as copies.
import { startCuttingProxy } from '../support/cutting-proxy.js';
import { startSession } from '../support/daemons.js';
import { imageInfo, newLab, qemuImg, readPattern, writePattern } from '../support/lab.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

const count = 24;
const numbers = Array.from({ length: count }, (_, index) => index + 1);

function labOfMany() {
  const lab = newLab(daemon);
  writePattern(`${lab.dir}/blank.qcow2`, 5);
  lab.declare({ vm: { count, diskSize: '64MiB', disks: { more: '8MiB' } } });
  return lab;
}

function expectSound(lab) {
  for (const number of numbers) {
    const [overlay, data] = [lab.disk('vm', number), lab.disk('vm', number, 'data-more')];
    expect([overlay, data].map((path) => imageInfo(path)['virtual-size'])).toEqual([2 ** 26, 2 ** 23]);
    expect(qemuImg('check', overlay)).toMatch(/No errors/);
    expect(readPattern(overlay)).toBe(5);
  }
  expect(lab.files()).toHaveLength(2 * count + 2);
}

test('copied disks are sound, are listed as what they are, and are each their own', async () => {
  const lab = labOfMany();
  await lab.converge();
  expectSound(lab);
  for (const number of numbers)
    expect(daemon.virsh('vol-dumpxml', lab.disk('vm', number))).toMatch(/<backingStore>/);
  writePattern(lab.disk('vm', count), 6);
  expect([count - 1, count].map((number) => readPattern(lab.disk('vm', number)))).toEqual([5, 6]);
});

test.each([60, 101, 142])(
  'a run that is cut at write %i, among its copies, is finished by the next',
  async (at) => {
    const [lab, proxy] = [labOfMany(), await startCuttingProxy(daemon)];
    const cut = proxy.arm({ at, when: 'after' });
    expect((await lab.qq2('apply', '--yes', '-c', proxy.uri)).code).toBe(16);
    await cut.over();
    await proxy.close();
    await lab.converge();
    expectSound(lab);
  },
);
