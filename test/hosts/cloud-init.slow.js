// The default network configuration, as the cloud-init of each Debian release renders it. Needs root.
import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { networkConfig } from '../../src/host/storage/network-config.js';

// Unless it is quoted, YAML 1.1 takes the first MAC address for a number.
const eth0 = {
  mac: '52:54:00:12:34:56',
  fixed: { address: '192.0.2.10/24', gateway: '192.0.2.1', dns: ['192.0.2.53', '192.0.2.54'] },
};
const eth1 = { mac: '52:54:00:00:00:0b', fixed: { address: '198.51.100.10/24', dns: [] } };
const eth2 = { mac: '52:54:00:00:00:0c' };
const configs = { fixed: networkConfig([eth0, eth1]), mixed: networkConfig([eth0, eth1, eth2]) };

const networkd = [
  'MACAddress=52:54:00:12:34:56',
  'Name=eth0',
  'Address=192.0.2.10/24',
  'Gateway=192.0.2.1',
  expect.stringMatching(/^DNS=.*192.0.2.54$/),
];

/** For each renderer: what it writes for a card, and lines that must be there for eth0, eth1 and eth2. */
const RENDERERS = {
  eni: {
    read: (file, name) =>
      file('etc/network/interfaces.d/50-cloud-init')
        .split('\n\n')
        .find((stanza) => stanza.includes(`auto ${name}\n`)),
    lines: [
      [
        'address 192.0.2.10/24',
        'dns-nameservers 192.0.2.53 192.0.2.54',
        expect.stringMatching(/^(gateway|post-up route add default gw) 192.0.2.1\b/),
      ],
      ['address 198.51.100.10/24'],
      ['iface eth2 inet dhcp'],
    ],
  },
  netplan: {
    read: (file, name) => file(`run/systemd/network/10-netplan-${name}.network`).replace('Permanent', ''),
    lines: [networkd, ['Address=198.51.100.10/24'], ['DHCP=ipv4', 'ClientIdentifier=mac']],
  },
  sysconfig: {
    distro: 'rhel',
    read: (file, name) => file(`etc/sysconfig/network-scripts/ifcfg-${name}`),
    lines: [
      [
        'HWADDR=52:54:00:12:34:56',
        'DEVICE=eth0',
        'IPADDR=192.0.2.10',
        'GATEWAY=192.0.2.1',
        'DNS2=192.0.2.54',
      ],
      ['IPADDR=198.51.100.10'],
      ['BOOTPROTO=dhcp'],
    ],
  },
  networkd: {
    read: (file, name) => file(`etc/systemd/network/10-cloud-init-${name}.network`),
    lines: [networkd, ['Address=198.51.100.10/24'], ['DHCP=ipv4']],
  },
  'network-manager': {
    read: (file, name) => file(`etc/NetworkManager/system-connections/cloud-init-${name}.nmconnection`),
    lines: [
      [
        'mac-address=52:54:00:12:34:56',
        'address1=192.0.2.10/24',
        'dns=192.0.2.53;192.0.2.54;',
        expect.stringMatching(/^(gateway=|route1=0.0.0.0\/0,)192.0.2.1$/),
      ],
      ['address1=198.51.100.10/24'],
      ['method=auto'],
    ],
  },
};

describe.each([
  { version: '20.4', release: 'bullseye', renderers: ['eni', 'netplan', 'sysconfig'] },
  { version: '22.4', release: 'bookworm', renderers: Object.keys(RENDERERS) },
  { version: '25.1', release: 'trixie', renderers: Object.keys(RENDERERS), hasSchema: true },
])('cloud-init $version', ({ release, renderers, hasSchema }) => {
  let root;
  function inside(...words) {
    const options = { encoding: 'utf8', env: { PATH: '/usr/sbin:/usr/bin:/sbin:/bin' } };
    const { status, stdout, stderr } = spawnSync('unshare', ['--net', 'chroot', root, ...words], options);
    if (status !== 0) throw new Error(`${words.join(' ')} failed:\n${stdout}${stderr}`);
    return stdout + stderr;
  }

  beforeAll(() => {
    root = fs.mkdtempSync(join(tmpdir(), 'qq2-cloud-init-'));
    // The packages are only unpacked, so no service is set up.
    const options = ['--variant=extract', '--aptopt=APT::Sandbox::User "root"'];
    execFileSync('mmdebstrap', [...options, '--include=base-files,cloud-init,netplan.io', release, root], {
      stdio: 'pipe',
    });
    // The networkd renderer gives its files to this user.
    fs.writeFileSync(join(root, 'etc/passwd'), 'root:x:0:0::/:\nsystemd-network:x:1:1::/:\n');
    fs.writeFileSync(join(root, 'etc/group'), 'root:x:0:\nsystemd-network:x:1:\n');
    // Python's requests does not load without a certificate.
    fs.writeFileSync(join(root, 'etc/ssl/certs/ca-certificates.crt'), rootCertificates[0]);
    for (const [kind, config] of Object.entries(configs))
      fs.writeFileSync(join(root, `${kind}.json`), JSON.stringify(config));
  }, 600_000);
  afterAll(() => fs.rmSync(root, { recursive: true }));

  describe.each(Object.keys(configs))('with %s addresses', (kind) => {
    test.each(renderers)('renders each card for %s', (renderer) => {
      const { distro = 'debian', read, lines } = RENDERERS[renderer];
      // cloud-init 25.1 writes netplan's file under the root, whatever folder it is given.
      const out = renderer === 'netplan' ? '/' : `/${kind}-${renderer}`;
      const options = ['-p', `/${kind}.json`, '-k', 'yaml', '-D', distro, '-O', renderer, '-d', out];
      expect(inside('cloud-init', 'devel', 'net-convert', ...options)).not.toMatch(/WARNING|DEPRECATED/);
      if (renderer === 'netplan') {
        const generator = release === 'trixie' ? '/usr/libexec/netplan/generate' : '/lib/netplan/generate';
        inside(generator, '--root-dir', out);
      }

      const file = (path) => fs.readFileSync(join(root, out, path), 'utf8');
      const cards = lines.slice(0, kind === 'mixed' ? 3 : 2);
      const written = cards.map((_, i) => read(file, `eth${i}`));
      expect(written.map((text) => text?.split(/\n */))).toEqual(cards.map(expect.arrayContaining));
      expect(written.slice(0, 2).join()).not.toMatch(/inet dhcp|DHCP=ipv4|BOOTPROTO=dhcp|method=auto/);
      // A route there takes net-tools, which cloud-init's package no longer brings.
      if (renderer === 'eni' && kind === 'fixed') expect(written[0]).not.toContain('post-up');
    });

    if (hasSchema) {
      test('passes the schema check', () => {
        expect(inside('cloud-init', 'schema', '-t', 'network-config', '-c', `/${kind}.json`)).toMatch(
          /^Valid schema/m,
        );
      });
    }
  });
});
