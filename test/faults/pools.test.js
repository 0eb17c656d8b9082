// Storage that is full, stopped or not mounted. The mounts exist only in the private daemon's namespace.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describeAsRoot, startSystem } from '../support/daemons.js';
import { makeDisk } from '../support/domains.js';
import { newLab, qemuImg } from '../support/lab.js';
import { apply, converge } from './runs.js';
import { combinations, patience, sample } from './trial.js';
import { expectSound, fillDisks } from './witness.js';

describeAsRoot('a pool', () => {
  let daemon, image, unusual;
  beforeAll(async () => {
    daemon = await startSystem();
    image = makeDisk(daemon, join(daemon.dir, 'sources/image.qcow2'));
    execFileSync('qemu-io', ['-c', 'write -P 5 0 1M', image]);
    // The host has to convert this one, and so holds it twice for a moment.
    unusual = `${image}.32k`;
    qemuImg('convert', '-O', 'qcow2', '-o', 'cluster_size=32k', image, unusual);
  });
  afterAll(() => daemon.stop());

  const inside = (...words) =>
    execFileSync('nsenter', [`--mount=/proc/${daemon.pid}/ns/mnt`, '--', ...words], { encoding: 'utf8' });
  const mount = (folder, size) => inside('mount', '-t', 'tmpfs', '-o', `size=${size}`, 'tmpfs', folder);

  describe('that fills up', () => {
    const vm = { count: 5, disks: { logs: '2MiB' }, cloudInit: { userData: 'user-data.yaml' } };

    async function fill(kibibytes, failing, then, source = image) {
      const lab = newLab(daemon);
      const templates = { vm: { image: source, ...vm } };
      lab.write('user-data.yaml', '#cloud-config\n');
      lab.declare(templates);
      fs.mkdirSync(lab.storage);
      mount(lab.storage, `${kibibytes}k`);
      const { stderr } = await lab.fails(16, failing, 'apply', '--yes');
      expect(stderr).toMatch(/No space left on device|is full/);
      // What was half-written gives its room back.
      if (/base for vm: /.test(stderr)) expect(inside('ls', lab.storage)).toBe('');

      if (then === 'grown') {
        inside('mount', '-o', 'remount,size=32m', lab.storage);
        await converge(lab, daemon.uri);
        // qemu-img follows backing files by path, so it is shown a copy at the same place.
        execFileSync('cp', ['-a', `/proc/${daemon.pid}/root${lab.storage}/.`, lab.storage]);
        expectSound(daemon, lab, templates, { images: [image] });
      }
      await converge(lab, daemon.uri, { destroy: true });
      expect([lab.states(), inside('ls', lab.storage)]).toEqual([{}, '']);
    }

    test.each([
      ['the upload', 700, /base for vm: /],
      ['the last pieces of the upload', 1100, /base for vm: /],
      ['sealing', 1800, /base for vm: /],
      ['cloning', 2500, /vm:\d.*: /],
    ])('during %s is reported, and the next apply finishes', (what, size, failing) =>
      fill(size, failing, 'grown', what === 'sealing' ? unusual : image),
    );

    const sizes = [4, 12, 300, 1040, 1100, 1280, 1340, 1344, 1356, 1368, 1400, 2100];
    test.each(sample(combinations({ size: sizes, then: ['grown', 'destroyed'] }), 1))(
      'at $size KiB recovers when $then',
      ({ size, then }) => fill(size, /qq2: /, then),
      patience,
    );
  });

  describe.each(["the fleet's own", 'made by hand'])('that is %s', (kind) => {
    const own = kind !== 'made by hand';
    let lab, data, pool;
    const fleet = (count) => ({ vm: { image, count, disks: { logs: '2MiB' } } });
    const declare = (templates) => lab.declare(templates, own ? {} : { storage: pool });

    beforeAll(async () => {
      lab = newLab(daemon);
      pool = lab.name;
      if (!own)
        daemon.virsh(`pool-define-as ${pool} dir --target ${lab.storage}; pool-start ${pool} --build`);
      declare(fleet(2));
      await converge(lab, daemon.uri);
      pool = daemon.virsh('vol-pool', lab.disk('vm', 1));
      data = fillDisks(lab);
    });
    afterAll(() => converge(lab, daemon.uri, { destroy: true }));

    async function expectRefusals(message) {
      const wishes = [
        [fleet(1)],
        [fleet(3)],
        [{ ...fleet(2), other: {} }],
        [{ vm: { ...fleet(2).vm, state: 'running', disks: { logs: '2MiB', more: '2MiB' } } }],
        [fleet(2), { replace: ['vm'] }],
        [fleet(2), { destroy: true }],
      ];
      for (const [templates, options] of wishes) {
        declare(templates);
        const { code, said } = await apply(lab, daemon.uri, options);
        expect([templates, code, said.join()]).toEqual([templates, 16, expect.stringMatching(message)]);
        expect(lab.states()).toEqual({ 'vm-1': 'off', 'vm-2': 'off' });
      }
    }

    async function expectRecovery() {
      declare(fleet(2));
      await converge(lab, daemon.uri);
      expectSound(daemon, lab, fleet(2), { images: [image], data });
    }

    test('is started again when it is not active', async () => {
      daemon.virsh('pool-destroy', pool);
      await expectRecovery();
    });

    test.each([
      ['is', (storage) => storage],
      ['is below', dirname],
    ])('loses nothing when its folder %s a mount point that is not mounted', async (_, pointOf) => {
      const point = pointOf(lab.storage);
      mount(point, '32m');
      try {
        await expectRefusals(/mounted\?/);
        expect(inside('ls', point)).toBe('');
      } finally {
        inside('umount', point);
      }
      await expectRecovery();
    });
  });
});
