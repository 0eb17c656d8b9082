import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { addCompletion } from '../cli/commands/completion.js';
import { duration } from '../cli/options.js';
import { adviseWith, printable } from '../cli/terminal.js';
import { whereFlags } from '../model/shell.js';
import { addAbout } from './about.js';
import { addCheck } from './check.js';
import { addClone } from './clone.js';
import { loadConfig, optionNames } from './config.js';
import { addConfigure } from './configure.js';
import type { Flags } from './context.js';
import { addDeleteTemplate } from './delete-template.js';
import { addEdit } from './edit.js';
import { addExec } from './exec.js';
import { addImportTemplate } from './import-template.js';
import { addList } from './list.js';
import { addModifyTemplate } from './modify-template.js';
import { addPower } from './power.js';
import { addRemove } from './remove.js';
import { templateNames } from './templates.js';

/** Flags that contradict each other set one value, so that the rightmost wins. */
const rivals = [
  ['-f, --no-spice', 'open no display', 'display', false],
  ['-g, --use-spice', "open a new clone's SPICE display", 'display', true],
  ['-n, --no-run', 'leave a new clone off', 'start', false],
  ['-r, --run', 'start a new clone', 'start', true],
  ['-S, --spicy', 'open displays with spicy', 'viewer', 'spicy'],
  ['-V, --virt-viewer', 'open displays with virt-viewer', 'viewer', 'virt-viewer'],
  ['-q, --quiet', 'print only results, warnings and errors, and ask nothing', 'output', 'quiet'],
  ['-Q, --quieter', 'print nothing, unless the command lists, checks, executes or edits', 'output', 'silent'],
  ['-v, --verbose', 'print everything', 'output', 'verbose'],
] as const satisfies readonly (readonly [string, string, keyof Flags, unknown])[];

const epilogue = `
A template is named after -t for commands on clones, and as an argument for commands on templates.

A set is a comma-separated list of numbers (3), ranges (1-10) and states (all, crashed, idle, in-shutdown,
off, paused, pmsuspended, running, saved). A ^ before any of them leaves those clones out: all,^running.`;

/** Whether the command is one that -Q would make useless. */
function mustSpeak(command: Command): boolean {
  const name = command.name();
  const always = ['list', 'list-templates', 'info', 'edit', 'exec', 'check'];
  return always.includes(name) || (name === 'modify-template' && command.args[1] === 'edit');
}

function mute(muted: boolean): void {
  for (const stream of [process.stdout, process.stderr]) {
    if (muted) stream.write = () => true;
    else Reflect.deleteProperty(stream, 'write');
  }
}

/** All that follows the set of `exec` is its command, so the flags in that must not be read as ours. */
export function shieldExec(program: Command, words: readonly string[]): string[] {
  const valued = program.options.filter(({ required }) => required);
  const letters = valued.map(({ short = '' }) => short.slice(1)).join('');
  const endsInValued = new RegExp(`^-[^-${letters}]*[${letters}]$`);
  const takesValue = (word: string): boolean =>
    endsInValued.test(word) || valued.some(({ long }) => word === long);
  const operands: number[] = [];
  for (let at = 0; at < words.length && operands.length < 3; at++) {
    const word = words[at] ?? '';
    if (word === '--') return [...words];
    if (!word.startsWith('-')) operands.push(at);
    else if (takesValue(word)) at++;
  }
  const [name = -1, , first] = operands;
  if (words[name] !== 'exec' || first === undefined) return [...words];
  const end = ['-Q', '--quieter'].includes(words.at(-1) ?? '') ? -1 : undefined;
  return [...words.slice(0, first), '--', ...words.slice(first, end)];
}

export function qq2cloneProgram(): Command {
  const program = new Command('qq2clone')
    .description('Makes and manages copy-on-write clones of libvirt guests, one command at a time.')
    .version(manifest.version, '--version')
    .option('-c, --connection <uri>', 'the libvirt URI')
    .option(
      '-C, --copy-disks',
      'give a template full copies of its disks, as import-template does by default',
    )
    .option('--no-copy-disks', "back an imported template's clones by the domain's own disks")
    .option('-s, --storage <location>', 'the pool or absolute directory for new disks and saved states')
    .option('-t, --template <template>', 'the template whose clones are meant');
  for (const [flags, description, key, value] of rivals) {
    const option = program.createOption(flags, description);
    program.addOption(option).on(`option:${option.name()}`, () => {
      // -q asks for nothing that -Q does not give.
      if (value !== 'quiet' || program.getOptionValue(key) !== 'silent') program.setOptionValue(key, value);
      mute(program.getOptionValue('output') === 'silent');
    });
  }
  program
    .option('-y, --yes', 'agree to what check, delete-template and setup would ask')
    .option('--fleet <name>', 'act on the clones of a fleet that qq2 keeps')
    .option('--fleet-file <file>', "that fleet's file (default: fleet.yaml, if it declares that fleet)")
    .option('--lock-timeout <time>', 'wait this long for another writer to finish (default: 10m)', duration)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text, write) => write(printable(text.replace(/^error:/, 'qq2clone:'))) })
    .exitOverride()
    .addHelpText('after', epilogue)
    .hook('preAction', (_, command) => {
      if (mustSpeak(command)) mute(false);
      const { connection, storage } = program.opts<Flags>();
      const flags = [...whereFlags({ connection }), ...(storage ? ['-s', storage] : [])];
      adviseWith('qq2clone', ['check', 'list', 'modify-template', '-t'], flags);
    });

  const commands = [
    addImportTemplate,
    addDeleteTemplate,
    addModifyTemplate,
    addList,
    addClone,
    addPower,
    addRemove,
    addEdit,
    addExec,
    addCheck,
    addConfigure,
    addAbout,
  ];
  for (const add of commands) add(program);
  addCompletion(program, {
    template: async () => templateNames((await loadConfig()).TEMPLATE_DIR),
    option: () => optionNames,
  });
  return program;
}
