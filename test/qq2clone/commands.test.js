// Every command, option and exit code of qq2clone, as one user would meet them in turn.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { parseXml } from '@rgrove/parse-xml';
import { startSession } from '../support/daemons.js';
import { inspect, makePool } from '../support/domains.js';
import { imageInfo, root, until } from '../support/lab.js';
import { newCloneLab, spice } from '../support/qq2clone.js';

let daemon, lab, disk;
beforeAll(async () => {
  daemon = await startSession();
  lab = newCloneLab(daemon);
  disk = lab.source('Deb', spice);
  makePool(daemon, 'fast');
  lab.write('Deb.xml', daemon.virsh('dumpxml', 'Deb').replace('>Deb<', '>Filed<'));
  lab.write('torn.xml', '<domain><name>torn</domain>');
  lab.install('more-memory', `sed -i 's/>32768</>65536</' "$1"`);
});
afterAll(() => daemon.stop());

const silent = { out: /^$/, err: /^$/ };
const backing = (path) => imageInfo(path)['backing-filename'];
const inFast = () => fs.readdirSync(join(daemon.poolDir, 'fast')).sort();
const uuid = (name) => daemon.virsh('domuuid', name);
const viewers = (body) => () => ['virt-viewer', 'spicy'].forEach((name) => lab.install(name, body));
const editor = { EDITOR: 'more-memory' };

/**
 * A command line, and what it must bring about: its exit `code` (0), what it prints on `out` and `err`,
 * the `states` of Deb's clones, the viewers that it `opens`, and whatever `then` checks.
 */
// prettier-ignore
const session = [
  ['-h', { out: /^Usage: qq2clone/ }],
  ['--help', { out: /import-template/ }],
  ['copyright', { out: /^Copyright \(c\) \d+ the qq2 authors/ }],
  ['license', { then: ({ stdout }) => expect(stdout).toBe(fs.readFileSync(join(root, 'LICENSE'), 'utf8')) }],
  ['setup', { then: () => expect(fs.readdirSync(join(lab.dir, 'storage-qq2clone'))).toEqual(['templates']) }],
  ['config list', { out: /^NORUN +0\nQUIET +0\nSPICY +0\nSTORAGE +\/.*\nS_TIMEOUT +10\nTEMPLATE +0\nTEMPLATE_DIR +\/.*\nUSE_SPICE +0\n$/ }],
  ['config info S_TIMEOUT', { out: /Default: +10/ }],

  ['--no-copy-disks import-template Deb', { err: /warning: .*Starting Deb changes those disks/ }],
  ['--no-copy-disks import-template ./Deb.xml', { err: /^The template Filed is in \S+\n$/ }],
  ['-C import-template Deb Copied', { then: () => expect(lab.bases()).toHaveLength(1) }],
  ['copy-template Deb Deb_2', { then: () => expect(fs.readFileSync(lab.templateFile('Deb_2'), 'utf8')).toContain(disk) }],
  ['--copy-disks copy-template Copied Deb_3', { then: () => expect(lab.bases()).toHaveLength(2) }],
  ['list-templates', { out: /^Copied\nDeb\nDeb_2\nDeb_3\nFiled\n$/ }],
  ['modify-template Deb_2 edit', { env: editor, then: () => expect(fs.readFileSync(lab.templateFile('Deb_2'), 'utf8')).toContain('65536') }],
  ['modify-template Deb_2 rename Big', {}],
  ['delete-template Filed', {}],
  ['-y delete-template Deb_3', { then: () => expect(lab.bases()).toHaveLength(1) }],
  ['-Q list-templates', { out: /^Big\nCopied\nDeb\n$/ }],

  ['-t Deb clone', { states: '1:running', then: () => expect(backing(lab.disk('Deb-1'))).toBe(disk) }],
  ['-t Big --template Deb -r -n clone 2', { states: '1:running 2:off 3:off' }],
  ['-t Copied --no-run clone', { then: () => expect([backing(lab.disk('Copied-1'))]).toEqual(lab.bases()) }],
  ['config edit TEMPLATE', { input: 'Deb\n' }],
  ['list', { out: /^NUMBER +NAME +STATE\n1 +Deb-1 +running\n2 +Deb-2 +off\n3 +Deb-3 +off\n$/ }],
  ['list all -Q', { out: /\nCopied +1 +Copied-1 +off\nDeb +1 +Deb-1 +running\n/ }],
  ['list xml', { then: ({ stdout }) => expect(clonesIn(stdout)).toEqual({ Big: [], Copied: ['off'], Deb: ['running', 'off', 'off'] }) }],
  ['start 2 -Q', { ...silent, states: '1:running 2:running 3:off' }],
  ['-q suspend all', { ...silent, states: '1:paused 2:paused 3:off' }],
  ['--quiet --verbose resume 1-3', { err: /Deb:1: resume/, states: '1:running 2:running 3:off' }],
  ['-v --quieter save 1', { ...silent, states: '1:saved 2:running 3:off' }],
  ['-s fast save running', { then: () => expect(inFast()).toEqual([`Deb-2.${uuid('Deb-2').slice(0, 8)}.save`]) }],
  ['list', { out: /Deb-1 +saved\n.*Deb-2 +saved\n/ }],
  ['start saved', { states: '1:running 2:running 3:off', then: () => expect([reasons(1, 2), inFast()]).toEqual([['restored', 'restored'], []]) }],
  ['save 1', {}],
  ['--storage fast save 2', {}],
  ['save-rm all', { states: '1:off 2:off 3:off', then: () => expect(inFast()).toEqual([]) }],
  ['edit 3', { env: editor, then: () => expect(inspect(daemon, 'Deb-3')('memory')).toEqual(['65536']) }],
  [['-Q', 'exec', '2-3', 'echo "$name $uuid $disks"'], { then: ({ stdout }) => expect(stdout).toBe(['Deb-2', 'Deb-3'].map((name) => `${name} ${uuid(name)} ${lab.disk(name)}\n`).join('')) }],
  ['-tabc -qt Deb exec 1 echo -t -v $name -Q', { out: /^-t -v Deb-1\n$/ }],
  [['exec', 'all', 'echo $name; [ $name != Deb-2 ]'], { code: 14, out: /^Deb-1\nDeb-2\n$/, err: /for Deb-2 it exited with 1; it was not run for 1 more/ }],

  ['connect 1', { err: /neither virt-viewer nor spicy/, states: '1:running 2:off 3:off' }],
  ['-S connect 1', { code: 11, err: /install spicy/ }],
  ['connect 1-2', { first: viewers(), states: '1:running 2:running 3:off', opens: () => [1, 2].map((n) => `virt-viewer --connect=${daemon.uri} --uuid ${uuid(`Deb-${n}`)}`) }],
  ['-V -S connect 1', { opens: () => [`spicy --title=Deb-1 --uri=spice+unix://${inspect(daemon, 'Deb-1')('devices/graphics/listen/@socket')}`] }],
  ['config edit SPICY 1', {}],
  ['connect 1', { opens: /^spicy/ }],
  ['--spicy --virt-viewer connect 1', { opens: /^virt-viewer/ }],
  ['-g -f connect 3', { states: '1:running 2:running 3:running' }],
  ['destroy all,^1', { states: '1:running 2:off 3:off' }],
  ['rm 1-2', { states: '3:off' }],
  ['clone', { states: '1:running 3:off', opens: /^spicy --title=Deb-1/ }],
  ['config edit NORUN 1', {}],
  ['config edit USE_SPICE 0', {}],
  ['-s fast clone', { states: '1:running 2:off 3:off', then: () => expect(inFast()).toContain('Deb-2.vda.qcow2') }],
  ['-n --run --no-spice --use-spice clone', { states: '1:running 2:off 3:off 4:running', opens: /^spicy --title=Deb-4/ }],
  ['config edit S_TIMEOUT 1', {}],
  ['connect 1', { first: viewers('echo no server >&2; exit 1'), code: 17, err: /Deb-1 within 1 s: spicy exited with 1: no server/, opens: /^spicy.*\nspicy/ }],
  ['config edit QUIET 1', {}],
  ['-C -g -S -s ./nonsense rm-wipe 2', { ...silent, states: '1:running 3:off 4:running', then: () => expect(inFast()).toEqual([]) }],
  ['-v rm-shred 4', { err: /Deb:4 +remove/, states: '1:running 3:off' }],

  ['modify-template Deb prepare-image', { states: '0:running 1:running 3:off' }],
  ['exec all echo $name', { out: /^Deb-1\nDeb-3\n$/ }],
  ['modify-template Deb commit-image', { code: 20, err: /Deb-0 is running/ }],
  ['modify-template Deb destroy-image', { states: '0:off 1:running 3:off' }],
  ['modify-template Deb destroy-image', { code: 12, err: /off already/ }],
  ['modify-template Deb discard-image', { states: '1:running 3:off' }],
  ['modify-template Deb commit-image', { code: 12, err: /no staged image/ }],
  ['-n modify-template Deb prepare-image', { states: '0:off 1:running 3:off' }],
  ['modify-template Deb commit-image', { states: '1:running 3:off', then: () => expect(lab.bases()).toHaveLength(2) }],
  ['-Q check', { out: /^Nothing is amiss/ }],
  ['-y setup', { states: '1:running 3:off' }],
  ['-Q config list', { out: /NORUN +0\nQUIET +0\n.*\nSTORAGE +\S+\/pool\// }],

  ['import-template /no/such.xml', { code: 10, err: /does not exist/ }],
  ['-t Deb edit 1', { env: { EDITOR: 'no-such-editor' }, code: 11 }],
  ['-t Deb exec 1 true', { env: { PATH: '/nowhere' }, code: 11, err: /bash is not installed/ }],
  ['frobnicate', { code: 12, err: /unknown command/ }],
  ['frobnicate --what -Q', { ...silent, code: 12 }],
  ['-t Deb clone 0', { code: 12 }],
  ['-t Deb -s ./relative clone', { code: 12, err: /absolute directory/ }],
  ['config edit QUIET yes', { code: 12, err: /takes 0 or 1/ }],
  ['config info STORRAGE', { code: 12, err: /did you mean "STORAGE"/ }],
  ['import-template Deb ../up', { code: 12, err: /cannot name a template/ }],
  ['clone', { code: 13, err: /no template is named/ }],
  ['-t Debb list', { code: 13, err: /did you mean "Deb"/ }],
  ['-Q -q import-template Deb', { ...silent, code: 13 }],
  ['import-template Absent', { code: 13, err: /has no domain "Absent"/ }],
  ['delete-template Deb', { code: 13, err: /remove Deb-1 and Deb-3 first/ }],
  ['-t Deb edit 1', { env: { EDITOR: 'exit 3;' }, code: 14 }],
  ['import-template ./torn.xml', { code: 15, err: /torn.xml:1:\d+: not well-formed/ }],
  ['-c qemu+unix:///session?socket=/no/such/socket list all', { code: 16, err: /cannot reach/ }],
  ['import-template ./bin', { code: 18, err: /is a folder/ }],
  ['-t Deb edit 1', { env: { TMPDIR: '/no/such/folder' }, code: 19, err: /unexpected failure/ }],
];

function clonesIn(xml) {
  const elements = (node) => node.children.filter(({ name }) => name);
  const states = (template) => elements(template).map(({ attributes }) => attributes.state);
  return Object.fromEntries(elements(parseXml(xml).root).map((one) => [one.attributes.name, states(one)]));
}

const reasons = (...numbers) =>
  numbers.map((number) => /\((.*)\)/.exec(daemon.virsh('domstate', '--reason', `Deb-${number}`))[1]);

test.each(session)(
  'qq2clone %s',
  async (args, { first, code = 0, env, input, out, err, states, opens, then }) => {
    first?.();
    const result = await lab.exits(code, args, { env, input });
    if (out) expect(result.stdout).toMatch(out);
    if (err) expect(result.stderr).toMatch(err);
    if (states !== undefined) expect(lab.states('Deb')).toBe(states);
    const opened = lab.calls().filter((call) => !call.startsWith('more-memory'));
    if (opens instanceof RegExp) expect(opened.join('\n')).toMatch(opens);
    else expect(opened.sort()).toEqual(opens?.().sort() ?? []);
    then?.(result);
  },
);

test('--connection is what the commands of exec get as their default', async () => {
  const args = ['--connection', daemon.uri, '-t', 'Deb', 'exec', '1', 'echo $LIBVIRT_DEFAULT_URI'];
  const env = { LIBVIRT_DEFAULT_URI: 'qemu+unix:///session?socket=/no/such/socket' };
  expect((await lab.exits(0, args, { env })).stdout).toBe(`${daemon.uri}\n`);
});

test('a viewer outlives the command that opened it', async () => {
  const [go, seen] = ['go', 'seen'].map((name) => join(lab.dir, name));
  lab.install(
    'virt-viewer',
    `for i in 1 2 3 4 5 6 7 8 9; do [ -e ${go} ] && echo >${seen} && exit; sleep 1; done`,
  );
  await lab.exits(0, '-t Deb connect 1');
  fs.writeFileSync(go, '');
  await until(() => fs.existsSync(seen), 'the viewer', 10_000);
});

test('a configuration of format 1 is read, and one of a later format is not', async () => {
  const env = { XDG_CONFIG_HOME: join(lab.dir, 'elsewhere') };
  const fixture = fs.readFileSync(join(root, 'test/fixtures/v1/qq2clone.json'), 'utf8');
  lab.write('elsewhere/qq2/qq2clone.json', fixture);
  const { stdout } = await lab.exits(0, 'config list', { env });
  expect(
    Object.fromEntries(
      stdout
        .trim()
        .split('\n')
        .map((line) => line.split(/ +/)),
    ),
  ).toEqual(JSON.parse(fixture).options);
  lab.write('elsewhere/qq2/qq2clone.json', fixture.replace('"version": 1', '"version": 2'));
  expect((await lab.exits(12, 'config list', { env })).stderr).toMatch(/needs a newer qq2/);
});
