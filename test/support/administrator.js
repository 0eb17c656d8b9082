// What an administrator does to a host's files and guests, behind qq2's back.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { define, inspect } from './domains.js';
import { launch, root } from './lab.js';

const sh = (script, ...args) => execFileSync('sh', ['-ec', script, 'sh', ...args], { stdio: 'pipe' });

export function administratorOf(daemon) {
  const admin = {
    /** By target device: the files in a domain's definition. */
    disksOf(name) {
      const at = inspect(daemon, name, '--inactive');
      const files = at('devices/disk/source/@file');
      return Object.fromEntries(
        at('devices/disk/target/@dev').map((target, index) => [target, files[index]]),
      );
    },
    /** Copies a file, or with a trailing `/.` a folder's files. `cp -a` keeps their times. */
    copy(from, to, flags = '-a') {
      fs.mkdirSync(from.endsWith('/.') ? to : dirname(to), { recursive: true });
      sh('cp "$1" "$2" "$3"', flags, from, to);
      daemon.own(from.endsWith('/.') ? to : dirname(to));
      return to;
    },
    /** Packs a folder with tar, which keeps whole seconds, and unpacks it over the emptied folder. */
    restoreFromTar(folder) {
      sh(
        'tar -cf "$1.tar" -C "$1" .; find "$1" -mindepth 1 -delete; tar -xf "$1.tar" -C "$1"; rm "$1.tar"',
        folder,
      );
    },
    touch: (path) => void sh('touch "$1"', path),
    /** Replaces text in a domain's definition. */
    edit: (name, from, to) => {
      const xml = daemon.virsh('dumpxml', '--inactive', name);
      // The tag is qq2's, so only the devices are edited.
      const at = xml.indexOf('<os');
      define(daemon, xml.slice(0, at) + xml.slice(at).replaceAll(from, to));
    },
    /** Runs `work` on a guest that is started for it, and powered off after it. */
    whileRunning(name, work) {
      const wasActive = /running|paused/.test(daemon.virsh('domstate', name));
      if (!wasActive) daemon.virsh('start', name);
      try {
        return work();
      } finally {
        if (!wasActive) daemon.virsh('destroy', name);
      }
    },
    /** Moves a disk of a guest onto a new file, as a block job does. */
    pivot(name, target, path, ...flags) {
      const job = ['--transient-job', '--format', 'qcow2', '--wait', '--pivot', ...flags];
      admin.whileRunning(name, () => daemon.virsh('blockcopy', name, target, path, ...job));
      return path;
    },
    /** Puts an external snapshot on one disk, and returns its file. */
    snapshot(name, target, snapshot, ...flags) {
      const others = Object.keys(admin.disksOf(name)).filter((one) => one !== target);
      const specs = others.flatMap((one) => ['--diskspec', `${one},snapshot=no`]);
      daemon.virsh('snapshot-create-as', name, snapshot, '--disk-only', ...specs, ...flags);
      return admin.disksOf(name)[target];
    },
    pull: (name, target) =>
      void admin.whileRunning(name, () => daemon.virsh('blockpull', name, target, '--wait')),
  };
  return admin;
}

/** Runs, as it is typed and with -y, the command in a message that has this text in it. */
export async function followAdvice(lab, message, containing) {
  const typed = [...message.matchAll(/`(qq2(?:clone)?) ([^`]+)`/g)].find(([whole]) =>
    whole.includes(containing),
  );
  if (!typed) throw new Error(`No command with ${containing} in: ${message}`);
  const script = `"$0" '${join(root, `dist/${typed[1]}.cjs`)}' ${typed[2]} -y`;
  const result = await launch('/bin/sh', ['-c', script, process.execPath], { cwd: lab.dir, env: lab.env })
    .done;
  expect(result).toMatchObject({ code: 0 });
  return result;
}

export const orphansIn = ({ notices }) =>
  notices.flatMap(({ kind, path }) => (kind === 'orphan' ? path : [])).sort();
