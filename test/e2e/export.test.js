// `qq2 export kubevirt`, which needs no host. scripts/check-kubevirt.js checks it against KubeVirt's schema.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { parseAllDocuments, stringify } from 'yaml';
import { hostlessLabs } from '../support/hostless.js';

const newLab = hostlessLabs();
const oci = 'r.test/lab/web:1';
const key = 'ssh-ed25519 AAAAkey';

/** A lab with this fleet. A template that names no source has an image in a registry, and a size. */
function labWith(templates, top) {
  const lab = newLab();
  lab.redeclare = (all, more = top) => {
    const filled = Object.entries(all).map(([name, one]) => [
      name,
      { image: { oci }, diskSize: '4G', ...one },
    ]);
    lab.write(
      'fleet.yaml',
      stringify({ version: 1, name: 'lab', ...more, templates: Object.fromEntries(filled) }),
    );
  };
  lab.redeclare(templates);
  return lab;
}

/** As Kubernetes reads it, by name. */
function objectsIn(text) {
  const objects = parseAllDocuments(text, { version: '1.1' }).map((document) => document.toJS());
  return Object.fromEntries(objects.map((one) => [one.metadata.name, one]));
}
const exported = async (lab, ...args) => objectsIn(await lab.ok('export', 'kubevirt', ...args));
const decoded = (text) => Buffer.from(text, 'base64');
const domainOf = (machine) => machine.spec.template.spec.domain;
const domainXml = (body) => `<domain type='kvm'><memory unit='GiB'>1</memory>${body}</domain>`;

/** User data that gzip cannot bring below this many bytes. */
const scriptWithNoise = (bytes) =>
  `#!/bin/sh\n# ${createHash('shake256', { outputLength: bytes }).digest('base64')}\n`;

test('counts, overrides, power, hardware and disks carry over', async () => {
  const digest = `sha256:${'a'.repeat(64)}`;
  const lab = labWith({
    web: {
      count: 4,
      memory: '1.5GiB',
      overrides: { 2: { state: 'off', vcpus: 4 }, 3: { state: 'any' }, 4: { state: 'paused' } },
    },
    db: {
      image: { oci: `${oci}@${digest}` },
      firmware: 'uefi',
      tpm: true,
      cpu: 'Skylake-Server',
      graphics: 'vnc',
      disks: { Logs_1: '1024GiB' },
      protect: true,
      shutdown: { timeout: '1500ms', force: true },
    },
    os: { image: { os: 'debian-13' }, diskSize: undefined },
    none: { image: 'local.qcow2', count: 0 },
  });
  const objects = await exported(lab, '--namespace', 'ns', '--storage-class', 'fast');
  const webs = [1, 2, 3, 4].map((number) => objects[`lab-web-${number}`].spec);
  expect(
    webs.map(({ runStrategy, template: { spec } }) => [
      runStrategy,
      spec.startStrategy,
      spec.domain.cpu.cores,
      spec.hostname,
    ]),
  ).toEqual([
    ['Always', undefined, 1, 'web-1'],
    ['Halted', undefined, 4, 'web-2'],
    ['Manual', undefined, 1, 'web-3'],
    ['Always', 'Paused', 1, 'web-4'],
  ]);
  const { domain } = webs[0].template.spec;
  expect([domain.memory, domain.firmware, domain.devices.tpm]).toEqual([
    { guest: '1536Mi' },
    undefined,
    undefined,
  ]);

  const { metadata, spec } = objects['lab-db-1'];
  const sized = (storage) => ({ storageClassName: 'fast', resources: { requests: { storage } } });
  expect(spec.dataVolumeTemplates.map((one) => one.spec)).toEqual([
    { source: { registry: { url: `docker://r.test/lab/web@${digest}` } }, storage: sized('4Gi') },
    { source: { blank: {} }, storage: sized('1Ti') },
  ]);
  const { volumes, domain: machine, terminationGracePeriodSeconds } = spec.template.spec;
  expect(volumes).toEqual(
    spec.dataVolumeTemplates.map((one, at) => ({
      name: machine.devices.disks[at].name,
      dataVolume: { name: one.metadata.name },
    })),
  );
  expect([machine, terminationGracePeriodSeconds]).toMatchObject([
    {
      cpu: { model: 'Skylake-Server' },
      firmware: { bootloader: { efi: { secureBoot: false, persistent: true } } },
      devices: {
        tpm: { persistent: true },
        disks: [{ bootOrder: 1 }, { serial: 'Logs_1', disk: { bus: 'virtio' } }],
      },
    },
    2,
  ]);
  expect(metadata.annotations).toHaveProperty(['kustomize.toolkit.fluxcd.io/prune'], 'disabled');

  expect(objects['lab-os-1'].spec.dataVolumeTemplates[0].spec).toEqual({
    source: { http: { url: expect.stringMatching(/^https:.*debian-13.*qcow2$/) } },
    storage: sized('20Gi'),
  });
  expect(
    Object.values(objects).map((one) => [one.metadata.namespace, one.metadata.labels['qq2/fleet']]),
  ).toEqual(Array(7).fill(['ns', 'lab']));
});

test('networks, readiness and cloud-init carry over', async () => {
  const bridge = { bridge: 'br0', address: '192.0.2.10/24', mac: '52:54:00:00:01:01' };
  const lab = labWith({
    web: {
      count: 2,
      networks: ['user', bridge],
      ready: { port: 22 },
      cloudInit: { userData: 'data', sshKeys: [key, 'keys'] },
    },
    agent: { networks: ['lan'], ready: { on: 'agent' }, cloudInit: { networkConfig: 'network' } },
    alone: { networks: [] },
  });
  const [userData, network] = [gzipSync('#cloud-config\n'), 'version: 2\nethernets: {}\n'];
  lab.write('data', userData);
  lab.write('network', network);
  lab.write('keys', `${key}2\n# old\n${key}3\n`);
  const objects = await exported(lab);
  const specOf = (name) => objects[`lab-${name}`].spec.template.spec;

  const web = specOf('web-2');
  const { interfaces } = web.domain.devices;
  expect([web.networks, interfaces, web.readinessProbe]).toEqual([
    [
      { name: 'eth0', pod: {} },
      { name: 'eth1', multus: { networkName: 'br0' } },
    ],
    [
      {
        name: 'eth0',
        masquerade: {},
        macAddress: expect.stringMatching(/^52(:[0-9a-f]{2}){5}$/),
        ports: [{ port: 22 }],
      },
      { name: 'eth1', bridge: {}, macAddress: '52:54:00:00:01:02' },
    ],
    { tcpSocket: { port: 22 } },
  ]);
  expect(specOf('web-1').domain.devices.interfaces[0].macAddress).not.toBe(interfaces[0].macAddress);
  const { secretRef, networkDataSecretRef } = web.volumes.at(-1).cloudInitNoCloud;
  expect(decoded(objects[secretRef.name].data.userdata)).toEqual(userData);
  expect(JSON.parse(decoded(objects[networkDataSecretRef.name].data.networkdata)).ethernets).toMatchObject({
    eth0: { match: { macaddress: interfaces[0].macAddress }, dhcp4: true },
    eth1: { match: { macaddress: '52:54:00:00:01:02' }, addresses: ['192.0.2.11/24'] },
  });
  const keys = objects[web.accessCredentials[0].sshPublicKey.source.secret.secretName].data;
  expect(Object.values(keys).map(decoded).map(String)).toEqual([key, `${key}2`, `${key}3`]);

  expect(specOf('agent-1')).toMatchObject({
    networks: [{ multus: { networkName: 'lan' } }],
    readinessProbe: { guestAgentPing: {} },
  });
  expect(String(decoded(objects['lab-agent-1-cloud-init'].data.networkdata))).toBe(network);
  expect([specOf('alone-1').networks, specOf('alone-1').domain.devices.autoattachPodInterface]).toEqual([
    undefined,
    false,
  ]);
});

test('every name is valid for Kubernetes, and none is shared', async () => {
  const names = ['no', '1e3', 'web', 'Web', 'a_b', 'a-b', 'a-', 'x'.repeat(40), `${'x'.repeat(39)}y`];
  const template = { disks: { a_: '1G', A_: '1G' }, networks: ['_Lan.1'], cloudInit: { sshKeys: [key] } };
  for (const name of ['off', `${'L'.repeat(39)}_`]) {
    const objects = Object.values(
      await exported(labWith(Object.fromEntries(names.map((one) => [one, template])), { name })),
    );
    const specs = objects.flatMap(({ spec }) => spec ?? []);
    const all = [...objects, ...specs.flatMap((spec) => spec.dataVolumeTemplates)].map(
      ({ metadata }) => metadata,
    );
    expect(new Set(all.map((one) => one.name)).size).toBe(names.length * 6);
    const inner = specs.flatMap(({ template: { spec } }) => [
      spec.hostname,
      spec.networks[0].multus.networkName,
      ...spec.volumes.map((one) => one.name),
    ]);
    const mounts = specs.map(
      ({ template }) =>
        `${template.spec.accessCredentials[0].sshPublicKey.source.secret.secretName}-access-cred`,
    );
    for (const text of [...all.map((one) => one.name), ...inner, ...mounts])
      expect(text).toMatch(/^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/);
    for (const value of all.flatMap(({ labels }) => Object.values(labels)))
      expect(value).toMatch(/^[a-z0-9]([\w.-]{0,61}[a-z0-9])?$/i);
  }
  const clash = labWith({ a: { disks: { '1-root': '1G' } }, 'a-1-data': {} });
  await clash.fails(12, /two clones would have the DataVolume lab-a-1-data-1-root/, 'export', 'kubevirt');
  await clash.fails(12, /"Lab" is no namespace/, 'export', 'kubevirt', '--namespace', 'Lab');
});

test('what has no equal is named, on standard error and in the manifests, and no secret is', async () => {
  const lab = labWith(
    {
      plain: { count: 0 },
      pool: {
        count: 3,
        overrides: { '2-3': { state: 'saved' } },
        boot: 'fork',
        claims: {},
        rollout: { strategy: 'rolling' },
        hosts: ['a'],
      },
      odd: {
        image: { url: 'http://localhost/a.img', checksum: `sha256:${'a'.repeat(64)}` },
        xml: 'odd.xml',
        diskSize: undefined,
        state: 'off',
        cpu: 'maximum',
        graphics: 'spice',
        networks: [{ network: 'lan', address: '10.9.0.9', filter: 'quiet' }, 'user', 'default'],
        ports: { 22: 2201 },
        ready: { timeout: '150s' },
        cloudInit: { userData: 'data' },
        encrypt: 'key',
        autostart: true,
        protect: true,
        shutdown: { timeout: '5m' },
      },
    },
    {
      hosts: { a: 'qemu:///system', b: 'qemu:///session' },
      storage: '/srv',
      networks: { lan: { cidr: '10.9.0.0/24' } },
      secrets: { key: { file: 'key' } },
    },
  );
  lab.write('odd.xml', "<domain type='kvm'><memory unit='GiB'>3</memory><os><type>hvm</type></os></domain>");
  lab.write('data', '## template: jinja\n#cloud-config\nfqdn: "{{ ds.meta_data.qq2.number }}"\n');
  lab.write('key', 'sesame');
  const { code, stdout, stderr } = await lab.qq2('export', 'kubevirt', '--accept-gaps');
  expect([code, stderr.match(/(?<=^note: )(\S+: ){1,2}/gm).join('')]).toEqual([
    0,
    'hosts: storage: pool: boot: pool: claims: pool: rollout: pool: hosts: pool:2-3: state: ' +
      'networks encrypt image image xml diskSize cpu graphics networks networks networks ports ready ready cloudInit autostart protect shutdown '.replace(
        /\w+/g,
        'odd: $&:',
      ),
  ]);
  expect(
    stderr
      .trim()
      .split('\n')
      .filter((line) => !/; |, so /.test(line)),
  ).toEqual([]);
  expect(stderr).toContain('`kubectl wait --timeout 150s`');
  expect(stdout).toContain(stderr.replace(/^note:/gm, '#'));
  expect(stdout).not.toMatch(new RegExp(`sesame|${btoa('sesame')}`));
  const objects = objectsIn(stdout);
  expect([
    objects['lab-pool-2'].spec.runStrategy,
    objects['lab-odd-1'].spec.template.spec.domain.memory,
  ]).toEqual(['Halted', { guest: '3Gi' }]);
  expect((await lab.json('export', 'kubevirt', '--accept-gaps')).items).toEqual(Object.values(objects));
});

test('a source that a cluster cannot read stops all of the export, and is answered with the push to run', async () => {
  const checksum = `sha256:${'a'.repeat(64)}`;
  const sources = {
    file: { image: 'a.qcow2' },
    volume: { image: { volume: 'a' } },
    domain: { image: undefined, domain: 'a' },
    xml: { image: undefined, xml: 'a.xml' },
    login: { image: { url: 'https://me:sesame@a.test/a.img', checksum } },
    signed: { image: { url: 'https://a.test/a.img?sesame', checksum } },
    bzip: { image: { url: 'https://a.test/a.img.bz2', checksum } },
  };
  const lab = labWith({ fine: {}, ...sources, large: { cloudInit: { userData: 'data' } } });
  lab.write('data', scriptWithNoise(2 ** 20));
  const { stdout, stderr } = await lab.fails(
    13,
    /large: .* a Secret holds 1 MiB.*nothing was exported\n$/s,
    'export',
    'kubevirt',
  );
  expect(stderr.match(/(?<=; run `)qq2 image push.*?(?=`)/g)).toEqual(
    Object.keys(sources).map((name) => `qq2 image push ${name} REGISTRY/${name}:v1`),
  );
  expect(stdout + stderr).not.toMatch(/sesame|apiVersion/);
});

test('--out keeps a folder current, and touches no file of anybody else', async () => {
  const lab = labWith({ web: { count: 2 }, old: {} });
  const folder = () => fs.readdirSync(join(lab.dir, 'out'));
  const read = (name) => fs.readFileSync(join(lab.dir, 'out', name), 'utf8');
  const out = ['export', 'kubevirt', '--out', 'out'];
  await lab.ok(...out);
  lab.write('out/kustomization.yaml', 'resources: [lab-web.yaml]\n');
  lab.redeclare({ web: {} }, { name: 'lab2' });
  await lab.ok(...out);

  lab.redeclare({ web: {} });
  expect(await lab.json(...out)).toMatchObject({
    files: ['out/lab-web.yaml'],
    removed: ['out/lab-old.yaml'],
  });
  expect(folder()).toEqual(['kustomization.yaml', 'lab-web.yaml', 'lab2-web.yaml']);
  expect(read('lab-web.yaml')).toBe(await lab.ok('export', 'kubevirt'));

  lab.write('out/lab-db.yaml', 'mine');
  lab.redeclare({ db: {} });
  await lab.fails(20, /lab-db.yaml is no export of lab/, ...out);
  expect([read('lab-db.yaml'), folder().length]).toEqual(['mine', 4]);
});

test('--out makes its files private, even one that a checkout made public', async () => {
  const lab = labWith({ web: { cloudInit: {} } });
  const file = join(lab.dir, 'out/lab-web.yaml');
  const modeAfterExport = async () => {
    await lab.ok('export', 'kubevirt', '--out', 'out');
    return fs.statSync(file).mode & 0o777;
  };
  expect(await modeAfterExport()).toBe(0o600);
  fs.chmodSync(file, 0o644);
  expect(await modeAfterExport()).toBe(0o600);
});

test('a machine keeps its video card, with or without a display', async () => {
  const machines = Object.values(await exported(labWith({ plain: {}, shown: { graphics: 'vnc' } })));
  expect(machines.map((one) => domainOf(one).devices.autoattachGraphicsDevice ?? true)).toEqual([true, true]);
});

test('a lost protection stops all of the export, until the command that it prints is run', async () => {
  const nic = (inside) =>
    `<devices><interface type='network'><source network='default'/>${inside}</interface></devices>`;
  const files = {
    filtered: nic("<filterref filter='clean-traffic'/>"),
    apart: nic("<port isolated='yes'/>"),
    unplugged: nic("<link state='down'/>"),
    sev: "<launchSecurity type='sev'/>",
    sealed: "<devices><tpm><backend type='emulator'><encryption secret='1'/></backend></tpm></devices>",
  };
  const lab = labWith(
    {
      fine: { image: { os: 'debian-13' }, protect: true },
      // The fleet file takes away what the XML has.
      rewired: { xml: 'filtered.xml', networks: ['default'] },
      unwired: { xml: 'apart.xml', networks: [] },
      some: { count: 3, overrides: { 2: { encrypt: 'key' } } },
      second: { networks: ['user', { network: 'default', filter: 'clean-traffic' }] },
      ...Object.fromEntries(Object.keys(files).map((name) => [name, { xml: `${name}.xml` }])),
    },
    { secrets: { key: { env: 'KEY' } } },
  );
  for (const [name, body] of Object.entries(files)) lab.write(`${name}.xml`, domainXml(body));
  fs.renameSync(join(lab.dir, 'fleet.yaml'), join(lab.dir, 'other.yaml'));
  const args = '-f other.yaml export kubevirt --namespace ns --storage-class safe --out out --json'.split(
    ' ',
  );

  const { stdout, stderr } = await lab.fails(20, /nothing was exported/, ...args);
  expect(Object.keys(JSON.parse(stdout))).toEqual(['version', 'error']);
  expect(fs.existsSync(join(lab.dir, 'out'))).toBe(false);
  const named = stderr.replace(/^qq2: /gm, '').match(/^\S+: \w+(?=: )/gm);
  expect(named).toEqual([
    'some:2: encrypt',
    'second: networks',
    'filtered: networks',
    'apart: xml',
    'unplugged: xml',
    'sev: xml',
    'sealed: xml',
  ]);

  const next = /`qq2 ([^`]*)`\n$/.exec(stderr)[1].split(' ');
  expect(next).toEqual([...args, '--accept-gaps']);
  const { files: written, notes } = JSON.parse(await lab.ok(...next));
  expect(written).toHaveLength(10);
  expect(notes.map(({ target, field }) => `${target}: ${field}`)).toEqual(expect.arrayContaining(named));
});

test('Secure Boot carries over from XML that asks for it', async () => {
  const efi = (features) =>
    `<os firmware='efi'><firmware>${Object.entries(features)
      .map(([name, enabled]) => `<feature name='${name}' enabled='${enabled}'/>`)
      .join('')}</firmware></os>`;
  const files = {
    feature: efi({ 'secure-boot': 'yes' }),
    loader: "<os><loader type='pflash' secure='yes'>/OVMF_CODE.ms.fd</loader></os>",
    keyless: efi({ 'secure-boot': 'yes', 'enrolled-keys': 'no' }),
    without: efi({ 'secure-boot': 'no' }),
  };
  const lab = labWith({
    ...Object.fromEntries(Object.keys(files).map((name) => [name, { xml: `${name}.xml` }])),
    bios: { xml: 'feature.xml', firmware: 'bios' },
  });
  for (const [name, body] of Object.entries(files)) lab.write(`${name}.xml`, domainXml(body));
  const domains = Object.values(await exported(lab)).map(domainOf);
  expect(
    domains.map(({ firmware, features }) => [firmware?.bootloader.efi.secureBoot, features?.smm]),
  ).toEqual([
    [true, { enabled: true }],
    [true, { enabled: true }],
    [false, undefined],
    [false, undefined],
    [undefined, undefined],
  ]);
});

test('a guest on user is open only on the ports that are declared, and for SSH', async () => {
  const lab = labWith({
    closed: { networks: ['user'] },
    some: { ports: { 80: 8001, 22: 2201 }, ready: { port: 80 } },
    open: { networks: ['default'] },
    both: { networks: ['user', 'default'] },
  });
  const machines = Object.values(await exported(lab));
  expect(machines.map((one) => domainOf(one).devices.interfaces[0].ports)).toEqual([
    [{ port: 22 }],
    [{ port: 22 }, { port: 80 }],
    undefined,
    undefined,
  ]);
});

test('an isolated network never becomes the pod network, and its note says to keep it so', async () => {
  const lab = labWith({ web: {} }, { networks: { default: { mode: 'isolated', cidr: '10.9.0.0/24' } } });
  const { items, notes } = await lab.json('export', 'kubevirt');
  expect(items[0].spec.template.spec.networks).toEqual([
    { name: 'eth0', multus: { networkName: 'default' } },
  ]);
  expect(notes).toMatchObject([{ field: 'networks', message: expect.stringContaining('no way out') }]);
});

test("the manual's pruning spares all of a protected clone", async () => {
  const manual = fs.readFileSync(join(__dirname, '../../docs/kubevirt.md'), 'utf8');
  const terms = /--prune --selector '?([^\s']+)/.exec(manual)[1].split(',');
  const isSelected = ({ metadata: { labels } }) =>
    terms
      .map((term) => term.split(/(!?=)/))
      .every(([name, is, value]) => (labels[name] === value) === (is === '='));
  const lab = labWith({ web: { count: 2, cloudInit: {}, overrides: { 1: { protect: true } } } });
  const selected = Object.values(await exported(lab)).filter(isSelected);
  expect(selected.map(({ metadata }) => metadata.name)).toEqual(['lab-web-2-cloud-init', 'lab-web-2']);
});

test('large user data is packed, so that kubectl can copy its Secret into an annotation', async () => {
  const lab = labWith({ web: { cloudInit: { userData: 'data' } } });
  for (const script of [scriptWithNoise(180_000), `#!/bin/sh\n${'true\n'.repeat(2 ** 19)}`]) {
    lab.write('data', script);
    const secret = (await exported(lab))['lab-web-1-cloud-init'];
    expect(JSON.stringify(secret).length).toBeLessThan(260_000);
    expect(gunzipSync(decoded(secret.data.userdata)).equals(Buffer.from(script))).toBe(true);
  }
});

test('any object that is too large for kubectl apply is refused, with the command that takes it', async () => {
  const lab = labWith({
    noise: { cloudInit: { userData: 'noise' } },
    ignition: { cloudInit: { userData: 'ignition' } },
    network: { cloudInit: { networkConfig: 'network' } },
    keys: { count: 2, cloudInit: { sshKeys: ['keys'] } },
  });
  const padding = 'a'.repeat(200_000);
  const ignition = JSON.stringify({ ignition: { version: '3.4.0' }, padding });
  lab.write('noise', scriptWithNoise(200_000));
  lab.write('ignition', ignition);
  lab.write('network', `version: 2\nethernets: {}\n# ${padding}\n`);
  lab.write('keys', `${key}${'a'.repeat(500)}\n`.repeat(400));
  const { stdout, stderr } = await lab.fails(20, /--accept-gaps`\n$/, 'export', 'kubevirt');
  expect([stdout, stderr.match(/\w+(?=: cloudInit: .*`kubectl apply --server-side`)/g)]).toEqual([
    '',
    ['noise', 'ignition', 'network', 'keys'],
  ]);
  const { data } = (await exported(lab, '--accept-gaps'))['lab-ignition-1-cloud-init'];
  expect(String(decoded(data.userdata)) === ignition).toBe(true);

  lab.write('keys', `${key}${'a'.repeat(500)}\n`.repeat(2100));
  await lab.fails(13, /keys: .* a Secret holds 1 MiB/, 'export', 'kubevirt', '--accept-gaps');
});

test('--storage-class names the setting of the cluster that places UEFI and TPM state', async () => {
  const lab = labWith({ plain: {}, uefi: { firmware: 'uefi' }, tpm: { tpm: true } });
  const message = expect.stringContaining('{"spec":{"configuration":{"vmStateStorageClass":"fast"}}}');
  expect((await lab.json('export', 'kubevirt', '--storage-class', 'fast')).notes).toEqual([
    { target: 'uefi', field: 'firmware', message },
    { target: 'tpm', field: 'tpm', message },
  ]);
  expect((await lab.json('export', 'kubevirt')).notes).toEqual([]);
});
