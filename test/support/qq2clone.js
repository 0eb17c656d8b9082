// A lab for the qq2clone program. Its clones all belong to one fleet, so a daemon serves one test at a time.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { define, diskXml, domainXml, makeDisk } from './domains.js';
import { newLab, root } from './lab.js';
import { onTerminal } from './pty.js';

export const spice = "<graphics type='spice' autoport='yes'><listen type='socket'/></graphics>";

export function newCloneLab(daemon) {
  const lab = newLab(daemon);
  const bin = join(lab.dir, 'bin');
  const templates = join(lab.dir, 'storage-qq2clone/templates');
  lab.write('.config/qq2/qq2clone.json', JSON.stringify({ version: 1, options: { STORAGE: lab.storage } }));
  // Only what is put here can be found, so that no viewer or editor of the machine is ever run.
  fs.mkdirSync(bin);
  for (const name of ['bash', 'sed', 'sleep']) fs.symlinkSync(`/bin/${name}`, join(bin, name));
  Object.assign(lab.env, { PATH: bin, TMPDIR: lab.dir });

  const run = (args, options) =>
    lab.start('qq2clone', typeof args === 'string' ? args.split(' ') : args, options).done;
  return {
    ...lab,
    run,
    templateFile: (name) => join(templates, `${name}.xml`),
    /** Runs qq2clone, and expects this exit code and no stack trace. */
    async exits(code, args, options) {
      const result = await run(args, options);
      expect({ args, ...result }).toMatchObject({
        args,
        code,
        stderr: expect.not.stringMatching(/^\s+at /m),
      });
      return result;
    },
    onTerminal: (args, env = {}) =>
      onTerminal([process.execPath, join(root, 'dist/qq2clone.cjs'), ...args.split(' ')], {
        cwd: lab.dir,
        env: { ...lab.env, PATH: `${bin}:/usr/bin:/bin`, ...env },
      }),
    /** A stand-in for a program. `calls()` returns, and forgets, the command lines that such were run with. */
    install(name, body = '') {
      const script = `#!/bin/sh\necho "${name} $*" >>'${join(lab.dir, 'calls')}'\n${body}\n`;
      fs.chmodSync(lab.write(`bin/${name}`, script), 0o755);
    },
    calls() {
      const file = join(lab.dir, 'calls');
      const lines = fs.existsSync(file) ? fs.readFileSync(file, 'utf8').trim().split('\n') : [];
      fs.rmSync(file, { force: true });
      return lines;
    },
    /** Defines a domain whose one disk, which is returned, is in no pool and begins with the byte 1. */
    source(name, devices = '') {
      const disk = makeDisk(daemon, join(daemon.poolDir, `${lab.name}-sources`, `${name}.qcow2`), {
        byte: 1,
      });
      define(daemon, domainXml(name, diskXml(disk) + devices));
      return disk;
    },
    /** As virsh sees a template's clones: `'1:running 2:off'`. */
    states(template) {
      const rows = daemon
        .virsh('list', '--all', '--managed-save')
        .matchAll(/^\s*\S+\s+(\S+)-(\d+)\s+(.+?)\s*$/gm);
      return [...rows]
        .filter(([, name]) => name === template)
        .sort((a, b) => a[2] - b[2])
        .map(([, , number, state]) => `${number}:${state.replace('shut off', 'off')}`)
        .join(' ');
    },
    disk: (clone) => join(lab.storage, `${clone}.vda.qcow2`),
  };
}
