// The hosts of the fleet `lab` as a model, with the real planner in front of them.
import { parseFleet } from '../../src/fleet/load.js';
import { planFleet } from '../../src/plan/plan.js';
import { demand, ModelHost } from './model-host.js';

/** An image's content is its name, so changing the name changes the source. */
function imageInput({ label, path }) {
  const sha256 = Buffer.from(label).toString('hex').padEnd(64, '0');
  return { kind: 'image', path, image: { sha256, format: 'qcow2', size: 1 } };
}

const loaded = new Map();

function load(text) {
  if (!loaded.has(text)) {
    const fleet = parseFleet(text, 'fleet.yaml');
    const files = fleet.templates.filter(({ source }) => source.kind === 'file');
    loaded.set(text, { fleet, inputs: new Map(files.map(({ name, source }) => [name, imageInput(source)])) });
  }
  return loaded.get(text);
}

export class ModelHosts {
  serial = 0;
  write = () => {};

  constructor(names = ['default']) {
    this.hosts = names.map((name) => new ModelHost(name, this));
  }

  host(name) {
    return this.hosts.find((host) => host.name === name);
  }

  /** `drain` names the host to drain, if there are several. */
  request({ drain, ...top }, options) {
    const entries = this.hosts.map(({ name }) => [
      name,
      { connection: `qemu://${name}/system`, drain: name === drain },
    ]);
    const hosts = entries.length > 1 ? Object.fromEntries(entries) : undefined;
    const state = { version: 1, hosts: this.hosts.map((host) => host.state()) };
    return { ...load(JSON.stringify({ version: 1, name: 'lab', hosts, ...top })), state, options };
  }

  plan(fleet, options) {
    return planFleet(this.request(fleet, options));
  }

  /** Runs tasks in an order that their needs allow, and is killed once it has spent `budget` writes. */
  run({ changes, upkeep = [] }, budget = Infinity) {
    this.write = () => {};
    for (const { host, step } of upkeep) this.host(host).step({}, step);
    const killed = new Error('killed');
    this.write = () => {
      if (budget-- <= 0) throw killed;
    };
    const done = new Set();
    try {
      // Last first, so that only `needs` puts a task after another.
      for (let left = changes.toReversed(); left.length > 0; left = left.filter(({ id }) => !done.has(id))) {
        const task = left.find(({ needs }) => needs.every((id) => done.has(id)));
        demand(task, 'has tasks that wait for ever');
        for (const step of task.steps) this.host(task.host).step(task, step);
        done.add(task.id);
      }
    } catch (error) {
      if (error !== killed) throw error;
    }
  }

  /** As an apply does, it plans again for as long as a plan reveals more. Returns the plans. */
  apply(fleet, options) {
    const plans = [];
    do {
      demand(plans.length < 6, 'never ends');
      plans.push(this.plan(fleet, options));
      this.run(plans.at(-1));
    } while (plans.at(-1).revealsMore && plans.at(-1).changes.length > 0);
    return plans;
  }

  /** The fleet's domains on all hosts, each with its `host`. */
  clones() {
    return this.hosts.flatMap((host) =>
      host.domains.filter(({ tag }) => tag).map((domain) => ({ ...domain, host })),
    );
  }

  volumes() {
    return this.hosts.flatMap((host) => [...host.volumes.values()].map((volume) => ({ ...volume, host })));
  }
}
