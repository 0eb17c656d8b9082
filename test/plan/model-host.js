// What steps do to a host's state, without a host. It exists to run the planner on thousands of states;
// what the real steps do is tested against a real daemon. It throws on any step that would do harm.
import { posix } from 'node:path';
import { stringify } from 'yaml';
import { parseFleet } from '../../src/fleet/load.js';
import { baseName, volumeName } from '../../src/model/names.js';
import { definitionOf, pathsOf } from '../../src/model/tag.js';
import { imageHardware } from '../../src/plan/hardware.js';
import { planWork } from '../../src/plan/plan.js';

const folder = '/pool';
export const imageSize = 2 ** 24;
export const copy = (value) => JSON.parse(JSON.stringify(value));
const active = (domain) => !['off', 'saved'].includes(domain.power);

function demand(condition, what) {
  if (!condition) throw new Error(`the plan ${what}`);
}

/** The fleet `lab`. An image's content is its name, so changing the name changes the source. */
export function request(templates, options) {
  const fleet = parseFleet(stringify({ version: 1, name: 'lab', templates }), 'fleet.yaml');
  const image = ({ label }) => ({
    sha256: Buffer.from(label).toString('hex').padEnd(64, '0'),
    format: 'qcow2',
    size: 1,
  });
  const inputs = new Map(
    fleet.templates.map(({ name, source }) => [name, { kind: 'image', image: image(source) }]),
  );
  return { fleet, inputs, options };
}

export class ModelHost {
  domains = [];
  volumes = new Map();
  serial = 0;

  state() {
    const pool = {
      name: 'default',
      uuid: 'pool',
      directory: true,
      path: folder,
      active: true,
      autostart: true,
      capacity: 0,
      available: 0,
    };
    const host = { name: 'default', uri: 'model', session: true, unreadable: [], networks: [], secrets: [] };
    return JSON.parse(
      JSON.stringify({
        version: 1,
        hosts: [
          { ...host, domains: this.domains, pools: [{ ...pool, volumes: [...this.volumes.values()] }] },
        ],
      }),
    );
  }

  plan(templates, options) {
    return planWork({ ...request(templates, options), state: this.state() });
  }

  /** `data` stands for what the volume holds: a volume that is made again has other data. */
  addVolume(name, { backing, capacity = imageSize, foreign } = {}) {
    const path = posix.join(folder, name);
    demand(!this.volumes.has(path), `overwrites ${name}`);
    demand(!backing || this.volumes.has(backing), `builds ${name} on a missing base`);
    const data = ++this.serial;
    this.volumes.set(path, {
      name,
      path,
      capacity,
      allocation: 1,
      data,
      foreign,
      file: { format: 'qcow2', backing, size: 1, modified: String(data) },
    });
    return path;
  }

  deleteVolume(path, by) {
    if (!this.volumes.has(path)) return;
    demand(!this.volumes.get(path).foreign, `deletes the foreign ${path}`);
    demand(
      ![...this.volumes.values()].some(({ file }) => file.backing === path),
      `deletes ${path}, which backs another`,
    );
    const users = this.domains.filter((one) => one.machine.disks.some((disk) => disk.path === path));
    demand(
      users.every((one) => one === by),
      `deletes ${path}, which another domain has`,
    );
    demand(!by?.inEffect?.disks.some((disk) => disk.path === path), `deletes ${path} under its guest`);
    this.volumes.delete(path);
  }

  addDomain(name, rest = {}) {
    demand(!this.domains.some((one) => one.name === name), `defines ${name} twice`);
    const machine = { hardware: imageHardware, disks: [], backing: [] };
    const domain = {
      name,
      uuid: `uuid-${++this.serial}`,
      power: 'off',
      persistent: true,
      autostart: false,
      machine,
      ...rest,
    };
    this.domains.push(domain);
    return domain;
  }

  setPower(domain, power) {
    const inEffect = domain.inEffect ?? { ...copy(domain.machine), definition: domain.tag?.definition };
    Object.assign(domain, { power, inEffect: power === 'off' ? undefined : inEffect });
    if (power === 'off' && !domain.persistent) this.domains = this.domains.filter((one) => one !== domain);
  }

  /** Runs tasks in an order that their needs allow, and is killed once it has spent `budget` writes. */
  run({ changes }, budget = Infinity) {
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
        for (const step of task.steps) this.step(task, step);
        done.add(task.id);
      }
    } catch (error) {
      if (error !== killed) throw error;
    }
  }

  define(domain, hardware, tag) {
    const disks = tag.volumes.map(({ role, slot, path }) => ({
      target: slot,
      serial: role === 'data' ? slot : undefined,
      path,
      format: 'qcow2',
      own: true,
    }));
    Object.assign(domain, {
      tag,
      machine: { hardware: { ...domain.machine.hardware, ...hardware }, disks, backing: [] },
    });
    this.finish(domain);
  }

  finish(domain) {
    this.write();
    const { tag } = domain;
    if (tag.phase === 'replacing') this.setPower(domain, 'off');
    for (const path of tag.discard) this.deleteVolume(path, domain);
    this.write();
    Object.assign(tag, { phase: 'live', discard: [] });
    for (const { path, base, size } of tag.volumes.filter(
      (one) => one.pending && !this.volumes.has(one.path),
    )) {
      this.write();
      this.addVolume(posix.basename(path), { backing: base?.path, capacity: size });
    }
    this.write();
    for (const volume of tag.volumes) volume.pending = false;
  }

  volumesFor(task, { parts: [{ id }], diskSize = 0, disks }, kept) {
    const name = `lab-${task.template}-${task.number}`;
    const base = {
      path: posix.join(folder, baseName('lab', id, 'qcow2')),
      id,
      format: 'qcow2',
      inPlace: false,
    };
    const wanted = [
      ['overlay', 'vda', Math.max(diskSize, imageSize), base],
      ...[...disks].map((disk) => ['data', ...disk]),
    ];
    const made = wanted.filter(([, slot]) => !kept.some((one) => one.slot === slot));
    demand(
      !made.some(([role]) => role === 'overlay') || this.volumes.has(base.path.replace('qcow2', 'sealed-v1')),
      'uses a base that is not sealed',
    );
    const volumes = made.map(([role, slot, size, under]) => ({
      role,
      slot,
      path: posix.join(folder, volumeName(name, role, slot)),
      size,
      base: under,
      pending: true,
    }));
    return copy([...volumes, ...kept]).sort((a, b) => (b.role === 'overlay') - (a.role === 'overlay'));
  }

  step(task, step) {
    this.write();
    const { template, number } = task;
    const domain = this.domains.find(
      ({ tag }) => tag?.fleet === 'lab' && tag.template === template && tag.number === number,
    );
    const is = (...powers) =>
      demand(powers.includes(domain.power), `has ${step.op} for a guest that is ${domain.power}`);
    const files = (id, ...endings) =>
      endings.map((ending) => posix.join(folder, baseName('lab', id, ending)));
    switch (step.op) {
      case 'seal':
        for (const path of files(step.part.id, 'qcow2', 'sealed-v1')) {
          this.write();
          if (!step.trusted && path.endsWith('qcow2')) this.deleteVolume(path);
          if (!this.volumes.has(path)) this.addVolume(posix.basename(path));
        }
        return;
      case 'collect':
      case 'sweep':
        for (const path of step.paths ?? files(step.id, 'sealed-v1', 'qcow2')) {
          this.write();
          this.deleteVolume(path);
        }
        return;
      case 'clone': {
        const { recipe, found = [] } = step;
        const volumes = this.volumesFor(task, recipe, found);
        const made = this.addDomain(task.name, { autostart: recipe.autostart });
        const identity = {
          fleet: 'lab',
          template,
          number,
          uuid: made.uuid,
          definition: definitionOf(recipe.origin),
        };
        return this.define(made, recipe.hardware, {
          ...identity,
          phase: 'live',
          protect: recipe.protect,
          volumes,
          discard: [],
        });
      }
      case 'replace': {
        demand(!domain.tag.protect, 'replaces a protected clone');
        const kept = domain.tag.volumes.filter(
          ({ role, path }) => role === 'data' && !step.discard.includes(path),
        );
        domain.autostart = step.recipe.autostart;
        const volumes = this.volumesFor(task, step.recipe, kept);
        return this.define(domain, step.recipe.hardware, {
          ...domain.tag,
          phase: 'replacing',
          volumes,
          discard: [...step.discard],
        });
      }
      case 'update': {
        const { hardware, addDisks, discard, protect } = step.update;
        const kept = domain.tag.volumes.filter(({ path }) => !discard.includes(path));
        const added = this.volumesFor(task, { parts: [{}], disks: addDisks }, kept).filter(({ slot }) =>
          addDisks.has(slot),
        );
        return this.define(domain, hardware, {
          ...domain.tag,
          protect,
          volumes: [...kept, ...added],
          discard: [...discard],
        });
      }
      case 'rm':
        demand(!domain.tag.protect, 'removes a protected clone');
        domain.tag.phase = 'removing';
        this.setPower(domain, 'off');
        for (const path of pathsOf(domain.tag).reverse()) {
          this.write();
          this.deleteVolume(path, domain);
        }
        this.write();
        return void (this.domains = this.domains.filter((one) => one !== domain));
      case 'finish':
        return this.finish(domain);
      case 'persist':
        return void (domain.persistent = true);
      case 'autostart':
        return void (domain.autostart = step.on);
      case 'trial':
        return void (domain.tag.onTrial = step.on);
      case 'grow':
        is('off', 'running', 'paused', 'crashed', 'pmsuspended', 'in-shutdown');
        return void (this.volumes.get(step.path).capacity = Math.max(
          step.size,
          this.volumes.get(step.path).capacity,
        ));
      case 'start':
        is('off', 'saved');
        demand(
          domain.machine.disks.every(({ path }) => this.volumes.has(path)),
          'starts a guest that lacks a disk',
        );
        return this.setPower(domain, 'running');
      case 'wait':
        return is('running');
      case 'resume':
        is('paused', 'pmsuspended');
        return this.setPower(domain, 'running');
      case 'suspend':
        is('running');
        return this.setPower(domain, 'paused');
      case 'save':
        is('running', 'paused');
        return this.setPower(domain, 'saved');
      case 'stop':
        is('running', 'in-shutdown');
        return this.setPower(domain, 'off');
      case 'kill':
        return void (active(domain) && this.setPower(domain, 'off'));
      default:
        throw new Error(`the model has no step ${step.op}`);
    }
  }
}
