import type { Command } from 'commander';
import { defaultSandboxDir, sandboxDown, sandboxUp } from '../../sandbox/sandbox.js';
import { action, type Globals } from '../options.js';
import { print, printJson, tell } from '../terminal.js';

interface Options extends Globals {
  readonly dir?: string;
}

async function up({ dir, json, quiet }: Options): Promise<void> {
  const sandbox = await sandboxUp(dir ?? defaultSandboxDir());
  if (json) return printJson({ version: 1, ...sandbox });
  print(sandbox.uri);
  if (quiet) return;
  tell(
    `The sandbox in ${sandbox.dir} ${sandbox.started ? 'is up' : 'was up already'}. To use it with qq2 and virsh:`,
  );
  tell(`  export LIBVIRT_DEFAULT_URI='${sandbox.uri.replaceAll("'", '%27')}'`);
}

async function down({ dir = defaultSandboxDir(), json, quiet }: Options): Promise<void> {
  const { removed } = await sandboxDown(dir);
  if (json) printJson({ version: 1, dir, removed });
  else if (!quiet)
    tell(
      removed
        ? `The sandbox in ${dir} is gone, with its guests and disks.`
        : `There is no sandbox in ${dir}.`,
    );
}

export function addSandbox(program: Command): void {
  const sandbox = program.command('sandbox').description('run a private libvirtd to try things in');
  const dir = [
    '--dir <folder>',
    "the sandbox's folder (default: $QQ2_SANDBOX, or /var/tmp/qq2-UID)",
  ] as const;
  sandbox
    .command('up')
    .description('start it, and print its URI')
    .option(...dir)
    .action(action(up));
  sandbox
    .command('down')
    .description('end it, and delete its guests and disks')
    .option(...dir)
    .action(action(down));
}
