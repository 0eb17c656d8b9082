// Follows docs/tutorial.md in a sandbox, and expects what it shows.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { guardedFolder } from '../support/daemons.js';
import { hostlessLabs } from '../support/hostless.js';
import { guestImage, launch, root } from '../support/lab.js';

const newLab = hostlessLabs();

/** Without what differs between machines and runs: paths, ids, sizes of files, times, order, and KVM. */
const comparable = (text) =>
  text
    .split('\n')
    .filter((line) => line.trim() && !line.includes('no KVM'))
    .map((line) =>
      line
        .replace(
          /\/(var\/)?tmp\/\S+|[0-9a-f]{16}|[\d.]+ s\b|[\d.]+ [KM]iB(?= of| ?\(|\)|$| {2,}restart)|^ \d+ |-{4,}/g,
          '…',
        )
        .replace(/\s+/g, ' '),
    )
    .sort();

test('the tutorial works, and its output is real', async () => {
  const [lab, { dir, release }] = [newLab(), guardedFolder()];
  fs.copyFileSync(guestImage, join(lab.dir, 'tiny.qcow2'));
  fs.mkdirSync(join(lab.dir, 'bin'));
  fs.symlinkSync(join(root, 'dist/qq2.cjs'), join(lab.dir, 'bin/qq2'));

  const [script, shown] = [[], []];
  const page = fs.readFileSync(join(root, 'docs/tutorial.md'), 'utf8');
  for (const [, language, block] of page.matchAll(/```(yaml|console)\n(.*?)```/gs)) {
    if (language === 'yaml') script.push(`cat >fleet.yaml <<'END'\n${block}END`);
    for (const [, command, output] of language === 'console'
      ? block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)
      : []) {
      script.push(command, 'echo @@');
      shown.push([command, comparable(output)]);
    }
  }

  const env = { ...lab.env, PATH: `${lab.dir}/bin:${lab.env.PATH}`, QQ2_SANDBOX: dir, QQ2_SANDBOX_KVM: '0' };
  const running = launch('bash', ['-ec', `exec 2>&1\n${script.join('\n')}`], { cwd: lab.dir, env }).done;
  const outputs = (await running.finally(release)).stdout.split('@@\n');
  expect(shown.length).toBeGreaterThan(10);
  expect(
    shown.map(([command], at) => [command, outputs[at + 1] !== undefined && comparable(outputs[at])]),
  ).toEqual(shown);
});
