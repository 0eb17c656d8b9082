// Runs the tests on other hosts than this machine: all of them, or those that are named.
import { hostFolder } from './hosts/roots.js';
import { attempt, checkout, main, say, SetupError } from './setup/run.js';

const jest = ['node_modules/jest/bin/jest.js'];
const only = (name) => [...jest, '--testMatch', `**/test/hosts/${name}.slow.js`];
const inside = (host, args) => ({ host, args: ['scripts/on-host.js', host, 'node', ...args] });

/** The suites that start a daemon. Each runs it as root, unprivileged, or both. */
const withDaemons = [
  '--testMatch',
  '**/test/{e2e,faults,qq2clone}/*.{test,slow}.js',
  '**/test/rpc/client.test.js',
];
/** Those that have found differences between versions. */
const sample = ['bases', 'external-snapshots', 'firmware'].map((name) => `test/e2e/${name}.test`);

const suites = {
  'debian-13': inside('debian-13', [...jest, ...withDaemons]),
  'debian-11': inside('debian-11', [...jest, ...withDaemons]),
  'cloud-init': { args: only('cloud-init') },
  demo: inside('debian-13', only('demo')),
  modular: inside('modular', only('modular')),
  stock: { host: 'stock', args: [...only('stock*'), '--runInBand'] },
};
const named = { ...suites, sample: inside('debian-13', [...jest, ...sample]) };

main(() => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(suites);
  const unknown = names.find((name) => !Object.hasOwn(named, name));
  if (unknown)
    throw new SetupError(`there is no suite "${unknown}"; there are ${Object.keys(named).join(', ')}`, 12);
  if (process.getuid() !== 0) throw new SetupError('only root can run the other hosts; use sudo', 10);

  const failed = names.filter((name) => {
    const { host, args } = named[name];
    const env = { ...process.env, QQ2_HOST_FOLDER: host && hostFolder(host) };
    say(`testing: ${name}`);
    return attempt(process.execPath, args, { cwd: checkout, env, stdio: 'inherit' }).status !== 0;
  });
  if (failed.length > 0) throw new SetupError(`failed: ${failed.join(', ')}`);
  say(`passed: ${names.join(', ')}`);
});
