import { createHash } from 'node:crypto';
import { digest } from '../../src/model/names.js';
import { readInputs } from '../../src/operations/inputs.js';
import { planOffline } from '../../src/operations/offline/dry-run.js';
import { stateMatching } from '../../src/operations/offline/simulation.js';
import { plan } from '../../src/operations/plan.js';
import { validate } from '../../src/operations/validate.js';
import { head, savings, scratchFolder } from './loading.js';

const { dir, write, load } = scratchFolder();
const image = { volume: 'a.qcow2' };
const fleetOf = (templates, top = '') => load(`${head}${top}templates: ${JSON.stringify(templates)}`);
const messagesOf = ({ notices }, kind) => notices.flatMap((one) => (one.kind === kind ? one.message : []));

describe('the encoding of cloud-init files', () => {
  const web = { image, cloudInit: { userData: 'user-data', networkConfig: 'net.yaml' } };
  const texts = ['#cloud-config\nhostname: café\n', 'version: 2\n'];
  const forms = [
    (text) => text,
    ...Object.keys(savings).flatMap((form) => (/UTF|CRLF/.test(form) ? savings[form] : [])),
  ];
  const inputsWith = (fleet, userData, network) => {
    write('user-data', userData);
    write('net.yaml', network);
    return readInputs(fleet);
  };

  test('outdates no clone, and another text does', async () => {
    const fleet = await fleetOf({ web });
    for (const [index, form] of forms.entries()) {
      const before = await inputsWith(fleet, form(texts[0]), forms.at(-index)(texts[1]));
      const { state } = stateMatching(fleet, before, fleet, 'a host');
      const outdated = async (...files) =>
        messagesOf(planOffline(fleet, await inputsWith(fleet, ...files), state, {}), 'outdated');
      for (const other of forms) expect(await outdated(...texts.map(other))).toEqual([]);
      expect(await outdated(form(`${texts[0]}a: 1\n`), texts[1])).toHaveLength(1);
    }
  });

  test('leaves the digest as the first release wrote it in tags and saved plans', async () => {
    const files = [savings['UTF-16 with CRLF'](texts[0]), `\ufeff${texts[1]}`];
    const fleet = await fleetOf({ web });
    await inputsWith(fleet, ...files);
    const { changes } = await plan(fleet, { offline: true });
    expect(changes.find(({ kind }) => kind === 'clone').details).toContainEqual({
      field: 'cloudInit',
      after: digest('seed', ...files.map((file) => createHash('sha256').update(file).digest('hex'))),
    });
  });
});

test('user data that cloud-init would ignore fails validation, and is a warning in a plan', async () => {
  write('user-data', '\n# cloud-config\na: 1\n');
  const fleet = await fleetOf({ web: { image, cloudInit: { userData: 'user-data' } } });
  const error = await validate(fleet).catch((thrown) => thrown);
  expect(error).toMatchObject({
    exitCode: 13,
    message: expect.stringMatching(/^user-data:2:1: /),
    faults: [{ file: `${dir}/user-data`, line: 2, column: 1 }],
  });
  const faults = [];
  const planned = await plan(fleet, { offline: true, onFaults: (found) => faults.push(...found) });
  expect(messagesOf(planned, 'warning')).toEqual([error.message]);
  expect([planned.problems, faults]).toEqual([[], []]);
  expect(planned.changes).toContainEqual(expect.objectContaining({ action: 'create', kind: 'clone' }));
});

describe('a static address', () => {
  const on = (networks, more) => ({ image, networks, cloudInit: { networkConfig: '5.yaml' }, ...more });
  const own = { cloudInit: { networkConfig: '6.yaml' } };
  beforeAll(() => {
    for (const n of [5, 6])
      write(`${n}.yaml`, `{ version: 2, ethernets: { a: { addresses: [10.0.0.${n}/24] } } }`);
  });

  test.each([
    ['clones of one template', { web: on(['a', 'b'], { count: 4, overrides: { 3: own } }) }, 'web:1-2,4'],
    ['two templates', { web: on(['a']), db: on(['user', 'a']), far: on(['b']) }, 'web:1 and db:1'],
    ['clones on the default network', { web: on(undefined, { count: 2 }) }, 'web:1-2'],
    ['clones of a domain', { web: on(undefined, { count: 2, image: undefined, domain: 'a' }) }, 'web:1-2'],
    ['clones in user mode', { web: on(['user'], { count: 2 }) }],
    ['clones on two networks', { web: on(['a']), db: on([{ bridge: 'a' }]) }],
    ['one clone with two interfaces', { web: on(['a', 'a'], { count: 2, overrides: { 2: own } }) }],
  ])('of %s', async (...[, templates, clones]) => {
    const fleet = await fleetOf(templates);
    const warnings = await validate(fleet);
    const said = `^${clones} get the same address, 10.0.0.5, from 5.yaml; .*\`address\`.*\`overrides\``;
    expect(warnings).toEqual(clones ? [expect.stringMatching(said)] : []);
    expect(messagesOf(await plan(fleet, { offline: true }), 'warning')).toEqual(warnings);
  });

  test('is no matter on a session daemon, whose clones are in user mode by default', async () => {
    const fleet = await fleetOf({ web: on(undefined, { count: 2 }) }, 'connection: qemu:///session\n');
    expect(await validate(fleet)).toEqual([]);
  });
});
