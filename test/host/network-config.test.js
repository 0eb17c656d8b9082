import { networkConfig } from '../../src/host/storage/network-config.js';

const macs = ['52:54:00:00:00:0a', '52:54:00:00:00:0b', '52:54:00:00:00:0c'];
const whole = { address: '192.0.2.10/24', gateway: '192.0.2.1', dns: ['192.0.2.53'] };
const bare = { address: '198.51.100.10/25' };
const configOf = (...addresses) => networkConfig(addresses.map((fixed, i) => ({ mac: macs[i], fixed })));

test('a guest without interfaces does not wait for one', () => {
  expect(configOf()).toEqual({ config: 'disabled' });
});

test('each card is named, and has either DHCP by its MAC address or its fixed address', () => {
  const card = (i) => ({ match: { macaddress: macs[i] }, 'set-name': `eth${i}` });
  expect(configOf(undefined, whole, { ...bare, dns: [] })).toEqual({
    version: 2,
    ethernets: {
      eth0: { ...card(0), dhcp4: true, 'dhcp-identifier': 'mac' },
      eth1: {
        ...card(1),
        addresses: ['192.0.2.10/24'],
        routes: [{ to: '0.0.0.0/0', via: '192.0.2.1' }],
        nameservers: { addresses: ['192.0.2.53'] },
      },
      eth2: { ...card(2), addresses: ['198.51.100.10/25'] },
    },
  });
});

test('fixed addresses alone are written in version 1', () => {
  const card = (i, subnet) => ({
    type: 'physical',
    name: `eth${i}`,
    mac_address: macs[i],
    subnets: [{ type: 'static', ...subnet }],
  });
  expect(configOf(whole, bare)).toEqual({
    version: 1,
    config: [
      card(0, { address: '192.0.2.10/24', gateway: '192.0.2.1', dns_nameservers: ['192.0.2.53'] }),
      card(1, bare),
    ],
  });
});
