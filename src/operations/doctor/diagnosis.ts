// What `qq2 doctor` finds on one host. What would stop an apply is taken from the plan, not judged again.
import { posix } from 'node:path';
import { type Checkup, fault, type Finding, type Folder, ok, type Owner } from '../../model/checkup.js';
import { groupBy } from '../../model/collections.js';
import { Exit } from '../../model/errors.js';
import { settingsOf } from '../../model/fleet.js';
import { exitCodeOf } from '../../model/plan.js';
import { isActive } from '../../model/power.js';
import { command, openFolders } from '../../model/shell.js';
import { filesOf } from '../../model/state.js';
import type { Task } from '../../model/steps.js';
import { listOf } from '../../model/text.js';
import { formatBytes } from '../../model/units.js';
import type { ExecutablePlan } from '../../plan/assemble.js';
import { wantedHardware } from '../../plan/clones/hardware.js';
import type { HostFacts } from '../../plan/facts.js';
import { spaceShortage } from '../../plan/hosts/capacity.js';
import { cloneKey, type Explanation, hasStep, type PlannedProblem } from '../../plan/parts.js';
import { isRefusal, type Refusal } from '../../plan/refusal.js';
import { unusableNetwork } from '../../plan/resources/needs.js';
import { storagePool, type UsablePool } from '../../plan/storage/pools.js';
import { sourceOf } from '../../plan/storage/sources.js';
import { privacyOfDisplays, privacyOfFiles } from './privacy.js';

const unknown = (check: string, message: string, fix: string): Finding => ({
  check,
  level: 'unknown',
  message,
  fix,
});

const seePlan = '`qq2 plan` shows what it holds up';

export function problemFindings(problems: readonly PlannedProblem[]): Finding[] {
  return [...groupBy(problems, ({ message }) => message).values()].map((same) => {
    const { cause, fix = seePlan } = same[0].why;
    const who = same.flatMap((one) => (one.template === undefined ? [] : cloneKey(one)));
    return fault(
      'plan',
      who.length > 0 ? `${listOf(who, 'and', 3)}: ${cause}` : cause,
      fix,
      exitCodeOf(same),
    );
  });
}

function access({ access: rights }: Checkup): Finding {
  if (rights === 'read-write') return ok('access', rights);
  return rights === 'read-only'
    ? fault(
        'access',
        'read-only, which is enough for plan and status',
        'use the read-write socket; joining the group libvirt usually opens it',
        Exit.libvirt,
      )
    : unknown(
        'access',
        'an access rule of the host denies some calls',
        'ask its administrator what you may do',
      );
}

function space(facts: HostFacts, { name, path }: UsablePool, tasks: readonly Task[]): Finding {
  const pool = facts.state.pools.find((one) => one.name === name);
  if (!pool)
    return unknown(
      'pool',
      `${path} has no pool yet, so its space is unknown`,
      'apply makes one when a clone needs it',
    );
  const message = `${name} (${path}) has ${formatBytes(pool.available)} free of ${formatBytes(pool.capacity)}`;
  const fix = 'free some space there, or set `storage` to another place';
  const needed = spaceShortage(facts, pool, tasks);
  if (needed) return fault('pool', needed, fix);
  return pool.available < pool.capacity / 10 ? fault('pool', message, fix) : ok('pool', message);
}

/** An ACL or a further group can let QEMU in only as far as the group's bits do. */
function shutsOut({ mode, uid }: Folder, qemu: Owner): boolean {
  return (mode & (uid === qemu.uid ? 0o100 : 0o011)) === 0;
}

function reach(
  { state }: HostFacts,
  { path }: UsablePool,
  { qemuUser, folders }: Checkup,
  starts: boolean,
): Finding {
  const check = 'pool access';
  if (state.session || qemuUser?.uid === 0) return ok(check, "QEMU runs as the daemon's own user");
  const closed = folders.find(
    (one) => qemuUser && `${path}/`.startsWith(`${one.path}/`) && shutsOut(one, qemuUser),
  );
  if (closed) {
    const message = `QEMU (user ${qemuUser?.uid}) cannot enter ${closed.path}, whose mode is ${closed.mode.toString(8)}`;
    return fault(
      check,
      message,
      `run ${command('sudo', 'chmod', 'o+x', closed.path)} on the host, or set \`storage\` to another place`,
      starts ? Exit.libvirt : undefined,
    );
  }
  const witness = state.domains.find(
    (one) =>
      isActive(one.power) &&
      one.inEffect &&
      filesOf({ machine: one.inEffect }).some((file) => posix.dirname(file) === path),
  );
  return witness
    ? ok(check, `QEMU runs ${witness.name} from ${path}`)
    : unknown(
        check,
        `no guest runs from ${path}, and libvirt does not show the folders above it`,
        `if a start fails because QEMU's user cannot reach its files, ${openFolders([path])}`,
      );
}

/** The networks and bridges that clones may be given on this host. */
function networks(facts: HostFacts, judge: (check: string, why: Refusal) => Finding): Finding[] {
  const { fleet, host } = facts;
  const nics = fleet.templates
    .filter(({ hosts }) => !host.drain && (hosts?.includes(host.name) ?? true))
    .flatMap((template) =>
      [...settingsOf(template)].flatMap(
        (one) => wantedHardware(facts, sourceOf(facts, template), one).networks ?? [],
      ),
    );
  return [...groupBy(nics, ({ type, source }) => `${type} ${source}`).values()].map((same) => {
    const [{ type, source }] = same;
    const why = unusableNetwork(facts, same);
    if (why) return judge('network', why);
    if (type === 'network') {
      const active = facts.state.networks.some((one) => one.name === source && one.active);
      return ok(
        'network',
        active ? `${source} is active` : `${source} is started by apply when a clone needs it`,
      );
    }
    if (type === 'user') return ok('network', 'user networking needs nothing of the host');
    return type === 'bridge' && facts.state.bridges?.includes(source)
      ? ok('network', `bridge ${source} exists`)
      : unknown('network', `the host does not list ${type} ${source}`, 'look for it there with `ip link`');
  });
}

function feature(
  check: string,
  offered: boolean | undefined,
  what: string,
  packages: string,
  wanted: boolean,
): Finding {
  if (offered) return ok(check, `the host has ${what}`);
  const fix = `install ${packages} on the host`;
  return offered === undefined
    ? unknown(check, `the host does not tell whether it has ${what}`, `if a clone lacks it, ${fix}`)
    : fault(check, `the host lacks ${what}`, fix, wanted ? Exit.libvirt : undefined);
}

const hardwareSetBy = ({ steps }: Task) =>
  steps.flatMap((step) =>
    'recipe' in step ? step.recipe.hardware : step.op === 'update' ? step.update.hardware : [],
  );

export function diagnose(facts: HostFacts, checkup: Checkup, plan: ExecutablePlan): Finding[] {
  const tasks = plan.changes.filter(({ host }) => host === facts.host.name);
  const problems = plan.problems.filter(({ host }) => host === facts.host.name);
  const told = new Set<Explanation>();
  const judge = (check: string, why: Refusal): Finding => {
    told.add(why);
    const exitCode = exitCodeOf(problems.filter((one) => one.why === why));
    return fault(check, why.cause, why.fix ?? seePlan, exitCode || undefined);
  };
  const hardware = tasks.flatMap(hardwareSetBy);
  const starts = tasks.some((one) => hasStep(one, 'start'));
  const storage = storagePool(facts);
  return [
    ok('libvirt', checkup.libvirt),
    checkup.qemu
      ? ok('qemu', checkup.qemu)
      : fault(
          'qemu',
          'libvirt finds no QEMU',
          'install qemu-system-x86 on the host',
          hardware.length > 0 ? Exit.libvirt : undefined,
        ),
    facts.state.kvm
      ? ok('kvm', 'new guests run under KVM')
      : fault(
          'kvm',
          'not offered, so new guests run under emulation, which is much slower',
          "turn on virtualization in the host's firmware, and let QEMU's user open /dev/kvm",
        ),
    access(checkup),
    ...(isRefusal(storage)
      ? [judge('pool', storage)]
      : [space(facts, storage, tasks), reach(facts, storage, checkup, starts)]),
    privacyOfFiles(facts),
    ...privacyOfDisplays(facts),
    ...networks(facts, judge),
    feature(
      'uefi',
      checkup.uefi,
      'firmware for `firmware: uefi`',
      'ovmf (edk2-ovmf)',
      hardware.some(({ firmware }) => firmware === 'uefi'),
    ),
    feature(
      'swtpm',
      checkup.tpm,
      'swtpm for `tpm: true`',
      'swtpm and swtpm-tools',
      hardware.some(({ tpm }) => tpm),
    ),
    ...problemFindings(problems.filter(({ why }) => !told.has(why))),
  ];
}
