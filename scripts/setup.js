// Readies a fresh checkout for the demo or, with --tests, for the tests.
// It runs before `npm ci`, so it and everything it imports use only Node's own modules.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { agentGuest } from './guest/agent.js';
import { build, isCurrent } from './guest/cache.js';
import { buildGuest, guestIsCurrent } from './guest/image.js';
import { DEMO, TESTS } from './setup/packages.js';
import { unpackRegistry } from './setup/registry.js';
import { checkout, main, run, say, SetupError } from './setup/run.js';
import { installSystemPackages } from './setup/system.js';

const shown = { cwd: checkout, stdio: ['ignore', 2, 2] };
const modified = (path) => statSync(join(checkout, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

main(() => {
  const args = process.argv.slice(2);
  const unknown = args.find((arg) => arg !== '--tests');
  if (unknown) throw new SetupError(`unknown argument "${unknown}"; the only one is --tests`, 12);

  // npm writes this file once the packages are in place, so an interrupted install counts as none.
  if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
    say('installing npm packages');
    run('npm', ['ci', '--include=dev', '--no-audit', '--no-fund'], shown);
  }
  installSystemPackages(args.includes('--tests') ? { ...DEMO, ...TESTS } : DEMO);
  run(process.execPath, ['scripts/build.js'], shown);
  if (!guestIsCurrent()) buildGuest();
  if (!args.includes('--tests')) return;
  if (!isCurrent(agentGuest)) build(agentGuest);
  unpackRegistry();
});
