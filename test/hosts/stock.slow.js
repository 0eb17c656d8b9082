// Debian 13 as it is installed, reached over ssh by an ordinary member of `libvirt`.
import * as fs from 'node:fs';
import { diskXml, domainXml, define, inspect } from '../support/domains.js';
import { distinct, forked, identityOf } from '../support/forks.js';
import { leaseOf } from '../support/guests.js';
import { guestImage, newLab, pullThePlug, until, writePattern } from '../support/lab.js';
import { changesOf } from '../support/resources.js';
import { startStockHost } from '../support/stock-host.js';
import { endWatches, startWatch } from '../support/watching.js';
import { checksumOf, file, useWeb } from '../support/web.js';

jest.setTimeout(1_200_000);
const web = useWeb();
let host;
beforeAll(async () => (host = await startStockHost()));
afterAll(() => endWatches().then(host.stop));

const denials = () => host.sh(`grep -h 'apparmor="DENIED"' /var/log/audit/audit.log || true`);
afterEach(() => expect(denials()).toBe(''));

/** Running, on a disk that does not boot. */
const idle = { state: 'running', shutdown: pullThePlug };
const firstByte = (path) => parseInt(host.sh(`qemu-io -r -U -c 'read -v 0 1' ${path}`).split(/\s+/)[1], 16);

/** Makes a disk on the host, in a folder that QEMU may enter. */
function disk(path, { byte, backing }) {
  host.sh(`mkdir -p "$(dirname ${path})"
    qemu-img create -q -f qcow2 ${backing ? `-F qcow2 -b ${backing}` : ''} ${path} 16M
    ${byte ? `qemu-io -c 'write -q -P ${byte} 0 64k' ${path}` : ''}`);
  return path;
}

async function destroy(lab) {
  await lab.ok('apply', '--yes', '--destroy');
  expect(lab.states()).toEqual({});
}

test('the first apply starts the network, makes the pool, and boots a guest under KVM and AppArmor', async () => {
  const lab = newLab(host);
  const vm = {
    image: guestImage,
    memory: '128MiB',
    networks: undefined,
    ready: { on: 'address', timeout: '5m' },
  };
  lab.declare({ vm: { ...vm, ...idle } }, { storage: undefined });
  expect(await changesOf(lab)).toEqual([
    'create pool default',
    'update network default: active',
    'create base',
    'create vm:1',
  ]);
  await lab.converge();

  const name = lab.domain('vm', 1);
  expect(host.virsh('qemu-monitor-command', name, '--hmp', 'info kvm')).toContain('enabled');
  expect(host.virsh('dominfo', name)).toMatch(/Security model: +apparmor.*\(enforcing\)/s);
  expect(leaseOf(host, name)).toMatch(/^192\.168\.122\./);
  expect(host.sh(`stat -c %a ${host.poolDir}/qq2-base.*.qcow2`)).toBe('400');
  expect(await lab.ok('doctor')).toMatch(/pool access +QEMU runs/);
  await destroy(lab);
});

test('a forwarded port leads to a confined guest on a user-mode network', async () => {
  const lab = newLab(host);
  const vm = { image: guestImage, memory: '128MiB', networks: ['user'], ports: { 80: 8001 } };
  lab.declare({ vm: { ...vm, ...idle, cpu: 'host-passthrough', ready: { port: 80 } } });
  await lab.converge();
  const page = host.sh(
    `bash -c 'exec 3<>/dev/tcp/127.0.0.1/8001; printf "GET / HTTP/1.0\\n\\n" >&3; cat <&3'`,
  );
  expect(page).toContain(inspect(host, lab.domain('vm', 1))('devices/interface/mac/@address')[0]);
  await destroy(lab);
});

test('every kind of source gives clones that start', async () => {
  const lab = newLab(host);
  const blank = `${lab.dir}/blank.qcow2`;
  writePattern(blank, 2);
  const served = fs.readFileSync(blank);
  const { url } = await web.serve(file(served));
  writePattern(blank, 1);
  define(host, domainXml('golden', diskXml(disk('/srv/sources/golden.qcow2', { byte: 4 }))));
  lab.write('machine.xml', domainXml('machine', diskXml(disk('/srv/sources/machine.qcow2', { byte: 5 }))));
  // AppArmor's helper may read none of these.
  const bottom = disk('/var/chains/deep/bottom', { byte: 6 });
  const top = disk('/var/chains/top', { backing: disk('/var/chains/middle', { backing: bottom }) });
  const sources = {
    file: {},
    url: { image: { url, checksum: `sha256:${checksumOf(served).hex}` } },
    volume: { image: { volume: disk('/srv/sources/volume.qcow2', { byte: 3 }) } },
    domain: { domain: 'golden' },
    xml: { xml: 'machine.xml' },
    chain: { image: { volume: top }, copy: false },
  };
  const names = Object.keys(sources);
  lab.declare(Object.fromEntries(names.map((name) => [name, { ...idle, ...sources[name] }])));
  await lab.converge();
  expect(Object.values(lab.states())).toEqual(names.map(() => 'running'));
  expect(names.map((name) => firstByte(lab.disk(name, 1)))).toEqual([1, 2, 3, 4, 5, 6]);
  await destroy(lab);
});

test('UEFI, a TPM, a seed and encryption work in a hidden folder of a home, and through a save', async () => {
  host.sh('chmod o+x /home/user; runuser -u user -- mkdir /home/user/.vms');
  const lab = newLab(host);
  lab.env.KEY = 'a key';
  lab.write('user-data', '#cloud-config\n');
  // An emulated machine: UEFI firmware under the host's emulated KVM makes QEMU 7.2, which runs the host, abort.
  lab.write(
    'vm.xml',
    domainXml('vm', diskXml(disk('/srv/sources/uefi.qcow2', {})), '<features><acpi/></features>'),
  );
  const vm = {
    ...idle,
    xml: 'vm.xml',
    memory: '128MiB',
    firmware: 'uefi',
    tpm: true,
    encrypt: 'key',
    cloudInit: { userData: 'user-data' },
  };
  const declare = (state) =>
    lab.declare(
      { vm: { ...vm, state }, plain: { ...idle, disks: { logs: '2MiB' } } },
      { storage: '/home/user/.vms/lab', secrets: { key: { env: 'KEY' } } },
    );
  declare('saved');
  await lab.converge();
  expect(lab.states()).toEqual({ 'plain-1': 'running', 'vm-1': 'saved' });
  declare('running');
  await lab.converge();

  const name = lab.domain('vm', 1);
  expect(host.virsh('domstate', '--reason', name)).toBe('running (restored)');
  const xml = inspect(host, name);
  expect(
    ['os/nvram', 'devices/tpm/backend/@type', 'devices/disk/source/encryption/@format'].flatMap(xml),
  ).toEqual([`/home/user/.vms/lab/${name}.nvram`, 'emulator', 'luks']);
  expect(host.sh(`grep -ac local-hostname /home/user/.vms/lab/${name}.seed.iso`)).toBe('1');
  await destroy(lab);
  expect(host.sh('find /home/user/.vms /var/lib/libvirt/swtpm -type f')).toBe('');
});

test('a folder that QEMU cannot enter is named with the command that opens it', async () => {
  host.sh('chmod 700 /home/user');
  const lab = newLab(host);
  lab.declare({ vm: idle }, { storage: '/home/user/vms' });
  const { stderr } = await lab.fails(16, /QEMU's user cannot reach its files/, 'apply', '--yes');
  host.sh(/`sudo ([^`]+)`/.exec(stderr)[1]);
  await lab.converge();
  await destroy(lab);
});

test('an image is committed, and a watch gives it to a new clone and starts a killed one again', async () => {
  const lab = newLab(host);
  lab.declare({ vm: idle });
  await lab.ok('image', 'prepare', 'vm');
  host.virsh('destroy', lab.domain('vm', 0));
  host.sh(`qemu-io -c 'write -P 42 0 64k' ${lab.disk('vm', 0)}`);
  await lab.ok('image', 'commit', 'vm');

  startWatch(lab);
  const runs = () => until(() => lab.states()['vm-1'] === 'running', 'the guest to run', 300_000);
  await runs();
  expect(firstByte(lab.disk('vm', 1))).toBe(42);
  host.virsh('destroy', lab.domain('vm', 1));
  await runs();
});

test('forks start from their parent under KVM and AppArmor, and are claimed and released over ssh', async () => {
  const lab = newLab(host);
  const ready = { on: 'agent', timeout: '10m' };
  lab.declare({ vm: { ...forked, count: 2, networks: ['default'], cloudInit: {}, ready, claims: {} } });
  await lab.converge();
  const machine = (number) => identityOf(host, lab.domain('vm', number));
  const all = [await machine(1), await machine(2)];
  await lab.ok('release', (await lab.ok('claim', 'vm')).trim());
  all.push(await machine(1));
  expect(['machine', 'key', 'mac', 'boot'].map((key) => distinct(all, key))).toEqual([3, 3, 2, 1]);
  await destroy(lab);
});
