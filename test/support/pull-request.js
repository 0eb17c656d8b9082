// A fleet in a repository, and what `plan --fail-on-loss` makes of a change to it.
import { gitIn } from './git.js';
import { describedPlan } from './plan-schema.js';

export const rolling = { rollout: { strategy: 'rolling' } };

export const machineXml = (path, more = '') =>
  `<domain type='qemu'><name>m</name><memory unit='MiB'>32</memory><vcpu>1</vcpu><devices>
    <disk type='file'><driver type='qcow2'/><source file='${path}'/><target dev='vda'/></disk>${more}
  </devices></domain>`;

/** Declares the templates, writes the files, and commits everything. */
export function committed(lab, templates, files = {}, top = {}) {
  const git = gitIn(lab.dir);
  git('init');
  lab.declare(templates, top);
  for (const [name, content] of Object.entries(files)) lab.write(name, content);
  git.commit('.');
  return git;
}

/** `safe`, `possible`, or the changes that lose data, such as `replace web:1`. The exit code must agree. */
export async function verdict(lab, args = ['--against', 'HEAD'], options = {}) {
  const { code, stdout, stderr } = await lab.start(
    'qq2',
    ['plan', '--json', '--fail-on-loss', ...args],
    options,
  ).done;
  if (code !== 0 && code !== 20) throw new Error(`plan exited with ${code}: ${stderr}`);
  const { changes, notices } = describedPlan(stdout);
  const losses = changes
    .filter(({ loss }) => loss)
    .map((one) => `${one.action} ${one.template}:${one.number}`);
  const result = losses.join(', ') || (notices.find(({ loss }) => loss)?.loss ?? 'safe');
  expect([code, stderr.includes('--fail-on-loss: ')]).toEqual(result === 'safe' ? [0, false] : [20, true]);
  return result;
}
