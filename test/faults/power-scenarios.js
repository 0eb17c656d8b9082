// The changes during which a host loses power. They see the host through `sh` and `virsh` alone.
import { join } from 'node:path';
import { across } from '../support/hosts.js';
import { newLab, qemuImg } from '../support/lab.js';

const MiB = 2 ** 20;
const seeded = { disks: { logs: '2MiB' }, cloudInit: { userData: 'user-data.yaml' } };

/** A raw image that is this byte from start to end, or with `size` only in its first MiB. */
const image = (lab, byte, size = MiB) => lab.write(`${byte}.raw`, Buffer.alloc(size).fill(byte, 0, MiB));

const fileOf = (host, lab, name) => join(host.poolDir, lab.name, `${lab.name}-${name}`);
const fill = (host, lab, name, byte) =>
  host.sh(`qemu-io -c 'write -P ${byte} 0 1M' ${fileOf(host, lab, name)}`);

/** Each of these disks is sound and begins with a MiB of its byte, and each seed names its clone. */
function expectContents(host, lab, contents) {
  const checks = Object.entries(contents).map(([name, byte]) => {
    const file = fileOf(host, lab, name);
    const check = name.endsWith('.iso')
      ? `grep -q '"local-hostname": "${name.split('.')[0]}"' ${file}`
      : `qemu-img check -q ${file} && qemu-io -r -c 'read -q -P ${byte} 0 1M' ${file}`;
    return `{ ${check}; } >/dev/null 2>&1 || echo ${name}`;
  });
  expect(host.sh(checks.join('\n'))).toBe('');
  const strays = host.sh(`ls ${join(host.poolDir, lab.name)}`).split('\n');
  const expected = Object.keys(contents).map((name) => `${lab.name}-${name}`);
  expect(
    strays.filter((name) => !expected.includes(name) && !/^qq2-base.*(qcow2|v1|kept)$/.test(name)),
  ).toEqual([]);
}

/** The files of seeded clones from 1 to `count`. */
const clones = (count, system, data) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => `vm-${index + 1}`).flatMap((name) => [
      [`${name}.vda.qcow2`, system],
      [`${name}.data-logs.qcow2`, data],
      [`${name}.seed.iso`, undefined],
    ]),
  );

export function labOn(host) {
  const lab = newLab(host);
  lab.write('user-data.yaml', '#cloud-config\n');
  return lab;
}

/**
 * Each sets a fleet up, and returns the `args` of the run to break, which goes through `proxy`, and what must
 * `recover` it afterwards. `other` is a host that keeps its power.
 */
export const powerScenarios = {
  // Enough clones that some disks are written as copies, a base that is fuller than its size,
  // and one that the host converts.
  async create(lab, { host, proxy }) {
    qemuImg('convert', '-c', '-O', 'qcow2', image(lab, 3), join(lab.dir, 'compressed.qcow2'));
    lab.declare({
      vm: { image: image(lab, 1, 4 * MiB), count: 8, ...seeded },
      full: { image: image(lab, 2) },
      compressed: { image: 'compressed.qcow2' },
    });
    return {
      args: ['-c', proxy.uri, 'apply', '--yes'],
      async recover() {
        await lab.converge();
        expectContents(host, lab, { ...clones(8, 1, 0), 'full-1.vda.qcow2': 2, 'compressed-1.vda.qcow2': 3 });
      },
    };
  },

  async replace(lab, { host, proxy }) {
    lab.declare({ vm: { image: image(lab, 1, 4 * MiB), ...seeded } });
    await lab.ok('apply', '--yes');
    fill(host, lab, 'vm-1.vda.qcow2', 100);
    fill(host, lab, 'vm-1.data-logs.qcow2', 101);
    lab.declare({ vm: { image: image(lab, 2, 4 * MiB), ...seeded } });
    return {
      args: ['-c', proxy.uri, 'apply', '--yes', '--replace', 'vm'],
      async recover() {
        await lab.converge();
        if ((await lab.planned()).includes('outdated vm:1')) {
          expectContents(host, lab, clones(1, 100, 101));
          await lab.converge('--replace', 'vm');
        }
        expectContents(host, lab, clones(1, 2, 101));
      },
    };
  },

  async commit(lab, { host, proxy }) {
    lab.declare({ vm: { image: image(lab, 1, 4 * MiB) } });
    await lab.ok('image', 'prepare', 'vm');
    host.virsh('destroy', lab.domain('vm', 0));
    fill(host, lab, 'vm-0.vda.qcow2', 42);
    return {
      args: ['-c', proxy.uri, 'image', 'commit', 'vm'],
      async recover() {
        if ('vm-0' in lab.states()) await lab.ok('image', 'commit', 'vm');
        await lab.converge();
        expectContents(host, lab, { 'vm-1.vda.qcow2': 42 });
      },
    };
  },

  'move here': (lab, { host, other, proxy }) => move(lab, other, host, { to: proxy.uri }),
  'move away': (lab, { host, other, proxy }) => move(lab, host, other, { from: proxy.uri }),
};

async function move(lab, from, to, proxied) {
  across(lab, { from, to });
  const templates = { vm: { image: image(lab, 1, 4 * MiB), ...seeded } };
  const declare = (drained, uris = {}) => {
    const entry = (name) => ({ drain: name === drained, ...(uris[name] && { connection: uris[name] }) });
    lab.spread(templates, { from: entry('from'), to: entry('to') });
  };
  declare('to');
  await lab.ok('apply', '--yes');
  fill(from, lab, 'vm-1.data-logs.qcow2', 101);
  // So full that it cannot be resized to its own size.
  from.sh(`qemu-io -c 'write -P 3 1M 1M' ${fileOf(from, lab, 'vm-1.data-logs.qcow2')}`);
  fill(from, lab, 'vm-1.vda.qcow2', 100);
  declare('from', proxied);
  return {
    args: ['apply', '--yes'],
    async recover() {
      declare('from');
      await lab.converge();
      expect([lab.clonesOn(from), lab.clonesOn(to)]).toEqual([[], ['vm-1']]);
      expectContents(to, lab, clones(1, 100, 101));
    },
  };
}

/** Runs the change until the daemon has answered its `at`-th write, or to its end. Returns the writes. */
export async function runUpTo(lab, proxy, args, at) {
  const record = proxy.arm({ at, when: 'after' });
  const { code, stderr } = await lab.qq2(...args);
  await record.over();
  if (!record.struck) expect([code, stderr]).toEqual([0, expect.any(String)]);
  return record.writes;
}
