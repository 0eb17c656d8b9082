// Runs the commands that the manual shows, as they stand there.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { guardedFolder, startSession } from '../support/daemons.js';
import { define, diskXml, domainXml, makeDisk } from '../support/domains.js';
import { gitIn } from '../support/git.js';
import { launch, newLab, pullThePlug, root } from '../support/lab.js';
import { blockOf } from '../support/manual.js';

let daemon;
beforeEach(async () => (daemon = await startSession()));
afterEach(() => daemon.stop());

/** Returns the script's exit code and output. The private daemon stands for qemu:///system. */
function shell(lab, script, variables = {}) {
  const bin = join(lab.dir, 'bin');
  fs.rmSync(bin, { recursive: true, force: true });
  fs.mkdirSync(bin);
  for (const name of ['qq2', 'qq2clone']) fs.symlinkSync(join(root, `dist/${name}.cjs`), join(bin, name));
  const env = { ...lab.env, PATH: `${bin}:${lab.env.PATH}`, ...variables };
  // There is no terminal here to answer on.
  const typed = script.replaceAll('qemu:///system', `'${daemon.uri}'`).replace(/^qq2 apply\b/gm, '$& --yes');
  return launch('bash', ['-eo', 'pipefail', '-c', typed], { cwd: lab.dir, env }).done;
}

const succeeds = { code: 0 };

test('the sandbox', async () => {
  const [lab, { dir, release }] = [newLab(daemon), guardedFolder()];
  lab.declare({ vm: {} }, { storage: undefined });
  const script = `${blockOf('docs/commands.md', 'sandbox up')}virsh list --all --name; qq2 sandbox down`;
  const result = await shell(lab, script, { QQ2_SANDBOX: dir }).finally(release);
  expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining(`\n${lab.name}-vm-1\n`) });
  expect(lab.states()).toEqual({});
});

test('a saved plan, and the gate against loss', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { count: 2 } });
  expect(await shell(lab, blockOf('docs/git-ops.md', 'plan --out'))).toMatchObject(succeeds);
  expect(lab.states()).toEqual({ 'vm-1': 'off', 'vm-2': 'off' });

  const git = gitIn(lab.dir);
  git('init');
  git.commit('fleet.yaml');
  git('update-ref', 'refs/remotes/origin/main', 'HEAD');
  const gate = blockOf('docs/git-ops.md', '.loss');
  expect(await shell(lab, gate)).toMatchObject(succeeds);
  lab.declare({ vm: { count: 1 } });
  expect(await shell(lab, gate)).toMatchObject({ code: 1 });
});

test('import and adopt', async () => {
  const lab = newLab(daemon);
  const gold = makeDisk(daemon, join(daemon.poolDir, 'gold.qcow2'));
  define(daemon, domainXml('gold', diskXml(gold)));
  define(
    daemon,
    domainXml('web-a', diskXml(makeDisk(daemon, join(daemon.poolDir, 'web-a.qcow2'), { backing: gold }))),
  );
  const result = await shell(lab, blockOf('docs/git-ops.md', 'qq2 import'));
  expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining('No changes.') });
});

test('updating an image', async () => {
  const lab = newLab(daemon, 'lab');
  lab.declare({ web: { shutdown: pullThePlug } });
  await lab.converge();
  const git = gitIn(lab.dir);
  git('init');
  git.commit('fleet.yaml');
  // In the place of the work in the guest.
  const script = blockOf('docs/images.md', 'image prepare').replace(
    /^qq2 console.*/m,
    'virsh destroy lab-web-0',
  );
  expect(await shell(lab, script)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^\+.*qq2-base\.lab/m),
  });
  expect([await lab.planned(), lab.states()]).toEqual([[], { 'web-1': 'off' }]);
});

test("qq2clone's first steps, and its completion", async () => {
  const lab = newLab(daemon);
  define(daemon, domainXml('Debian', diskXml(makeDisk(daemon, join(daemon.poolDir, 'debian.qcow2')))));
  const storage = `qq2clone config edit STORAGE ${lab.storage}\n`;
  expect(await shell(lab, storage + blockOf('docs/qq2clone.md', 'import-template'))).toMatchObject(succeeds);
  expect(daemon.virsh('list', '--all', '--name').split('\n').sort()).toEqual(['Debian', 'Debian-1']);

  expect(await shell(lab, `fpath=(. .)\n${blockOf('docs/qq2clone.md', 'completion bash')}`)).toMatchObject(
    succeeds,
  );
  expect(fs.readFileSync(join(lab.dir, '_qq2clone'), 'utf8')).toContain('compdef');
});
