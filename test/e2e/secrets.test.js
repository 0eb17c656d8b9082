import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot, startSession, startSystem } from '../support/daemons.js';
import { imageInfo, launch, newLab, pullThePlug, root } from '../support/lab.js';
import { changesOf, refusal, withXml } from '../support/resources.js';
import { endWatches, startWatch } from '../support/watching.js';

const [key, otherKey] = ['first-Pa55-phrase-of-ours', 'second-Pa55-phrase-of-ours'];

/** The beginnings of a value and of its plain hashes, since qq2 shortens the digests that it shows. */
function tracesOf(value) {
  const hashes = ['md5', 'sha1', 'sha256', 'sha512'].map((name) => createHash(name).update(value).digest());
  const encoded = [Buffer.from(value), ...hashes].flatMap((bytes) => [
    bytes.toString('hex'),
    bytes.toString('base64'),
  ]);
  return [value, [...Buffer.from(value)].join(), ...encoded].map((text) => text.slice(0, 12));
}
const leaksIn = (text) => [key, otherKey].flatMap(tracesOf).filter((trace) => text.includes(trace));

function commandLines() {
  const pids = fs.readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  return pids.map((pid) => {
    try {
      return fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8');
    } catch {
      return '';
    }
  });
}

describeAsRoot('secrets', () => {
  let daemon;
  beforeAll(async () => (daemon = await startSystem()));
  afterEach(endWatches);
  afterAll(() => daemon.stop());

  const uuidOf = (lab) =>
    new RegExp(`(\\S+) +volume qq2:${lab.name}:key`).exec(daemon.virsh('secret-list'))?.[1];
  const stored = (lab) => fs.readFileSync(join(daemon.dir, `etc/secrets/${uuidOf(lab)}.base64`), 'utf8');
  const base64 = (text) => Buffer.from(text).toString('base64');

  test('a plan needs no value; apply does, and stores it privately', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: {} }, { secrets: { key: { file: 'key.txt' } } });
    expect(await lab.ok('plan')).toMatch(/secret key +create from key.txt/);
    await lab.fails(
      12,
      /secret key has no value: key.txt does not exist; nothing was changed/,
      'apply',
      '--yes',
    );
    lab.write('key.txt', Buffer.from([0xff, 0]));
    await lab.fails(12, /must be UTF-8 text/, 'apply', '--yes');
    expect([lab.states(), uuidOf(lab)]).toEqual([{}, undefined]);

    lab.write('key.txt', `${key}\r\n`);
    await lab.converge();
    expect(stored(lab)).toBe(base64(key));
    expect(daemon.tryVirsh('secret-get-value', uuidOf(lab)).stderr).toContain('secret is private');
    lab.write('key.txt', otherKey);
    expect(await lab.ok('plan')).toContain('its value has changed, and no disk has the old one');

    // The disks of an undefined clone could be in there.
    const [pool] = daemon.virsh('pool-list', '--name').split(/\s+/);
    daemon.virsh('pool-destroy', pool);
    expect(await refusal(lab, 20)).toContain('its disks may be encrypted with the one on the host');
    daemon.virsh('pool-start', pool);
    await lab.converge();
    expect(stored(lab)).toBe(base64(otherKey));
    await lab.destroy();
    expect(uuidOf(lab)).toBeUndefined();
  });

  test("another's secret with the same usage is a conflict, and stays", async () => {
    const lab = newLab(daemon);
    withXml(
      daemon,
      'secret-define',
      `<secret><usage type='volume'><volume>qq2:${lab.name}:key</volume></usage></secret>`,
    );
    lab.declare({ vm: { encrypt: 'key' } }, { secrets: { key: { env: 'KEY' } } });
    expect(await refusal(lab, 20)).toContain('a secret key that this fleet did not make');
    await lab.destroy();
    expect(uuidOf(lab)).toBeDefined();
  });

  // One clone serves all of these, because each LUKS volume takes seconds to make, and to open.
  describe('an encrypted clone', () => {
    let lab, domain, disk;
    const said = [];
    const declare = (settings) =>
      lab.declare(
        { vm: { encrypt: 'key', shutdown: pullThePlug, ...settings } },
        { secrets: { key: { env: 'KEY' } } },
      );
    const luksId = (path) => imageInfo(path)['format-specific'].data.encrypt.uuid;
    const sizeOf = (path) => imageInfo(path)['virtual-size'] / 2 ** 20;

    beforeAll(() => {
      lab = newLab(daemon);
      [domain, disk] = [lab.domain('vm', 1), lab.disk('vm', 1)];
      lab.env.KEY = key;
      const { qq2 } = lab;
      lab.qq2 = async (...args) => {
        const result = await qq2('-v', ...args);
        said.push(result.stdout, result.stderr);
        return result;
      };
    });

    test('is made from a saved plan, with the key on no command line', async () => {
      declare();
      await lab.ok('plan', '--out', 'saved.json');
      const seen = new Set();
      const timer = setInterval(() => commandLines().forEach((line) => seen.add(line)), 200);
      await lab.ok('apply', '--yes', 'saved.json').finally(() => clearInterval(timer));
      const lines = [...seen].filter((line) => line.includes(lab.storage) || line.includes('saved.json'));
      expect(lines.join()).toMatch(/qemu-img.*luks/);
      said.push(...lines, fs.readFileSync(join(lab.dir, 'saved.json'), 'utf8'));
      expect(imageInfo(disk).encrypted).toBe(true);
    });

    test('keeps its key when another is given, also while it is undefined', async () => {
      lab.env.KEY = otherKey;
      const message = /the value of secret key has changed, but .* is encrypted with.*Put the old value back/;
      expect(await refusal(lab, 20)).toMatch(message);
      const watch = await startWatch(lab, '-v').ready();
      said.push(JSON.stringify(watch.events()));
      expect(said.at(-1)).toMatch(message);
      watch.child.kill();
      said.push((await watch.done).stderr);
      daemon.virsh('undefine', domain);
      expect((await lab.qq2('apply', '--yes')).code).toBe(20);
      expect([stored(lab), lab.states()]).toEqual([base64(key), {}]);
    });

    test('comes back with its disk, and grows while it is off, without the value', async () => {
      delete lab.env.KEY;
      const before = luksId(disk);
      declare({ encrypt: undefined });
      expect(await refusal(lab, 12)).toContain('its disks are encrypted; name their secret');
      declare({ diskSize: '32MiB' });
      await lab.converge();
      expect([luksId(disk), sizeOf(disk), lab.states()]).toEqual([before, 32, { 'vm-1': 'off' }]);
    });

    const grown = { state: 'running', diskSize: '48MiB', disks: { data: '8MiB' } };

    test('gets a deleted secret back, and an encrypted data disk, and grows while it runs', async () => {
      daemon.virsh('secret-undefine', uuidOf(lab));
      expect(await lab.ok('plan')).toContain(`it must have the value that ${domain} was encrypted with`);
      lab.env.KEY = key;
      declare({ ...grown, diskSize: '32MiB' });
      await lab.converge();
      const id = daemon.virsh('domid', domain);
      declare(grown);
      await lab.converge();
      expect([sizeOf(disk), daemon.virsh('domid', domain)]).toEqual([48, id]);
      expect(imageInfo(lab.disk('vm', 1, 'data-data')).encrypted).toBe(true);
      said.push(...commandLines().filter((line) => line.includes(domain)));
    });

    test('is replaced with a new encrypted overlay, and keeps its data disk', async () => {
      const ids = () => [disk, lab.disk('vm', 1, 'data-data')].map(luksId);
      const [overlay, data] = ids();
      declare({ ...grown, state: 'off' });
      await lab.converge('--replace', 'vm');
      expect(ids()).toEqual([expect.not.stringMatching(overlay), data]);
      expect(daemon.virsh('dumpxml', domain).split(uuidOf(lab))).toHaveLength(5);
      declare({ ...grown, state: 'off', encrypt: undefined });
      expect(await lab.planned()).toEqual(['outdated vm:1']);
      expect(await changesOf(lab)).toEqual([]);
    });

    test('has left no trace of a key in any output, XML or log', async () => {
      await lab.ok('observe');
      await lab.ok('status', '--json');
      lab.declare({ vm: {} }, { secrets: { key } });
      expect((await lab.qq2('validate')).stderr).toContain('a value never stands in this file');
      const files = execFileSync('find', [daemon.dir, '-type', 'f', '-regex', '.*\\.\\(xml\\|log\\)'], {
        encoding: 'utf8',
      });
      const onHost = files
        .trim()
        .split('\n')
        .map((file) => fs.readFileSync(file, 'utf8'));
      expect(onHost.join()).toContain('A key of the qq2 fleet');
      expect(leaksIn(stored(lab))).not.toEqual([]);
      expect(leaksIn([...said, ...onHost].join())).toEqual([]);
      expect(said.join()).not.toContain('scrypt');
      declare();
      await lab.destroy();
      expect(uuidOf(lab)).toBeUndefined();
    });
  });
});

describe('an `encrypt` that is added later', () => {
  let daemon;
  beforeAll(async () => (daemon = await startSession()));
  afterAll(() => daemon.stop());

  test('reaches a new data disk, and no plan passes over a plain one', async () => {
    const lab = newLab(daemon);
    lab.write('key.txt', key);
    const declare = (vm) => lab.declare({ vm }, { secrets: { key: { file: 'key.txt' } } });
    declare({ disks: { plain: '1MiB' } });
    await lab.converge();
    declare({ encrypt: 'key', disks: { plain: '1MiB' } });
    await lab.fails(20, /keeps disks.plain in the clear/, 'plan');
    declare({ encrypt: 'key', disks: { fresh: '1MiB' } });
    await lab.converge();
    expect(imageInfo(lab.disk('vm', 1, 'data-fresh')).encrypted).toBe(true);
    await lab.destroy();
  });
});

describe('kept off the disk', () => {
  let daemon;
  beforeAll(async () => (daemon = await startSession()));
  afterAll(() => daemon.stop());

  test.each([
    ['/dev/stdin', 'echo hunter2 | "$@"'],
    ['pipe', 'mkfifo pipe; (sleep 0.2; echo hunter2) >pipe & "$@"'],
  ])('a secret is read from %s', async (file, script) => {
    const lab = newLab(daemon);
    lab.declare({ vm: { count: 0 } }, { secrets: { key: { file } } });
    const apply = [process.execPath, join(root, 'dist/qq2.cjs'), 'apply', '--yes'];
    const result = await launch('sh', ['-c', script, 'sh', ...apply], { cwd: lab.dir, env: lab.env }).done;
    expect(result).toMatchObject({ code: 0 });
    lab.declare({ vm: { count: 0 } }, { secrets: { key: { file: 'value' } } });
    const plannedFor = (value) => lab.write('value', value) && lab.planned();
    expect([await plannedFor('hunter2\n'), await plannedFor('other\n')]).toEqual([[], ['update secret']]);
    await lab.destroy();
  });
});
