import { faultsOf, web } from './loading.js';

const onLan = (address, count = 1, cidr = '10.0.0.0/24') =>
  `${web(`count: ${count}`, `networks: [{network: lan, address: ${address}}]`)}networks:\n  lan: {cidr: ${cidr}}\n`;
const second = '  db: {image: a.qcow2, networks: [{network: lan, address: 10.0.0.12}]}\n';

test.each([
  [onLan('10.0.1.5'), /^7:40: .*gives web:1 10.0.1.5, which is outside 10.0.0.0\/24/],
  [onLan('10.0.0.250', 9), /^7:40: .*gives web:6 10.0.0.255, which is outside/],
  [onLan('10.0.0.1'), /^7:40: .*the host's own address/],
  [onLan('10.0.0.300'), /^7:40: .*no IPv4 address/],
  [
    onLan('10.0.0.10', 3).replace(/^networks:/m, `${second}$&`),
    /^8:59: .*gives db:1 10.0.0.12, which web:3 has/,
  ],
  [onLan('10.0.0.5', 1, '10.0.0.1/24'), /^9:15: .*did you mean "10.0.0.0\/24"/],
  [onLan('10.0.0.5', 1, '10.0.0.0/8'), /^9:15: .*\/16 to \/30/],
  [`${onLan('10.0.0.5')}  dmz: {cidr: 10.0.0.128/25}`, /^10:15: .*overlaps 10.0.0.0\/24 of networks.lan/],
  [web('networks: [{network: default, address: 10.0.0.5}]'), /^6:44: .*declared under "networks"/],
  [`${web()}networks: {lan: {xml: a.xml, mode: nat}}`, /^6:30: .*cannot stand beside "xml"/],
  [`${web()}pools: {a: {path: /srv/a}, b: {path: /srv/a/}}`, /^6:38: .*also the path of pools.a/],
  [`${web('encrypt: kye')}secrets: {key: {env: KEY}}`, /^6:14: .*did you mean "key"/],
])('a fault in a resource has its place (%#)', (text, fault) => {
  expect(faultsOf(text)).toEqual([expect.stringMatching(fault)]);
});

test('the first and last usable addresses, and neighbouring ranges, are fine', () => {
  expect(faultsOf(`${onLan('10.0.0.2', 253)}  dmz: {cidr: 10.0.1.0/24}`)).toEqual([]);
});
