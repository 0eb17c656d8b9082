import { explain } from '../../host/failures.js';
import type { ConnectOptions } from '../../host/host.js';
import { LibvirtError } from '../../libvirt-rpc/index.js';
import { groupBy } from '../../model/collections.js';
import { InvalidFleet, messageOf, Qq2Error } from '../../model/errors.js';
import type { Outcome } from '../../model/outcome.js';
import type { Change } from '../../model/plan.js';
import { clonesOf, type State } from '../../model/state.js';
import type { Task } from '../../model/steps.js';
import { type ExecutablePlan, publicPlan } from '../../plan/assemble.js';
import type { PlanRequest } from '../../plan/facts.js';
import { planFleet } from '../../plan/plan.js';
import { apply } from '../apply.js';
import { checkConnection, type ConnectedFleet } from '../connect.js';
import { observeAndPlan } from '../observe.js';
import { Backoff } from './backoff.js';
import type { RunSummary, Trigger, WatchEvent } from './events.js';
import { FileWatcher } from './file-watcher.js';
import { type Doubt, doubtAbout, FleetReader, type Loaded, sameContents, Unsettled } from './good-fleet.js';
import { HostSources } from './host-sources.js';
import { Links } from './links.js';
import { destroys, harmless, replacesForEmptyFile, type Triage, triage } from './triage.js';

export interface WatchOptions extends ConnectOptions {
  readonly file: string;
  readonly prune: boolean;
  readonly dryRun: boolean;
  readonly intervalMs: number;
  readonly parallel?: number;
  /** Once it is aborted, steps under way finish and the watch ends. */
  readonly signal: AbortSignal;
  readonly log: (event: WatchEvent) => void;
}

const longestRetryMs = 5000;

/** A plan, with its changes sorted by whether they may be made now. */
interface Decision extends Triage {
  readonly plan: ExecutablePlan;
  readonly waiting?: Doubt & { readonly changes: readonly Task[] };
}

const emptyFile: Doubt = {
  message: 'a cloud-init file is empty; fill it, take it out of the fleet file, or run `qq2 apply`',
};

/** What a watch keeps between runs. Each run reads the files and the hosts afresh. */
export class Watcher {
  private readonly files: FileWatcher;
  private readonly reader: FleetReader;
  private readonly links: Links;
  private readonly backoff = new Backoff();
  private readonly sources = new HostSources();
  private readonly said = new Map<string, string>();
  private loaded: Loaded | undefined;

  private ours = new Set<string>();
  private setbacks = 0;
  private stale = false;

  constructor(
    private readonly options: WatchOptions,
    trigger: (why: Trigger) => void,
  ) {
    const { file, dryRun, log } = options;
    this.files = new FileWatcher(
      () => trigger('files'),
      (error) =>
        this.once('files', {
          type: 'error',
          message: `cannot watch a folder, so only --interval notices changes: ${messageOf(error)}`,
        }),
    );
    this.reader = new FleetReader(file, this.files);
    const onDomain = ({ name, uuid }: { name: string; uuid: string }): void => {
      if (this.ours.has(uuid) || this.ours.has(name) || name.startsWith(`${this.loaded?.fleet.name}-`))
        trigger('host');
    };
    this.links = new Links({ ...options, reading: dryRun }, { onDomain, onLost: () => trigger('host'), log });
  }

  /** One run. Returns how soon another is wanted, if sooner than the interval. It throws only before the first good fleet. */
  async run(triggers: readonly Trigger[]): Promise<number | undefined> {
    const began = performance.now();
    const waits = [await this.reload()];
    const { fleet } = this.loaded as Loaded;
    // A modular daemon keeps its dead link to one that has restarted for as long as our connection lasts.
    if (this.stale) this.links.close();
    this.stale = false;
    const hosts = await this.links.connect(fleet.hosts);
    let setback = hosts.length < fleet.hosts.length;
    try {
      if (hosts.length > 0) {
        const { waitMs, ...summary } = await this.converge({ fleet, hosts, unreachable: new Map() });
        waits.push(waitMs);
        this.options.log({
          type: 'run',
          triggers,
          hosts: fleet.hosts.map(({ name }) => name),
          ms: Math.round(performance.now() - began),
          ...summary,
        });
        this.once('error', undefined);
      }
    } catch (error) {
      setback = true;
      this.stale =
        error instanceof LibvirtError || (error instanceof Qq2Error && error.cause instanceof LibvirtError);
      if (!this.options.signal.aborted)
        this.once('error', { type: 'error', message: explain(error).message });
    }
    setback ||= this.stale;
    this.setbacks = setback ? this.setbacks + 1 : 0;
    if (setback) waits.push(Math.min(100 * 2 ** this.setbacks, longestRetryMs));
    const soonest = Math.min(...waits.map((ms) => ms ?? Infinity));
    return soonest === Infinity ? undefined : soonest;
  }

  async close(): Promise<void> {
    this.links.close();
    await this.files.close();
  }

  /** Logs an event unless it is the last one that was logged under this key. */
  private once(key: string, event: WatchEvent | undefined): void {
    // A guest's disk keeps growing, which is no news.
    const text =
      JSON.stringify(event, (name, value: unknown) => (name === 'bytes' ? undefined : value)) ?? '';
    if (event && this.said.get(key) !== text) this.options.log(event);
    this.said.set(key, text);
  }

  private async reload(): Promise<number | undefined> {
    const last = this.loaded;
    try {
      const loaded = await this.reader.read(last);
      checkConnection(loaded.fleet, this.options);
      this.loaded = loaded;
    } catch (error) {
      if (!last) throw error;
      const faults = error instanceof InvalidFleet ? error.faults : undefined;
      this.once('file', { type: 'invalid', message: explain(error).message, faults });
      return error instanceof Unsettled ? error.waitMs : undefined;
    }
    const { fleet, draft } = this.loaded;
    const same = last && !last.draft && sameContents(last, this.loaded);
    if (!same) this.backoff.reset();
    if (!same || this.said.get('file'))
      this.options.log({ type: 'loaded', fleet: fleet.name, file: fleet.file });
    if (last && last.fleet.name !== fleet.name) {
      this.options.log({
        type: 'error',
        message: `the fleet is now ${fleet.name}; the clones of ${last.fleet.name} stay, unwatched`,
      });
    }
    for (const { name } of last?.fleet.hosts.filter(
      (old) => !old.drain && !fleet.hosts.some((host) => host.name === old.name),
    ) ?? []) {
      this.options.log({
        type: 'error',
        message: `host ${name} has left the file undrained; its clones stay there, and are made again elsewhere`,
      });
    }
    this.once('file', undefined);
    return draft?.waitMs;
  }

  private doubt({ changes }: ExecutablePlan, state: State): Doubt | undefined {
    const { prune, dryRun } = this.options;
    const loaded = this.loaded as Loaded;
    if (dryRun) return undefined;
    if (loaded.draft || !prune || !changes.some(destroys)) return loaded.draft;
    const onHost = this.sources.doubtAbout(changes);
    return changes.some((task) => replacesForEmptyFile(task, state))
      ? emptyFile
      : (doubtAbout(loaded) ?? onHost);
  }

  private decide(request: PlanRequest, plan: ExecutablePlan): Decision {
    const now = performance.now();
    const sorted = (tasks: readonly Task[]): Triage =>
      triage(tasks, this.options.prune, (id) => this.backoff.waitMs(id, now) > 0);
    const doubt = this.doubt(plan, request.state);
    if (!doubt) return { plan, ...sorted(plan.changes) };
    // In this plan, a guest that has died is started as it is, rather than by its replacement.
    const sparing = planFleet({ ...request, keepData: true });
    const allowed = harmless(sparing.changes, !!this.loaded?.draft);
    const ids = new Set(allowed.map(({ id }) => id));
    const changes = plan.changes.filter((task) => destroys(task) || !ids.has(task.id));
    return { plan: sparing, ...sorted(allowed), waiting: { ...doubt, changes } };
  }

  private async look(connected: ConnectedFleet): Promise<{ state: State } & Decision> {
    const { fleet, inputs } = this.loaded as Loaded;
    const { state, plan } = await observeAndPlan(connected, { inputs, keepData: !this.options.prune });
    const sources = fleet.templates.flatMap(({ source }) => (source.kind === 'domain' ? source.domain : []));
    const clones = state.hosts.flatMap((host) => clonesOf(host, fleet.name).map(({ uuid }) => uuid));
    this.ours = new Set([...sources, ...clones]);
    return { state, ...this.decide({ fleet, inputs, state }, plan) };
  }

  /** Applies the changes that are due: those that are neither held back nor waiting out a backoff. */
  private async applyDue(connected: ConnectedFleet): Promise<readonly Outcome[]> {
    const { prune, parallel, signal, log } = this.options;
    const began = performance.now();
    const { outcomes } = await apply(connected, {
      inputs: this.loaded?.inputs,
      planner: (request) => {
        const { plan, due } = this.decide(request, planFleet({ ...request, keepData: !prune }));
        return { ...plan, changes: due };
      },
      confirm: ({ changes }) => log({ type: 'applying', changes }),
      onEvent: (event) => event.type === 'outcome' && log(event),
      parallel,
      signal,
    });
    for (const { change, status } of outcomes)
      this.backoff.record(change, status === 'done', began, performance.now());
    return outcomes;
  }

  private async converge(
    connected: ConnectedFleet,
  ): Promise<Omit<RunSummary, 'triggers' | 'hosts' | 'ms'> & { waitMs?: number }> {
    const { dryRun, log } = this.options;
    const { name } = connected.fleet;
    const first = await this.look(connected);
    // The lock is taken only when there is something to do, and then everything is read again under it.
    const outcomes = first.due.length > 0 && !dryRun ? await this.applyDue(connected) : undefined;
    const { plan, state, due, held, resting, waiting } = outcomes ? await this.look(connected) : first;
    const shown = (changes: readonly Task[]): readonly Change[] => publicPlan({ ...plan, changes }).changes;
    const { problems, notices } = publicPlan(plan);
    this.stale = problems.length > 0 && state.hosts.some(({ unlisted }) => unlisted);
    this.once(
      'remarks',
      problems.length + notices.length > 0 ? { type: 'remarks', problems, notices } : undefined,
    );
    this.once('held', held.length > 0 ? { type: 'held', changes: shown(held) } : undefined);
    this.once(
      'waiting',
      waiting?.changes[0] && { type: 'waiting', changes: shown(waiting.changes), message: waiting.message },
    );
    if (dryRun) this.once('drift', { type: 'drift', changes: shown(due) });

    const now = performance.now();
    const waits = resting
      .map(({ id }) => ({ change: id, delayMs: Math.ceil(this.backoff.waitMs(id, now)) }))
      .filter(({ delayMs }) => delayMs > 0);
    for (const wait of waits) if (this.backoff.isNews(wait.change)) log({ type: 'backoff', ...wait });
    const clones = groupBy(
      state.hosts.flatMap((host) => clonesOf(host, name)),
      ({ tag, power }) => `${tag.template} ${power}`,
    );
    return {
      applied: outcomes?.filter(({ status }) => status === 'done').length ?? 0,
      failed: outcomes?.filter(({ status }) => status === 'failed').length ?? 0,
      pending: due.length + resting.length + (waiting?.changes.length ?? 0),
      held: held.length,
      problems: problems.length,
      clones: [...clones.values()].map((group) => ({
        template: group[0].tag.template,
        state: group[0].power,
        count: group.length,
      })),
      waitMs:
        due.length > 0 && !dryRun
          ? 0
          : waits.reduce((least, { delayMs }) => Math.min(least, delayMs), waiting?.waitMs ?? Infinity),
    };
  }
}
