// A lab whose fleet spans several private daemons, each with a storage folder of its own.
import * as fs from 'node:fs';
import { join } from 'node:path';

/**
 * Adds to `lab`: `spread(templates, hosts, top)`, where `hosts` is `{ a: { drain: true }, b: {} }`, and
 * witnesses that take a host. A host is reached by its `tcpUri` if it has one.
 */
export function across(lab, daemons) {
  const storageOn = (host) => join(host.poolDir, lab.name);
  const ours = (text) => text.split('\n').filter((name) => name.startsWith(`${lab.name}-`));
  const clonesOn = (host) =>
    ours(host.virsh('list', '--all', '--name'))
      .map((name) => name.slice(lab.name.length + 1))
      .sort();
  return Object.assign(lab, {
    spread(templates, hosts, top = {}) {
      const entries = Object.entries(hosts).map(([name, more]) => {
        const host = daemons[name];
        return [name, { connection: host.tcpUri ?? host.uri, storage: storageOn(host), ...more }];
      });
      lab.declare(templates, { hosts: Object.fromEntries(entries), ...top });
    },
    /** Such as `['web-1', 'web-4']`. */
    clonesOn,
    filesOn: (host) => (fs.existsSync(storageOn(host)) ? fs.readdirSync(storageOn(host)).sort() : []),
    diskOn: (host, clone, slot = 'vda') => join(storageOn(host), `${lab.name}-${clone}.${slot}.qcow2`),
    /** `running`, `paused`, `saved` or `off`, and undefined for a clone that is not there. */
    stateOn(host, clone) {
      const { stdout } = host.tryVirsh('dominfo', `${lab.name}-${clone}`);
      if (/^Managed save: +yes/m.test(stdout)) return 'saved';
      return /^State: +(.*)$/m.exec(stdout)?.[1].replace('shut off', 'off');
    },
  });
}
