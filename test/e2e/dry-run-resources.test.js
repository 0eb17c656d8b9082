import * as fs from 'node:fs';
import { join } from 'node:path';
import { gitIn } from '../support/git.js';
import { hostlessLabs } from '../support/hostless.js';
import { root } from '../support/lab.js';
import { changesOf } from '../support/resources.js';

const newLab = hostlessLabs();

/** examples/lab, with a network from XML beside its own, committed. */
function committedLab() {
  const lab = newLab();
  fs.cpSync(join(root, 'examples/lab'), lab.dir, { recursive: true });
  const edit = (file, from, to) =>
    lab.write(file, fs.readFileSync(join(lab.dir, file), 'utf8').replace(from, to));
  lab.write('dmz.xml', "<network><ip address='10.20.0.1' prefix='24'/></network>");
  edit('fleet.yaml', /^networks:\n/m, 'networks:\n  dmz: { xml: dmz.xml }\n');
  edit(
    'fleet.yaml',
    '10.10.0.21 }',
    '10.10.0.21 }, { network: dmz, address: 10.20.0.5, filter: clean-traffic }',
  );
  const git = gitIn(lab.dir);
  git('init');
  git.commit('.');
  return { lab, git, edit };
}

test('--offline plans each resource once, before the clones, and removes none', async () => {
  const { lab } = committedLab();
  const changes = await changesOf(lab, '--offline');
  const resources = ['pool lab', 'secret disk-key', 'filter no-telnet', 'network dmz', 'network lan'];
  expect(changes.filter((one) => one !== 'create base')).toEqual(
    [...resources, 'db:1', 'web:1', 'web:2'].map((what) => `create ${what}`),
  );
});

test('--against shows what an edit changes, and nothing else', async () => {
  const { lab, git, edit } = committedLab();
  expect(await changesOf(lab, '--against', 'HEAD')).toEqual([]);
  lab.env.DISK_KEY = 'any';
  const edits = [
    ['dmz.xml', /'/g, '"'],
    ['dmz.xml', '<ip', '<forward/><ip', 'update network dmz: xml restart'],
    ['filters/no-telnet.xml', '23', '22', 'update filter no-telnet: xml'],
    ['fleet.yaml', 'count: 2', 'count: 3', 'update network lan: dhcp', 'create web:3'],
    ['fleet.yaml', '10.20.0.5', '10.20.0.6', 'update db:1: address'],
    ['fleet.yaml', 'mode: nat', 'mode: route', 'update network lan: mode restart'],
  ];
  for (const [file, from, to, ...expected] of edits) {
    git('checkout', '.');
    edit(file, from, to);
    expect(await changesOf(lab, '--against', 'HEAD')).toEqual(expected);
  }
  expect(await lab.ok('plan', '--against', 'HEAD')).toMatch(/saves and restores .*lab-web-2/);
  expect(await changesOf(lab, '--against', 'HEAD', '--destroy')).toEqual(
    expect.arrayContaining(
      ['network lan', 'filter no-telnet', 'secret disk-key', 'pool lab'].map((what) => `remove ${what}`),
    ),
  );
});
