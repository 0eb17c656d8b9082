import { loadFleet } from '../../src/fleet/load.js';
import { faultsOf, head, scratchFolder, web } from './loading.js';

const { dir, load } = scratchFolder();

test('all faults come at once and in order, each with file, line, column, cause and fix', async () => {
  const text = web(
    'state: runing',
    'memroy: 2GiB',
    'count: 2',
    'count: 3',
    'domain: other',
    'overrides:',
    '  3-1: { memory: 512 }',
  );
  const faults = [
    '6:12: templates.web.state is "runing"; did you mean "running"?',
    '7:5: templates.web.memroy is not a known key; did you mean "memory"?',
    '9:5: the key "count" is repeated from line 8; keep one',
    '10:5: templates.web.domain cannot stand beside "image"; keep one',
    '12:7: templates.web.overrides.3-1 is not a number set: the set "3-1" has a range that runs backwards; did you mean 1-3?',
    '12:22: templates.web.overrides.3-1.memory is 512; a size needs a unit, as in 512MiB or 2GiB',
  ];
  const message = faults.map((fault) => `${dir}/fleet.yaml:${fault}`).join('\n');
  await expect(load(text)).rejects.toMatchObject({ exitCode: 12, message });
});

function expectOneFault(text, place, words) {
  const faults = faultsOf(text);
  expect(faults).toEqual([expect.stringContaining(words)]);
  expect(faults[0].split(': ')[0]).toBe(place);
}

test.each([
  ['state: Runing', '6:12', 'did you mean "running"?'],
  ['state: stopped', '6:12', 'did you mean "off"?'],
  ['state: false', '6:12', 'what YAML 1.1 tools make of off; write "off" in quotes'],
  ['state: “off”', '6:12', 'did you mean "off"?'],
  ['state: off\u200b', '6:12', '"off\\u200b"; did you mean "off"?'],
  ['count: "3 "', '6:12', 'it must be a whole number'],
  ['count: 1.000', '6:12', 'write it as digits alone'],
  ['count: 1,000', '6:12', 'write it as digits alone'],
  ['count: 1.5', '6:12', 'it must be a whole number'],
  ['count: -1', '6:12', 'it must be at least 0'],
  ['count: .inf', '6:12', 'is Infinity'],
  ['count:', '6:5', 'is empty; it must be a whole number'],
  ['Count: 3', '6:5', 'did you mean "count"?'],
  ['disk_size: 2G', '6:5', 'did you mean "diskSize"?'],
  ['cpus: 2', '6:5', 'did you mean "vcpus"?'],
  ['__proto__: { count: 0 }', '6:5', 'is not a known key'],
  ['autostart: yes', '6:16', 'it must be true or false'],
  ['memory: 2048', '6:13', 'a size needs a unit'],
  ['memory: 1,5GiB', '6:13', 'write a fraction with a point'],
  ['memory: 512KiB', '6:13', 'less than 2 MiB; check its unit'],
  ['memory: 9999999PiB', '6:13', 'too large'],
  ['shutdown: { timeout: 60 }', '6:26', 'a time needs a unit'],
  ['networks: default', '6:15', 'it must be a list'],
  ['networks: [a, { brigde: b }]', '6:21', 'networks[1].brigde is not a known key; did you mean "bridge"?'],
  ['disks: { "my disk": 1G }', '6:14', 'is not a usable name'],
  ['copy: false', '6:11', 'needs a disk on the host'],
  ['overrides: { running: {} }', '6:18', 'overrides go by number'],
  ['overrides: { 1: { count: 2 } }', '6:23', 'is not a known key'],
  ['count: {{ n }}', '6:13', 'no {{ templating }}'],
  ['count: !env N', '6:12', 'YAML tags (!name) are not supported'],
  ['networks: !!pairs [a: b]', '6:15', 'YAML tags (!name) are not supported'],
  ['<<: 3', '6:5', '<< merges mappings'],
  ['networks: &a [*a]', '6:19', 'the alias *a has no anchor'],
  ['count:\u00a03', '6:11', 'no-break or invisible space'],
  ['\u00a0\u00a0count: 3', '6:5', 'no-break or invisible space'],
])('%s', (line, place, words) => expectOneFault(web(line), place, words));

test.each([
  ['a tab', `${web()}\tcount: 2\n`, '6:1', 'a tab is used to indent'],
  ['a line indented too far', web(' count: 2'), '5:12', 'does not line up'],
  ['a key with no colon', web('count 2', 'state: off'), '6:5', 'a key lacks its ":"'],
  ['two documents', `${web()}---\n${web()}`, '7:1', 'a second YAML document'],
  ['a repeated template', `${web()}  web: { image: b }`, '6:3', '"web" is repeated from line 4'],
  ['a repeated number', web('overrides: { 1: {}, "1": {} }'), '6:25', '"1" is repeated from line 6'],
  ['a merge conflict', `${web()}<<<<<<< HEAD\n    count: 1\n=======\n`, '6:1', 'merge conflict'],
  ['a code fence', `\`\`\`yaml\n${web()}\`\`\`\n`, '1:1', 'Markdown code fence'],
  ['a // comment', '// my fleet\n{ "version": 1 }', '1:1', 'a comment begins with #'],
  ['a mistyped alias', `x-a: &small {}\n${web('<<: *smal')}`, '7:9', 'did you mean "small"?'],
  ['a fault in an anchor', `x-a: &a { vcpus: 0 }\n${web('<<: *a')}`, '1:18', 'web.vcpus is 0'],
  ['no source', `${head}templates:\n  web: { count: 1 }`, '4:3', 'needs one of image, domain or xml'],
  ['no version', web().replace('version: 1\n', ''), '1:1', 'add "version: 1"'],
  ['a later version', web().replace('1', '2'), '1:10', 'needs a newer qq2'],
  ['a number as a name', web().replace('lab', '007'), '2:7', 'put it in quotes'],
  ['a relative directory', `${web()}storage: ./disks`, '6:10', 'an absolute directory'],
])('%s', (_, text, place, words) => expectOneFault(text, place, words));

describe('an accident never reads as a fleet with nothing in it', () => {
  test.each(['', '\n  \n', '# all commented out\n', '---\n', 'null', '---\n...\n---\n'])(
    'the file %j',
    (text) => expectOneFault(text, '1:1', 'the file is empty'),
  );

  test.each(['templates:', 'templates: {}', 'templates: ~', 'templates:\n  # web: { image: a }'])(
    '%j',
    (text) => expectOneFault(head + text, '3:1', 'templates is empty; to remove every clone, set count: 0'),
  );

  test.each([
    [head, '1:1', 'has no "templates"'],
    [`${head}templates: []`, '3:1', 'it must be a mapping'],
    [`${head}templates:\n  web:`, '4:3', 'templates.web is empty'],
    ['[]', '1:1', 'the file is a list'],
    ['words', '1:1', 'it must be a mapping'],
  ])('%j', expectOneFault);
});

test('a missing file and a folder have their own messages and codes', async () => {
  const failure = (exitCode, words) => ({ exitCode, message: expect.stringContaining(words) });
  await expect(loadFleet(`${dir}/none.yaml`)).rejects.toMatchObject(failure(10, 'none.yaml does not exist'));
  await expect(loadFleet(dir)).rejects.toMatchObject(failure(18, 'is a folder'));
});
