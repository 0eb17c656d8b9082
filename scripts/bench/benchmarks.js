// A benchmark's `measure` is one round: it begins with no clones and returns figures by name.
// Its `rows` turns their medians into lines of the table.
import { randomBytes } from 'node:crypto';
import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, run, SetupError } from '../setup/run.js';
import { pool } from './pool.js';
import { registry } from './registry.js';
import { timed } from './rig.js';
import { asFast, asLong, memory } from './rows.js';
import { watch } from './watch.js';

function apply(rig, web) {
  rig.declare(web);
  return timed(() => rig.qq2('apply', '--yes'));
}

/** Times each way in turn from the same start, and checks that each leaves these numbers of clones. */
async function eachWay(rig, ways, { from = () => {}, clones, running }) {
  const figures = {};
  for (const [name, way] of Object.entries(ways)) {
    await rig.clear();
    from();
    figures[name] = await way();
    rig.expect(clones, running);
  }
  return figures;
}

const create = {
  measure(rig) {
    const count = rig.scaled(100);
    const copies = rig.copies(count);
    const script = (makeVolume) => copies.flatMap((copy) => [makeVolume(copy), `define ${copy.name}.xml`]);
    const fromXml = script(({ volume }) => `vol-create ${rig.pool} ${volume}.xml`);
    // What people type. It makes the old qcow2 format, and cannot ask for the one that clones have.
    const fromFlags = script(
      ({ volume, capacity, base }) =>
        `vol-create-as ${rig.pool} ${volume} ${capacity} --format qcow2 --backing-vol ${base} --backing-vol-format qcow2`,
    );
    const ways = {
      qq2: () => apply(rig, { count }),
      createAs: () => timed(() => rig.perStep(fromFlags)),
      perStep: () => timed(() => rig.perStep(fromXml)),
      oneVirsh: () => timed(() => rig.oneVirsh(fromXml)),
      raw: () => rig.raw.create(copies),
    };
    return eachWay(rig, ways, { clones: count });
  },
  rows({ qq2, createAs, perStep, oneVirsh, raw }, scaled) {
    const work = `create ${scaled(100)}`;
    return [
      asFast(work, qq2, 'a loop of vol-create-as and define', createAs, 5),
      asFast(work, qq2, 'a virsh per step', perStep, 6),
      asFast(work, qq2, 'one virsh reading a script', oneVirsh, 2.4),
      asLong(work, qq2, 'raw calls', raw),
    ];
  },
};

const thousand = {
  async measure(rig) {
    const [few, count] = [rig.scaled(100), rig.scaled(1000)];
    const { hundred } = await eachWay(rig, { hundred: () => apply(rig, { count: few }) }, { clones: few });
    const copies = rig.copies(count);
    const { raw } = await eachWay(rig, { raw: () => rig.raw.create(copies) }, { clones: count });
    await rig.clear();
    rig.declare({ count });
    const created = rig.watched('apply', '--yes');
    rig.expect(count);
    return {
      hundred,
      raw,
      created: created.seconds,
      createMemory: created.memory,
      plan: timed(() => rig.qq2('plan', '--detailed-exitcode')),
      list: timed(() => rig.virsh('list', '--all')),
      read: await rig.raw.read(),
      planMemory: rig.watched('plan').memory,
    };
  },
  rows({ hundred, raw, created, createMemory, plan, list, read, planMemory }, scaled) {
    const [creating, planning] = [`create ${scaled(1000)}`, `empty plan of ${scaled(1000)}`];
    return [
      asLong(creating, created, `create ${scaled(100)}`, hundred, 13),
      asLong(creating, created, 'raw calls', raw),
      memory(creating, created, createMemory),
      asLong(planning, plan, 'virsh list --all', list, 3),
      asLong(planning, plan, "raw calls for the domains' XML", read),
      memory(planning, plan, planMemory),
    ];
  },
};

const namesOf = (count) => Array.from({ length: count }, (_, index) => `bench-web-${index + 1}`);

const remove = {
  measure(rig) {
    const count = rig.scaled(100);
    const ways = {
      qq2: () => apply(rig, { count: 0 }),
      loop: () =>
        timed(() => rig.perStep(namesOf(count).map((name) => `undefine --remove-all-storage ${name}`))),
      raw: () => rig.clear(),
    };
    return eachWay(rig, ways, { from: () => apply(rig, { count }), clones: 0 });
  },
  rows: ({ qq2, loop, raw }, scaled) => [
    asFast(`remove ${scaled(100)}`, qq2, 'a loop of undefine --remove-all-storage', loop, 8),
    asLong(`remove ${scaled(100)}`, qq2, 'raw calls', raw),
  ],
};

const start = {
  measure(rig) {
    const count = rig.scaled(20);
    const ways = {
      qq2: () => apply(rig, { count, state: 'running' }),
      loop: () => timed(() => rig.perStep(namesOf(count).map((name) => `start ${name}`))),
      raw: () => rig.raw.start(namesOf(count)),
    };
    return eachWay(rig, ways, { from: () => apply(rig, { count }), clones: count, running: count });
  },
  rows: ({ qq2, loop, raw }, scaled) => [
    asFast(`start ${scaled(20)}`, qq2, 'virsh start, one by one', loop, 1.4),
    asLong(`start ${scaled(20)}`, qq2, 'raw calls', raw),
  ],
};

const agent = `while :; do read -r line || { sleep 0.1; continue; }; case $line in
  *guest-sync*) echo '{"return":'$(echo "$line" | tr -cd 0-9)'}';;
  *) echo '{"return":[]}';;
  esac; done <>$(ls /dev/vport*) >&0`;

const ready = {
  measure(rig) {
    const guest = { image: join(checkout, '.cache/guest.qcow2'), networks: [] };
    const become = (state) => apply(rig, { ...guest, state, ready: { on: 'agent' } });
    const answer = (command, expected) => {
      for (let tries = 0; tries < 30; tries++) if (expected.test(rig.type('web', `\n${command}\n`))) return;
      throw new SetupError(`the guest did not answer "${command}" with ${expected}`);
    };
    // A sandbox shows no addresses and the small guest has no agent, so it gets one that says yes to everything.
    apply(rig, { ...guest, state: 'running' });
    const line = '::once:/bin/sh /etc/agent';
    const install = `echo ${btoa(agent)} | base64 -d >/etc/agent; echo '${line}' >>/etc/inittab`;
    answer(`grep -q agent /etc/inittab || { ${install}; }; grep -c agent /etc/inittab`, /^1\r$/m);
    become('off');
    const cold = become('running');
    become('saved');
    const saved = become('running');
    answer('cat /var/lib/qq2/boots', /^2\r$/m);
    return { cold, saved };
  },
  rows: ({ cold, saved }) => [asFast('the small guest, from saved to ready', saved, 'a cold boot', cold)],
};

const upload = {
  measure(rig) {
    const { files, pool, virsh } = rig;
    const [raw, qcow2] = ['raw', 'qcow2'].map((format) => join(files, `large.${format}`));
    // Not zeroes, which could be skipped.
    const mebibyte = randomBytes(2 ** 20);
    for (let written = 0; written < rig.scaled(1024); written++) appendFileSync(raw, mebibyte);
    run('qemu-img', ['convert', '-O', 'qcow2', raw, qcow2]);
    run('sync', []);

    virsh('vol-create-as', pool, 'plain', '0');
    const path = virsh('vol-path', '--pool', pool, 'plain');
    const plain = timed(() => [virsh('vol-upload', '--pool', pool, 'plain', qcow2), run('sync', [path])]);
    virsh('vol-delete', '--pool', pool, 'plain');
    const figures = { plain, memory: 0 };
    for (const [format, image] of Object.entries({ qcow2, raw })) {
      apply(rig, { count: 0 });
      run('sync', []);
      rig.declare({ image });
      const { seconds, memory } = rig.watched('apply', '--yes');
      rig.expect(1);
      Object.assign(figures, { [format]: seconds, memory: Math.max(memory, figures.memory) });
    }
    for (const image of [raw, qcow2]) rmSync(image);
    return figures;
  },
  rows: (figures, scaled) => [
    ...['qcow2', 'raw'].map((format) => {
      const work = `first apply of a ${format} image of ${scaled(1024)} MiB`;
      return asLong(work, figures[format], 'virsh vol-upload and sync', figures.plain, 1.5);
    }),
    memory(`upload ${scaled(1024)} MiB`, figures.qcow2, figures.memory),
  ],
};

const offline = {
  measure(rig) {
    const plan = (count) => {
      rig.declare({ count });
      return timed(() => rig.qq2('plan', '--offline'));
    };
    return { few: plan(rig.scaled(1000)), many: plan(rig.scaled(10_000)) };
  },
  rows: ({ few, many }, scaled) => [
    asLong(`plan --offline of ${scaled(10_000)}`, many, `that of ${scaled(1000)}`, few, 12),
  ],
};

export const benchmarks = { create, thousand, remove, start, ready, upload, registry, offline, watch, pool };
