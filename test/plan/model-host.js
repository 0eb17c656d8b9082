// What steps do to one host's state, without a host. It exists to run the planner on thousands of states;
// what the real steps do is tested against a real daemon. It throws on any step that would do harm.
import { posix } from 'node:path';
import { imageHardware } from '../../src/model/hardware.js';
import { formatAddress, formatSpan, prefixOf } from '../../src/model/ipv4.js';
import { baseName, hostName, ownedUuid, volumeName } from '../../src/model/names.js';
import { definitionOf, pathsOf } from '../../src/model/tag.js';

const folder = '/pool';
export const imageSize = 2 ** 24;
export const copy = (value) => JSON.parse(JSON.stringify(value));
const active = (domain) => !['off', 'saved'].includes(domain.power);

export function demand(condition, what) {
  if (!condition) throw new Error(`the plan ${what}`);
}

const isOn = (network) => (machine) => machine?.hardware.networks.some(({ source }) => source === network);

export class ModelHost {
  domains = [];
  volumes = new Map();
  networks = [];

  /** `world` is the `ModelHosts` that it is one of. */
  constructor(name, world) {
    Object.assign(this, { name, world });
  }

  write() {
    this.world.write();
  }

  state() {
    const { name, domains, networks, record } = this;
    const pool = {
      name: 'default',
      uuid: 'pool',
      directory: true,
      path: folder,
      active: true,
      autostart: true,
    };
    const pools = [{ ...pool, capacity: 0, available: 0, volumes: [...this.volumes.values()] }];
    return copy({
      name,
      uri: name,
      session: false,
      domains,
      unreadable: [],
      pools,
      networks,
      secrets: [],
      record,
    });
  }

  /** The domains that are on a network, in their definition or as they run. */
  guestsOf(network) {
    return this.domains.filter(({ machine, inEffect }) => [machine, inEffect].some(isOn(network)));
  }

  network(name) {
    const network = this.networks.find((one) => one.name === name);
    demand(network, `needs the network ${name}, which ${this.name} lacks`);
    return network;
  }

  /** `data` stands for what the volume holds: a volume that is made again has other data. */
  addVolume(name, { backing, capacity = imageSize, foreign, data = ++this.world.serial } = {}) {
    const path = posix.join(folder, name);
    demand(!this.volumes.has(path), `overwrites ${name}`);
    demand(!backing || this.volumes.has(backing), `builds ${name} on a missing base`);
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
      uuid: `uuid-${++this.world.serial}`,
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

  define(domain, hardware, tag) {
    const disks = tag.volumes.map(({ role, slot, path }) => ({
      target: slot,
      serial: role === 'data' ? slot : undefined,
      path,
      format: 'qcow2',
      own: true,
    }));
    const whole = { ...domain.machine.hardware, ...hardware };
    const macs = whole.networks.map((_, index) => `52:00:${domain.name}:${index}`);
    tag.hadTpm ||= whole.tpm;
    Object.assign(domain, { tag, machine: { hardware: whole, disks, macs, backing: [] } });
    this.finish(domain);
  }

  finish(domain) {
    this.write();
    const { tag } = domain;
    if (tag.phase === 'replacing') this.setPower(domain, 'off');
    for (const path of tag.discard) this.deleteVolume(path, domain);
    this.write();
    if (tag.phase === 'replacing') delete tag.claim;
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

  provide({ name, definition, from, ranges, release, guests }) {
    if (!this.networks.some((one) => one.name === name))
      this.networks.push({ name, uuid: ownedUuid('lab', 'network', name), reservations: [] });
    const network = this.network(name);
    for (const { uuid } of guests)
      demand(
        this.domains.some((one) => one.uuid === uuid && active(one)),
        `reconnects a guest that has gone`,
      );
    Object.assign(
      network,
      { definition, active: true, autostart: true, ranges: ranges.map(formatSpan) },
      from && {
        mode: from.mode,
        gateways: [`${formatAddress(from.subnet.first + 1)}/${prefixOf(from.subnet)}`],
      },
      { reservations: network.reservations.filter((one) => !release.includes(one.name)) },
    );
  }

  reserve(domain, { addresses, former }) {
    const name = hostName(domain.tag.template, domain.tag.number);
    const drop = (network, goes) => (network.reservations = network.reservations.filter((one) => !goes(one)));
    for (const { network, mac } of former)
      drop(this.network(network), (one) => one.name === name && one.mac === mac);
    for (const { network, index, address } of addresses) {
      const mac = domain.machine.macs[index];
      demand(
        domain.machine.hardware.networks[index]?.source === network,
        'reserves for an interface that is elsewhere',
      );
      drop(this.network(network), (one) => one.name === name || one.address === address || one.mac === mac);
      this.network(network).reservations.push({ name, address, mac });
    }
  }

  remove(domain) {
    domain.tag.phase = 'removing';
    this.setPower(domain, 'off');
    for (const path of pathsOf(domain.tag).reverse()) {
      this.write();
      this.deleteVolume(path, domain);
    }
    this.write();
    this.domains = this.domains.filter((one) => one !== domain);
  }

  move(domain, to) {
    const { power, tag, inEffect } = domain;
    for (const { source } of inEffect?.hardware.networks.filter(({ type }) => type === 'network') ?? [])
      demand(to.network(source).active, 'moves a guest onto a stopped network');
    const arriving = {
      ...copy(domain),
      power: 'off',
      inEffect: undefined,
      tag: { ...copy(tag), phase: 'arriving' },
    };
    Object.assign(tag, { phase: 'leaving', movingTo: to.name });
    this.write();
    const arrived = to.addDomain(domain.name, arriving);
    for (const { path } of tag.volumes) {
      this.write();
      const { name, file, capacity, data } = this.volumes.get(path);
      to.addVolume(name, { backing: file.backing, capacity, data });
    }
    this.write();
    Object.assign(arrived, { power, inEffect, tag: { ...arrived.tag, phase: 'live' } });
    this.write();
    this.remove(domain);
  }

  step(task, step) {
    this.write();
    const { template, number } = task;
    const named = this.domains.filter(
      ({ tag }) => tag?.fleet === 'lab' && tag.template === template && tag.number === number,
    );
    const domain = named.find(({ uuid }) => uuid === task.uuid) ?? named[0];
    const is = (...powers) =>
      demand(powers.includes(domain.power), `has ${step.op} for a guest that is ${domain.power}`);
    const files = (id, ...endings) =>
      endings.map((ending) => posix.join(folder, baseName('lab', id, ending)));
    switch (step.op) {
      case 'seal':
      case 'fetch': {
        const [upload, base, marker] = files(step.id ?? step.part.id, 'upload', 'qcow2', 'sealed-v1');
        if (!step.trusted && !this.volumes.has(marker)) this.deleteVolume(base);
        for (const path of [upload, base, marker]) {
          if (!this.volumes.has(path)) this.addVolume(posix.basename(path));
          this.write();
        }
        return this.deleteVolume(upload);
      }
      case 'collect':
      case 'sweep':
        for (const path of step.paths ?? files(step.id, 'qcow2', 'upload', 'sealed-v1')) {
          this.write();
          // Asked to remove orphans, it may take whatever is named like a clone's disk.
          if (task.kind === 'orphan' && path.startsWith('/pool/lab-')) this.volumes.get(path).foreign = false;
          this.deleteVolume(path);
        }
        return;
      case 'probe':
        return;
      case 'clone': {
        const { recipe, found = [] } = step;
        const volumes = this.volumesFor(task, recipe, found);
        const made = this.addDomain(task.name, { autostart: recipe.autostart });
        const identity = {
          fleet: 'lab',
          fleetId: recipe.fleetId,
          template,
          number,
          uuid: made.uuid,
          definition: definitionOf(recipe.origin),
        };
        return this.define(made, recipe.hardware, {
          ...identity,
          phase: 'live',
          protect: recipe.protect,
          spare: recipe.spare && found.length === 0,
          volumes,
          discard: [],
        });
      }
      case 'replace': {
        demand(!domain.tag.protect, 'replaces a protected clone');
        const kept = domain.tag.volumes
          .filter(({ role, path }) => role === 'data' && !step.discard.includes(path))
          .map((one) => ({ ...one, dropped: false }));
        domain.autostart = step.recipe.autostart;
        const volumes = this.volumesFor(task, step.recipe, kept);
        return this.define(domain, step.recipe.hardware, {
          ...domain.tag,
          phase: 'replacing',
          spare: step.recipe.spare && kept.every(({ pending }) => pending) && !domain.tag.hadTpm,
          volumes,
          discard: [...step.discard],
        });
      }
      case 'update': {
        const { hardware, addDisks, discard, dropped, protect } = step.update;
        const kept = domain.tag.volumes.filter(({ path }) => !discard.includes(path));
        const added = this.volumesFor(task, { parts: [{}], disks: addDisks }, kept).filter(({ slot }) =>
          addDisks.has(slot),
        );
        return this.define(domain, hardware, {
          ...domain.tag,
          protect,
          volumes: [...kept, ...added].map((one) => ({ ...one, dropped: dropped.includes(one.slot) })),
          discard: [...discard],
        });
      }
      case 'unspare':
        if (domain.tag.claim?.ended) delete domain.tag.claim;
        return void Object.assign(domain.tag, { spare: false, protect: domain.tag.protect || step.protect });
      case 'rm':
        demand(!domain.tag.protect, 'removes a protected clone');
        return this.remove(domain);
      case 'move':
        return this.move(domain, this.world.host(step.to));
      case 'abandon':
        return this.remove(domain);
      case 'stay':
        return void Object.assign(domain.tag, { phase: 'live', movingTo: undefined });
      case 'provide':
        return this.provide(step.resource);
      case 'activate':
        return void (this.network(step.name).active = true);
      case 'withdraw':
        demand(this.guestsOf(step.name).length === 0, `removes the network ${step.name} under a guest`);
        return void (this.networks = this.networks.filter(({ name }) => name !== step.name));
      case 'reserve':
        return this.reserve(domain, step);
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
        for (const { type, source } of (domain.inEffect ?? domain.machine).hardware.networks)
          demand(type === 'user' || this.network(source).active, 'starts a guest on a stopped network');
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
      case 'record':
        return void (this.record = step.record && copy(step.record));
      default:
        throw new Error(`the model has no step ${step.op}`);
    }
  }
}
