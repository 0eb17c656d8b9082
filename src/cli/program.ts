import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { Exit, Qq2Error } from '../model/errors.js';
import { whereFlags } from '../model/shell.js';
import { addAdmin } from './commands/admin.js';
import { addAdopt } from './commands/adopt.js';
import { addApply } from './commands/apply.js';
import { addClaims } from './commands/claim.js';
import { addCompletion } from './commands/completion.js';
import { addConnect } from './commands/connect.js';
import { addConsole } from './commands/console.js';
import { addCp } from './commands/cp.js';
import { addDoctor } from './commands/doctor.js';
import { addExec } from './commands/exec.js';
import { addExport } from './commands/export.js';
import { addImage } from './commands/image.js';
import { addImport } from './commands/import.js';
import { addInit } from './commands/init.js';
import { addInventory } from './commands/inventory.js';
import { addObserve } from './commands/observe.js';
import { addPlan } from './commands/plan.js';
import { addRun } from './commands/run.js';
import { addSandbox } from './commands/sandbox.js';
import { addSchema } from './commands/schema.js';
import { addScreenshot } from './commands/screenshot.js';
import { addSnapshot } from './commands/snapshot.js';
import { addSsh } from './commands/ssh.js';
import { addStatus } from './commands/status.js';
import { addValidate } from './commands/validate.js';
import { addWait } from './commands/wait.js';
import { addWatch } from './commands/watch.js';
import { fleetOf, type Globals } from './options.js';
import { adviseWith, printable } from './terminal.js';

function refuseDestroy(): never {
  throw new Qq2Error(
    Exit.badInput,
    '"destroy" means two things, so it does neither. To power clones off, set `state: off` and run `qq2 apply`. ' +
      'To delete the fleet with its disks, run `qq2 apply --destroy`.',
  );
}

async function templateNames(given: ReadonlyMap<string, string>): Promise<string[]> {
  return (await fleetOf({ file: given.get('file') })).templates.map(({ name }) => name);
}

/** The commands that messages suggest, and that depend on -f and -c. */
const onFleet = [
  'plan',
  'apply',
  'status',
  'wait',
  'ssh',
  'console',
  'screenshot',
  'claim',
  'adopt',
  'snapshot',
  'admin',
  'image (?:list|prepare|push|commit)',
];

export function qq2Program(): Command {
  const program = new Command('qq2')
    .description('Keeps libvirt hosts matching a YAML file of templates and their copy-on-write clones.')
    .version(manifest.version)
    .option('-f, --file <file>', 'the fleet file (default: fleet.yaml)')
    .option('-c, --connection <uri>', "the libvirt URI, in the place of the fleet file's")
    .option('-q, --quiet', 'print only results and errors')
    .option('-v, --verbose', 'print each step, and where an error arose')
    .option('--json', 'print results as JSON')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text, write) => write(printable(text.replace(/^error:/, 'qq2:'))) })
    .exitOverride()
    .hook('preAction', (root) => adviseWith('qq2', onFleet, whereFlags(root.opts<Globals>())))
    .addHelpText(
      'after',
      '\nA target is a template, such as web, or some of its clones: web:1-10,^3 or web:all,^running.\nThe id of a claim is a target too.',
    );

  const commands = [
    addInit,
    addValidate,
    addSchema,
    addPlan,
    addApply,
    addWatch,
    addStatus,
    addObserve,
    addImport,
    addAdopt,
    addExec,
    addConnect,
    addSsh,
    addCp,
    addConsole,
    addScreenshot,
    addWait,
    addInventory,
    addClaims,
    addRun,
    addSnapshot,
    addImage,
    addExport,
    addDoctor,
    addAdmin,
    addSandbox,
  ];
  for (const add of commands) add(program);
  addCompletion(program, { target: templateNames, template: templateNames });
  program
    .command('destroy', { hidden: true })
    .allowUnknownOption()
    .allowExcessArguments()
    .action(refuseDestroy);
  return program;
}
