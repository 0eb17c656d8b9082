// The first release is built from the repository's history. It makes a fleet, and today's build finds nothing to do.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot, startSession, startSystem } from '../support/daemons.js';
import { define, diskXml, domainXml, makeDisk } from '../support/domains.js';
import { across } from '../support/hosts.js';
import { launch, newLab, pullThePlug, qemuImg, readPattern, root, writePattern } from '../support/lab.js';
import { fixed } from '../support/resources.js';
import { checksumOf, file, useWeb } from '../support/web.js';

const release = '737b082';
const checkout = join(root, '.cache', `release-${release}`);
const web = useWeb();

beforeAll(() => {
  const inRoot = (program, ...args) => execFileSync(program, args, { cwd: root, stdio: 'pipe' });
  fs.rmSync(checkout, { recursive: true, force: true });
  fs.mkdirSync(checkout, { recursive: true });
  // This fails in a shallow clone; `git fetch --unshallow` mends that.
  inRoot('git', '-c', 'safe.directory=*', 'archive', '--output', join(checkout, 'source.tar'), release);
  inRoot('tar', '-xf', join(checkout, 'source.tar'), '-C', checkout);
  fs.symlinkSync(join(root, 'node_modules'), join(checkout, 'node_modules'));
  // It loads these two only behind a proxy, and today's qq2 does without them.
  const script = join(checkout, 'scripts/build.js');
  const external = "$& external: ['http-proxy-agent', 'https-proxy-agent'],";
  fs.writeFileSync(script, fs.readFileSync(script, 'utf8').replace('bundle: true,', external));
  inRoot(process.execPath, script);
});
afterAll(() => fs.rmSync(checkout, { recursive: true, force: true }));

/** Runs a program of the first release in a lab, and expects it to succeed. */
async function old(lab, program, ...args) {
  const options = { cwd: lab.dir, env: lab.env };
  const { code, stderr } = await launch(
    process.execPath,
    [join(checkout, `dist/${program}.cjs`), ...args],
    options,
  ).done;
  expect({ args, code, stderr }).toMatchObject({ args, code: 0 });
}

async function expectNothingToDo(lab) {
  const { changes, problems, notices } = await lab.json('plan');
  expect([...changes, ...problems, ...notices.filter(({ kind }) => kind !== 'warning')]).toEqual([]);
}

describeAsRoot('a fleet of every kind that the first release made', () => {
  let daemon;
  beforeAll(async () => (daemon = await startSystem()));
  afterAll(() => daemon.stop());

  test('has an empty plan, takes a plan that was saved then, and can be removed', async () => {
    const lab = newLab(daemon, 'all');
    const source = (name, options) =>
      makeDisk(daemon, join(daemon.poolDir, 'sources', `${name}.qcow2`), options);
    const gold = source('gold', { byte: 1 });
    define(daemon, domainXml('gold', diskXml(gold)));
    define(daemon, domainXml('by-hand', diskXml(source('by-hand', { backing: gold }))));
    lab.write('machine.xml', domainXml('machine', diskXml(source('machine'))));
    lab.write('user-data.yaml', '#cloud-config\n');
    lab.write('key.txt', 'a-passphrase');
    lab.write('dmz.xml', "<network><ip address='10.9.0.1' prefix='24'/></network>");
    lab.write('quiet.xml', "<filter chain='root'><filterref filter='inner'/></filter>");
    lab.write(
      'inner.xml',
      "<filter><rule action='drop' direction='in'><mac protocolid='0x88b5'/></rule></filter>",
    );
    qemuImg('create', '-f', 'raw', join(lab.dir, 'disk.raw'), '4M');
    const served = fs.readFileSync(join(lab.dir, 'blank.qcow2'));
    const { origin } = await web.serve(file(served));

    const states = ['running', 'paused', 'saved', 'off'];
    const templates = {
      power: {
        count: 4,
        shutdown: pullThePlug,
        overrides: Object.fromEntries(states.map((state, at) => [at + 1, { state }])),
      },
      hardware: {
        vcpus: 2,
        firmware: 'uefi',
        tpm: true,
        graphics: 'vnc',
        diskSize: '32MiB',
        disks: { logs: '2MiB' },
      },
      marks: {
        autostart: true,
        protect: true,
        cloudInit: { userData: 'user-data.yaml' },
        rollout: { strategy: 'rolling' },
      },
      wired: {
        count: 2,
        networks: [...fixed('lan', '10.8.0.10'), { network: 'dmz', filter: 'quiet' }, 'user'],
      },
      locked: { encrypt: 'key' },
      raw: { image: 'disk.raw' },
      url: { image: { url: `${origin}/disk.qcow2`, checksum: `sha256:${checksumOf(served).hex}` } },
      volume: { image: { volume: source('volume') } },
      domain: { domain: 'gold' },
      xml: { xml: 'machine.xml' },
      linked: { domain: 'gold', copy: false, count: 2 },
      committed: { shutdown: pullThePlug },
    };
    lab.declare(templates, {
      storage: 'fast',
      pools: { fast: { path: lab.storage } },
      networks: { lan: { cidr: '10.8.0.0/24', domain: 'lab.test' }, dmz: { xml: 'dmz.xml' } },
      secrets: { key: { file: 'key.txt' } },
      filters: { quiet: { xml: 'quiet.xml' }, inner: { xml: 'inner.xml' } },
    });
    const edit = (from, to) =>
      lab.write('fleet.yaml', fs.readFileSync(join(lab.dir, 'fleet.yaml'), 'utf8').replace(from, to));

    await old(lab, 'qq2', 'adopt', 'linked:1', 'by-hand');
    await old(lab, 'qq2', 'apply', '--yes');
    await old(lab, 'qq2', 'snapshot', 'create', 'raw', 'before');
    await old(lab, 'qq2', 'image', 'prepare', 'committed');
    daemon.virsh('destroy', lab.domain('committed', 0));
    await old(lab, 'qq2', 'image', 'commit', 'committed');
    await old(lab, 'qq2', 'apply', '--yes', '--replace', 'committed');
    await old(lab, 'qq2', 'image', 'prepare', 'raw');
    await old(lab, 'qq2clone', '-s', 'fast', '-C', 'import-template', 'gold');
    await old(lab, 'qq2clone', '-s', 'fast', '-t', 'gold', '-n', 'clone');
    writePattern(lab.disk('domain', 1), 9);

    await expectNothingToDo(lab);
    expect(Object.keys(lab.states())).toHaveLength(17);
    expect(await lab.start('qq2clone', ['check']).done).toMatchObject({
      code: 0,
      stdout: 'Nothing is amiss.\n',
    });

    edit('protect: true', 'protect: false');
    edit('count: 4', 'count: 5');
    await old(lab, 'qq2', 'plan', '--out', 'plan.json');
    await lab.converge('plan.json');
    expect(readPattern(lab.disk('domain', 1))).toBe(9);
    await lab.ok('apply', '--yes', '--destroy');
    expect(lab.states()).toEqual({});
  });
});

test('a fleet that the first release spread over two hosts, and drained off one, has an empty plan', async () => {
  const [a, b] = await Promise.all([startSession(), startSession()]);
  try {
    const lab = across(newLab(a), { a, b });
    for (const drain of [false, true]) {
      lab.spread({ vm: { count: 3, disks: { logs: '2MiB' } } }, { a: { drain }, b: {} });
      await old(lab, 'qq2', 'apply', '--yes');
      await expectNothingToDo(lab);
    }
    expect(lab.clonesOn(b)).toEqual(['vm-1', 'vm-2', 'vm-3']);
  } finally {
    await Promise.all([a.stop(), b.stop()]);
  }
});
