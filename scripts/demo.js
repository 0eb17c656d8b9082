// Applies the top-level fleet.yaml in the sandbox and shows what came of it. scripts/setup.js runs first.
import { basename } from 'node:path';
import { styleText } from 'node:util';
import { guestShell } from '../test/support/serial.js';
import { attempt, checkout, run, SetupError } from './setup/run.js';

const program = 'dist/qq2.cjs';
const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;
const down = `${program} sandbox down${process.env.QQ2_SANDBOX ? ` --dir ${quoted(process.env.QQ2_SANDBOX)}` : ''}`;

const paint = (style, text) =>
  process.stdout.isTTY && !process.env.NO_COLOR ? styleText(style, text) : text;
const heading = (text) => console.log(`\n${paint('bold', text)}`);
const typed = (prompt, command) => console.log(paint('cyan', `${prompt} ${command}`));

/** Runs qq2 and returns its output, or lets it print. It reports its own failures. */
function qq2(args, stdout = 'pipe') {
  const options = { cwd: checkout, env: process.env, stdio: ['ignore', stdout, 'inherit'] };
  const result = attempt(process.execPath, [program, ...args], options);
  if (result.status !== 0)
    throw new SetupError(`qq2 ${args.join(' ')} did not succeed.`, result.status ?? 130);
  return result.stdout;
}

async function showGuest(virsh, name) {
  const [, disk] = /^\s*vda\s+(.+)$/m.exec(virsh('domblklist', name));
  const image = JSON.parse(run('qemu-img', ['info', '--force-share', '--output=json', disk]));
  console.log(`${name} has the overlay ${basename(disk)} as vda,`);
  console.log(`on the base ${basename(image['backing-filename'])}. Its console says:`);
  const command = `uname -sr; grep ext4 /proc/mounts; echo ${name} was here >>/note; cat /note`;
  const output = await guestShell({ virsh }, name, command).catch((error) => {
    const advice =
      'If guests hang under KVM on this machine, clean up and run `QQ2_SANDBOX_KVM=0 npm run demo`.';
    throw new SetupError(`${error.message}\n${advice}`);
  });
  typed('  #', command);
  console.log(output.replace(/^/gm, '  '));
}

async function demo() {
  heading('1. Start the sandbox: a private libvirtd, apart from any on this machine');
  typed('$', 'qq2 sandbox up');
  const { uri } = JSON.parse(qq2(['sandbox', 'up', '--json']));
  console.log(uri);
  // Every call names the sandbox, which outranks the environment, libvirt.conf and the fleet file.
  const virsh = (...args) => run('virsh', ['-c', uri, ...args]).trim();
  const show = (...args) => {
    typed('$', `qq2 ${args.join(' ')}`);
    qq2(['-c', uri, ...args], 'inherit');
  };

  heading('2. Make it match fleet.yaml');
  show('apply', '--yes');

  heading('3. See the clones running, saved and off');
  show('status');

  heading("4. Wait for Linux on the running clones' serial consoles; each writes to a disk of its own");
  const { clones } = JSON.parse(qq2(['-c', uri, 'status', '--json']));
  for (const { name } of clones.filter(({ state }) => state === 'running')) await showGuest(virsh, name);

  heading('5. Plan again: nothing is left to do');
  show('plan', '--detailed-exitcode');

  heading('To go on: change a count or a state in fleet.yaml, then');
  console.log(`  export LIBVIRT_DEFAULT_URI=${quoted(uri)}`);
  console.log(`  ${program} plan\n  ${program} apply`);
  console.log('  virsh console demo-tiny-1   # Enter gives a prompt, and Ctrl-] leaves');
}

try {
  await demo();
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  console.error(`demo: ${error.message}`);
  process.exitCode = error.exitCode;
}
heading('To clean up: this ends the guests and deletes their disks');
console.log(`  ${down}`);
