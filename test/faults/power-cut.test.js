// The host loses power, and with it all that was not synced.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot } from '../support/daemons.js';
import { define, diskXml, domainXml, makeDisk, sha256 } from '../support/domains.js';
import { imageInfo, pullThePlug, qemuImg, readPattern } from '../support/lab.js';
import { labOn, runUpTo } from './power-scenarios.js';
import { startPowerRig, testPowerCuts } from './power-trial.js';

describeAsRoot('a power cut', () => {
  let rig, host, other, proxy, sync;
  beforeAll(async () => ({ host, other, proxy, sync } = rig = await startPowerRig()));
  afterAll(() => rig.stop());

  testPowerCuts({ moves: false }, () => rig);

  test('empties new disks and seeds, which the plan shows and apply makes again as they were', async () => {
    const lab = labOn(host);
    lab.declare({ vm: { count: 12, cloudInit: { userData: 'user-data.yaml' } } });
    await lab.converge();
    const seed = join(lab.storage, `${lab.name}-vm-12.seed.iso`);
    const before = sha256(seed);
    await host.cutPower();

    expect(await lab.ok('plan')).toMatch(/its vda and seed never reached the disk/);
    expect((await lab.json('plan')).changes.filter(({ loss }) => loss)).toEqual([]);
    await lab.converge();
    expect(sha256(seed)).toBe(before);
    for (let number = 1; number <= 12; number++) qemuImg('check', lab.disk('vm', number));
  });

  test('does not explain a disk that was emptied later, which is left alone', async () => {
    const lab = labOn(host);
    lab.declare({ vm: { count: 12, disks: { logs: '2MiB' } } });
    await lab.converge();
    const disks = Array.from({ length: 12 }, (_, index) => lab.disk('vm', index + 1, 'data-logs'));
    for (const disk of disks) fs.truncateSync(disk);

    const { stdout } = await lab.fails(16, '', 'apply', '--yes');
    expect(stdout).toContain(`its disk ${disks[11]} is empty; put it back`);
    expect(disks.filter((disk) => fs.statSync(disk).size > 0)).toEqual([]);
    await lab.converge('--replace', 'vm');
    expect(imageInfo(disks[11])['virtual-size']).toBe(2 * 2 ** 20);
  });

  test('may leave a seed of no length, which is made again', async () => {
    const lab = labOn(host);
    lab.declare({ vm: { cloudInit: {} } });
    await lab.converge();
    const seed = join(lab.storage, `${lab.name}-vm-1.seed.iso`);
    const before = sha256(seed);
    fs.truncateSync(seed);
    await lab.converge();
    expect(sha256(seed)).toBe(before);
  });

  test('keeps the exact size of a base that is fuller than that', async () => {
    const lab = labOn(host);
    lab.declare({ vm: { image: lab.write('full.raw', Buffer.alloc(2 ** 20, 5)) } });
    await lab.converge();
    expect([...lab.bases(), lab.disk('vm', 1)].map((one) => imageInfo(one)['virtual-size'])).toEqual([
      2 ** 20,
      2 ** 20,
    ]);
  });

  test('that an earlier release met is mended: a sealed base of zeroes is made again', async () => {
    const lab = labOn(host);
    lab.declare({ vm: { image: lab.write('one.raw', Buffer.alloc(2 ** 21).fill(1, 0, 512)) } });
    await lab.converge();
    const [base] = lab.bases();
    fs.writeFileSync(base, Buffer.alloc(fs.statSync(base).size));
    sync();
    await host.cutPower();

    expect(await lab.planned()).toEqual(['create base']);
    await lab.converge();
    expect(readPattern(lab.disk('vm', 1))).toBe(1);
  });

  test('while a lost base is made again does not leave it trusted', async () => {
    const lab = labOn(host);
    lab.declare({ vm: { image: lab.write('one.raw', Buffer.alloc(2 ** 21).fill(1, 0, 512)) } });
    await lab.converge();
    fs.rmSync(lab.bases()[0]);
    sync();
    // The base's data is one upload, and its header the next.
    let ends = 0;
    const isLast = (write) => write === 'storageVolUpload:end' && ++ends === 2;
    const writes = await runUpTo(lab, proxy, ['-c', proxy.uri, 'apply', '--yes'], isLast);
    expect(writes.at(-1)).toBe('storageVolUpload:end');
    // Its header reached the disk, and its data did not.
    const [base] = lab.bases();
    fs.writeFileSync(base, fs.readFileSync(base).fill(0, 2 ** 16), { flush: true });
    await host.cutPower();
    await lab.converge();
    expect(readPattern(lab.disk('vm', 1))).toBe(1);
  });

  test.each(['raw', 'qcow2'])('keeps NVRAM that is %s', async (format) => {
    const lab = labOn(host);
    const folder = join(host.poolDir, `${lab.name}-source`);
    const [disk, nvram] = [makeDisk(host, join(folder, 'disk.qcow2')), join(folder, 'vars')];
    qemuImg('convert', '-O', format, '/usr/share/OVMF/OVMF_VARS_4M.fd', nvram);
    const firmware = `<os><type arch='x86_64' machine='q35'>hvm</type><nvram>${nvram}</nvram>
      <loader readonly='yes' type='pflash'>/usr/share/OVMF/OVMF_CODE_4M.fd</loader></os><features><acpi/></features>`;
    define(host, domainXml(`source-${format}`, diskXml(disk), firmware));
    sync();
    lab.declare({ vm: { domain: `source-${format}` } });
    await lab.converge();
    await host.cutPower();
    await lab.converge();
    qemuImg('compare', nvram, join(lab.storage, `${lab.name}-vm-1.nvram`));
    expect(imageInfo(join(lab.storage, `${lab.name}-vm-1.nvram`))).toMatchObject({
      format,
      'virtual-size': imageInfo(nvram)['virtual-size'],
    });
  });

  test("keeps a guest's memory that qq2clone saved in a pool", async () => {
    const lab = labOn(host);
    lab.declare({ vm: { state: 'running', shutdown: pullThePlug } });
    await lab.converge();
    const qq2clone = (...args) => lab.start('qq2clone', ['--fleet', lab.name, '-t', 'vm', ...args]).done;
    expect(await qq2clone('--storage', lab.storage, 'save', '1')).toMatchObject({ code: 0 });
    await host.cutPower();
    expect((await lab.json('plan')).changes).toMatchObject([
      { power: { before: 'saved', after: 'running' } },
    ]);
    await lab.converge();
    expect(host.virsh('domstate', '--reason', lab.domain('vm', 1))).toBe('running (restored)');
    await lab.destroy();
  });

  test('after a managed save, which libvirt leaves incomplete, has the guest saved again', async () => {
    const lab = labOn(host);
    lab.declare({ vm: { state: 'saved', shutdown: pullThePlug } });
    await lab.converge();
    await host.cutPower();
    expect(await lab.planned()).toEqual(['update vm:1']);
    await lab.converge();
    expect(host.virsh('managedsave-dumpxml', lab.domain('vm', 1))).toContain('<domain');
  });

  test('after a move keeps an encrypted disk', async () => {
    const lab = labOn(host);
    lab.env.KEY = 'a key';
    const declare = (drained) => {
      const entry = (name, { uri, poolDir }) => ({
        connection: uri,
        storage: join(poolDir, lab.name),
        drain: name === drained,
      });
      const hosts = { a: entry('a', other), b: entry('b', host) };
      lab.declare({ vm: { encrypt: 'key' } }, { hosts, secrets: { key: { env: 'KEY' } } });
    };
    declare('b');
    await lab.converge();
    const luksHeader = (daemon) =>
      fs.readFileSync(join(daemon.poolDir, lab.name, `${lab.name}-vm-1.vda.qcow2`)).subarray(2 ** 16);
    const before = luksHeader(other);
    declare('a');
    await lab.converge();
    await host.cutPower();
    expect(luksHeader(host).equals(before)).toBe(true);
  });
});
