import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { diskXml, domainXml, makeDisk } from '../support/domains.js';
import { newCloneLab } from '../support/qq2clone.js';

let daemon, lab;
beforeAll(async () => {
  daemon = await startSession();
  lab = newCloneLab(daemon);
  // On a socket, since two daemons that start guests at once may choose the same port.
  const vnc = "<graphics type='vnc'><listen type='socket'/></graphics>";
  lab.write(
    'desk.xml',
    domainXml('desk', diskXml(makeDisk(daemon, join(daemon.poolDir, 'desk/desk.qcow2'))) + vnc),
  );
  lab.declare({
    web: {
      count: 3,
      disks: { logs: '1MiB' },
      overrides: { 1: { state: 'running', graphics: 'spice' }, 2: { state: 'running' } },
    },
    desk: { xml: 'desk.xml', count: 0 },
  });
  await lab.converge();
});
afterAll(() => daemon.stop());

const name = (number) => lab.domain('web', number);

test('exec gives each clone to the command in turn, and stops at a failure', async () => {
  const disks = ['vda', 'data-logs'].map((slot) => join(lab.storage, `${name(3)}.${slot}.qcow2`));
  expect(await lab.ok('exec', 'web:off', 'echo "$name $uuid"; echo "$disks"')).toBe(
    `${name(3)} ${daemon.virsh('domuuid', name(3))}\n${disks.join('\n')}\n`,
  );
  const command = `echo $name; [ $name != ${name(2)} ]`;
  const { stdout } = await lab.fails(
    14,
    /web-2 it exited with 1; it was not run for 1 more/,
    'exec',
    'web',
    command,
  );
  expect(stdout).toBe(`${name(1)}\n${name(2)}\n`);
  expect((await lab.json('exec', 'web', command)).runs).toEqual([
    { name: name(1), stdout: `${name(1)}\n`, stderr: '' },
    { name: name(2), stdout: `${name(2)}\n`, stderr: '', failure: 'exited with 1' },
  ]);
  await lab.fails(12, /matches no clone/, 'exec', 'web:9', 'true');
});

test('exec --parallel runs commands at once, and says whose each line is', async () => {
  // Each waits for the other, and so succeeds only beside it.
  const meet = `: >$name.here; for i in {1..200}; do set -- *.here; [ $# = 2 ] && echo met && exit; sleep 0.1; done; exit 1`;
  const lines = (await lab.ok('exec', '--parallel', 2, 'web:1-2', meet)).trim().split('\n');
  expect(lines.sort()).toEqual([`${name(1)}: met`, `${name(2)}: met`]);
});

test('connect opens the displays that there are, and starts no clone', async () => {
  await lab.fails(11, /virt-viewer is not installed/, 'connect', 'web');
  lab.install('spicy');
  expect(await lab.json('connect', 'web')).toMatchObject({ opened: [name(1)], skipped: [name(2), name(3)] });
  expect(lab.calls()).toEqual([expect.stringContaining(`spicy --title=${name(1)} `)]);
  await lab.fails(12, /has a display/, 'connect', 'web:2');
  await lab.fails(12, /is running/, 'connect', 'web:3');

  await lab.ok('image', 'prepare', 'desk');
  lab.install('virt-viewer');
  await lab.ok('connect', 'desk', '--staging');
  expect(lab.calls()).toEqual([
    `virt-viewer --connect=${daemon.uri} --uuid ${daemon.virsh('domuuid', lab.domain('desk', 0))}`,
  ]);
  lab.install('spicy', 'exit 1');
  await lab.fails(17, /spicy exited with 1/, 'connect', 'web:1', '--spicy', '--timeout', 0);
  expect(lab.states(`${lab.name}-web`)).toBe('1:running 2:running 3:off');
  expect(fs.readdirSync(lab.dir).filter((file) => file.startsWith('qq2-'))).toEqual([]);
});
