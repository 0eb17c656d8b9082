// The README's three commands, as an ordinary user with an empty home, against a sandbox and a mirror on loopback.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import { catalog } from '../../src/model/catalog.js';
import { guardedFolder } from '../support/daemons.js';
import { launch, root } from '../support/lab.js';
import { checksumOf, file, status } from '../support/web.js';

jest.setTimeout(1_200_000);

// Debian's `daemon` account stands in for an ordinary user.
const user = process.geteuid() === 0 ? { uid: 1, gid: 1 } : {};
let folder, mirror, home, env;

async function shell(script) {
  const { code, stdout, stderr } = await launch('bash', ['-ec', script], { ...user, cwd: home, env }).done;
  if (code !== 0) throw new Error(`${script} exited with ${code}:\n${stdout}${stderr}`);
  return stdout.trim();
}

function serveDebian() {
  const { image, sums } = catalog.find(({ name }) => name === 'debian-13');
  const bytes = fs.readFileSync(join(root, '.cache/debian.qcow2'));
  const files = {
    [`/${image}`]: file(bytes),
    [`/${sums}`]: file(Buffer.from(`${checksumOf(bytes, 'sha512').hex}  ${basename(image)}\n`)),
  };
  return createServer((request, response) => (files[request.url] ?? status(404))(request, response));
}

beforeAll(async () => {
  folder = guardedFolder();
  home = join(folder.dir, 'lab');
  // The checkout, and Node too, may be in a home that only root can enter.
  const bin = join(home, 'bin');
  fs.cpSync(join(root, 'dist'), bin, { recursive: true });
  fs.copyFileSync(process.execPath, join(bin, 'node'));
  fs.symlinkSync('qq2.cjs', join(bin, 'qq2'));
  if (user.uid) execFileSync('chown', ['-R', `${user.uid}:${user.gid}`, folder.dir]);
  env = {
    PATH: `${bin}:/usr/bin:/bin`,
    HOME: home,
    QQ2_SANDBOX: join(folder.dir, 'box'),
    QQ2_SANDBOX_KVM: '0',
  };
  env.LIBVIRT_DEFAULT_URI = await shell('qq2 sandbox up');
  await once((mirror = serveDebian()).listen(0, '127.0.0.1'), 'listening');
});
afterAll(async () => {
  mirror?.close();
  await shell('qq2 sandbox down');
  await folder.release();
});

test('three commands lead from nothing to a shell', async () => {
  const init = `qq2 init --os debian-13 --mirror http://127.0.0.1:${mirror.address().port}`;
  const said = await shell(`${init} && qq2 apply --yes && echo 'echo "$USER@$(hostname)"' | qq2 ssh web:1`);
  expect(said.split('\n').at(-1)).toBe('debian@web-1');
  expect(JSON.parse(await shell('qq2 plan --json'))).toMatchObject({
    changes: [],
    problems: [],
    notices: [],
  });
});

test('a file goes there and back', async () => {
  const bytes = randomBytes(300_000);
  fs.writeFileSync(join(home, 'sent'), bytes);
  await shell('qq2 cp sent web:1:there && qq2 cp web:1:there back');
  expect(await shell('qq2 ssh web:1 -- sha256sum there')).toContain(checksumOf(bytes).hex);
  expect(fs.readFileSync(join(home, 'back')).equals(bytes)).toBe(true);
});

test.each(['paused', 'saved'])('the clock is right after the guest was %s', async (state) => {
  const become = (next) => `sed -i -E 's/state: \\w+/state: ${next}/' fleet.yaml && qq2 apply --yes`;
  // Setting it back stands in for an hour's wait.
  await shell(`qq2 ssh web:1 -- 'sudo date -s "1 hour ago"' && ${become(state)} && ${become('running')}`);
  expect(Math.abs((await shell('qq2 ssh web:1 -- date +%s')) - Date.now() / 1000)).toBeLessThan(600);
});
