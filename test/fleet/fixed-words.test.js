import { faultsOf, parse, web } from './loading.js';

const fleetWith = (spell) =>
  web(
    `state: ${spell('off')}`,
    `firmware: ${spell('uefi')}`,
    `graphics: ${spell('vnc')}`,
    `ready: &ready { on: ${spell('agent')} }`,
    `rollout: { strategy: ${spell('rolling')} }`,
    'count: 2',
    `overrides: { 2: { state: ${spell('saved')}, ready: *ready } }`,
  ) + `networks: { lan: { mode: ${spell('isolated')}, cidr: 10.0.0.0/24 } }\n`;

test.each([
  ['upper case', (word) => word.toUpperCase()],
  ['a capital', (word) => word[0].toUpperCase() + word.slice(1)],
])('fixed words with %s mean what they say', (_, spell) => {
  expect(parse(fleetWith(spell))).toEqual(parse(fleetWith((word) => word)));
});

test('a word in another case is no fault beside a real one', () => {
  expect(faultsOf(web('state: Off', 'count: x'))).toEqual([expect.stringMatching(/^7:12: /)]);
});

test('names keep their case, so User is a network', () => {
  const [{ settings }] = parse(web('state: Off', 'networks: [User, Off]')).templates;
  expect(settings.hardware.networks).toEqual(['User', 'Off'].map((source) => ({ type: 'network', source })));
});

test('numbers and truth values in quotes mean what they say', () => {
  const lines = ['count: "2"', 'protect: "True"', 'ports: { 22: "2201" }'];
  const quoted = web(...lines).replace('version: 1', 'version: "1"');
  expect(parse(quoted)).toEqual(parse(quoted.replaceAll('"', '')));
});
