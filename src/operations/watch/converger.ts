// What a watch does about a good fleet on connected hosts: look, say what it sees, and set going what is due.
import { defaultParallel } from '../../execute/execute.js';
import { explain } from '../../host/failures.js';
import type { Outcome } from '../../model/outcome.js';
import { type Change, isWipe } from '../../model/plan.js';
import { isActive } from '../../model/power.js';
import type { State } from '../../model/state.js';
import type { Task } from '../../model/steps.js';
import { type ExecutablePlan, publicPlan } from '../../plan/assemble.js';
import type { PlanRequest } from '../../plan/facts.js';
import type { About } from '../../plan/parts.js';
import { planFleet } from '../../plan/plan.js';
import { apply } from '../apply.js';
import type { ConnectedFleet } from '../connect.js';
import { Locks } from '../locks.js';
import { observeAndPlan } from '../observe.js';
import { Backoff } from './backoff.js';
import { countClones, countSpares, untilExpiry } from './census.js';
import type { Trigger, WatchEvent } from './events.js';
import { type Doubt, doubtAbout, type Loaded } from './good-fleet.js';
import { HostSources } from './host-sources.js';
import type { Journal } from './journal.js';
import {
  destroys,
  harmless,
  onlyStarts,
  replacesForEmptyFile,
  setAside,
  type Triage,
  triage,
} from './triage.js';
import { type Unfinished, Work } from './work.js';

export interface ConvergeOptions {
  readonly prune: boolean;
  readonly dryRun: boolean;
  readonly pull?: boolean;
  readonly parallel?: number;
  /** Once it is aborted, steps under way finish and the watch ends. */
  readonly signal: AbortSignal;
  readonly log: (event: WatchEvent) => void;
}

/** Why a run was made, and when it began. */
export interface Occasion {
  readonly triggers: readonly Trigger[];
  readonly began: number;
}

/** A plan, with its changes sorted by whether they may be made now. */
interface Decision extends Triage {
  readonly plan: ExecutablePlan;
  readonly waiting?: Doubt & { readonly changes: readonly Task[] };
}

const emptyFile: Doubt = {
  message: 'a cloud-init file is empty; fill it, take it out of the fleet file, or run `qq2 apply`',
};

const isDown = ({ power }: Task): boolean =>
  power?.after === 'running' && !!power.before && (!isActive(power.before) || power.before === 'crashed');

/** The tasks that only start something, and need nothing else. */
const startsAmong = (tasks: readonly Task[]): Task[] => setAside(tasks, (task) => !onlyStarts(task))[1];

export class Converger {
  private readonly backoff = new Backoff();
  private readonly sources = new HostSources();
  private readonly locks = new Locks();
  private readonly work: Work;
  private readonly applies = new Set<Promise<void>>();
  /** The runs whose changes have ended, and that are yet to be logged. */
  private readonly ended: (Occasion & { readonly outcomes: readonly Outcome[] })[] = [];
  private edition = 0;
  /** The upkeep that was last set going. What stays due after that is not tried again and again. */
  private keptUp = '';

  /** `wake` asks for another run. */
  constructor(
    private readonly options: ConvergeOptions,
    private readonly journal: Journal,
    private readonly wake: () => void,
  ) {
    this.work = new Work(options.parallel ?? defaultParallel);
  }

  get isBusy(): boolean {
    return this.applies.size > 0;
  }

  /** Resolves once every change has ended, and says whether a run is yet to be logged. */
  async drain(): Promise<boolean> {
    await Promise.all(this.applies);
    return this.ended.length > 0;
  }

  /** A changed fleet may cure what kept failing. */
  filesChanged(): void {
    this.backoff.reset();
    this.edition++;
  }

  /** Returns once what is due has been set going. `waitMs` says how soon another run is wanted. */
  async run(
    connected: ConnectedFleet,
    loaded: Loaded,
    occasion: Occasion,
  ): Promise<{ state: State; isStale: boolean; waitMs: number }> {
    const { prune, dryRun, pull, signal } = this.options;
    const options = { pull };
    const [unfinished, ended] = [this.work.unfinished(), [...this.ended]];
    // A pool that is being written to cannot be refreshed, and trying takes time.
    const refresh = unfinished.size > 0 ? [] : undefined;
    const asked = { inputs: loaded.inputs, options, keepData: !prune };
    const { state, inputs, plan } = await observeAndPlan(connected, asked, refresh);
    const request = { fleet: loaded.fleet, inputs, state, options };
    const decision = this.decide(loaded, request, plan, unfinished);
    const upkeep = plan.upkeep?.length && !loaded.draft ? JSON.stringify(plan.upkeep) : '';
    const keepsUp = !!upkeep && upkeep !== this.keptUp && unfinished.size === 0;
    const applies = (decision.due.length > 0 || keepsUp) && !dryRun && !signal.aborted;

    const spares = countSpares(request, unfinished);
    if (spares.length > 0 || this.journal.has('spares'))
      this.journal.once('spares', { type: 'spares', templates: spares });
    // A run that changes something is logged once that has ended.
    const own = applies || ended.length + unfinished.size > 0 ? [] : [{ ...occasion, outcomes: [] }];
    const waitMs = this.report(request, decision, unfinished, [...ended, ...own], applies);
    this.ended.splice(0, ended.length);
    const urgent = unfinished.size > 0 && startsAmong(decision.due).length > 0;
    if (applies) await this.launch(connected, loaded, occasion, urgent);
    if (applies || !upkeep) this.keptUp = upkeep;
    return {
      state,
      isStale: plan.problems.length > 0 && state.hosts.some(({ unlisted }) => unlisted),
      waitMs: Math.min(
        waitMs,
        untilExpiry(request),
        urgent && !decision.due.every(onlyStarts) ? 0 : Infinity,
      ),
    };
  }

  private doubt(loaded: Loaded, { changes }: ExecutablePlan, state: State): Doubt | undefined {
    const { prune, dryRun } = this.options;
    if (dryRun) return undefined;
    if (loaded.draft || !prune || !changes.some(destroys)) return loaded.draft;
    const onHost = this.sources.doubtAbout(changes);
    return changes.some((task) => replacesForEmptyFile(task, state))
      ? emptyFile
      : (doubtAbout(loaded) ?? onHost);
  }

  private decide(
    loaded: Loaded,
    request: PlanRequest,
    plan: ExecutablePlan,
    unfinished: Unfinished,
  ): Decision {
    const now = performance.now();
    const rests = (id: string): boolean => this.backoff.waitMs(id, now) > 0;
    // In this plan, a guest that has died is started as it is, rather than by its replacement.
    const sparingPlan = (): ExecutablePlan => planFleet({ ...request, keepData: true });
    const sorted = (tasks: readonly Task[]): Triage => {
      const { due, ...rest } = triage(tasks, this.options.prune, rests);
      const allowed = unfinished.allowedBeside(due, this.edition);
      const going = new Set(allowed);
      const stuck = due.filter((task) => isDown(task) && !going.has(task) && unfinished.mayRevive(task));
      const starts = (stuck.length > 0 ? sparingPlan().changes : []).filter(
        (task) => onlyStarts(task) && task.needs.length === 0 && stuck.some(({ id }) => id === task.id),
      );
      return { ...rest, due: [...allowed, ...starts] };
    };
    const doubt = this.doubt(loaded, plan, request.state);
    if (!doubt) return { plan, ...sorted(plan.changes) };
    const sparing = sparingPlan();
    const allowed = harmless(sparing.changes, !!loaded.draft);
    const ids = new Set(allowed.map(({ id }) => id));
    const changes = plan.changes.filter((task) => destroys(task) || !ids.has(task.id));
    return { plan: sparing, ...sorted(allowed), waiting: { ...doubt, changes } };
  }

  /**
   * Takes the lock, reads everything again under it, and returns once the changes have begun. If it is `urgent`,
   * it only starts guests.
   */
  private launch(
    connected: ConnectedFleet,
    loaded: Loaded,
    occasion: Occasion,
    urgent: boolean,
  ): Promise<void> {
    const { prune, pull, parallel, signal, log } = this.options;
    const unfinished = this.work.unfinished();
    let tasks = new Map<string, Task>();
    const planner = (request: PlanRequest): ExecutablePlan => {
      const whole = planFleet({ ...request, keepData: !prune });
      const { plan, due } = this.decide(loaded, request, whole, unfinished);
      const changes = urgent ? startsAmong(due) : due;
      tasks = new Map(changes.map((task) => [task.id, task]));
      // Its next look finds a host that has been emptied.
      return { ...plan, changes, revealsMore: false, emptiesHost: false };
    };
    const onOutcome = (outcome: Outcome): void => {
      const task = tasks.get(outcome.change) as Task;
      log({ type: 'outcome', ...outcome });
      // A clone that is claimed and given back all day is not one that keeps dying.
      if (isWipe(task) && outcome.status === 'done') this.backoff.forget(task.id);
      else this.backoff.record(task.id, outcome.status === 'done', occasion.began, performance.now());
      this.work.end(task);
      this.wake();
    };
    return new Promise((begun, failed) => {
      let hasBegun = false;
      const applying = apply(connected, {
        ...{ inputs: loaded.inputs, locks: this.locks, refresh: !urgent, planner, parallel, signal },
        planOptions: { pull },
        confirm: ({ changes }) => {
          log({ type: 'applying', changes });
          this.work.add([...tasks.values()], this.edition);
          hasBegun = true;
          begun();
        },
        turnOf: (task) => this.work.turnOf(task),
        onEvent: (event) => event.type === 'outcome' && onOutcome(event),
      })
        .then(
          ({ outcomes }) => {
            this.ended.push({ ...occasion, outcomes });
            this.wake();
            begun();
          },
          (error: Error) => {
            if (!hasBegun) failed(error);
            else if (!signal.aborted) log({ type: 'error', message: explain(error).message });
          },
        )
        .finally(() => {
          for (const task of tasks.values()) this.work.end(task);
          this.applies.delete(applying);
        });
      this.applies.add(applying);
    });
  }

  /** Logs these runs, and before them what is new of the fleet. Returns how soon a waiting change is due. */
  private report(
    request: PlanRequest,
    { plan, due, held, resting, waiting }: Decision,
    unfinished: Unfinished,
    runs: typeof this.ended,
    applies: boolean,
  ): number {
    const { journal, backoff } = this;
    const { dryRun, log } = this.options;
    const now = performance.now();
    const waits = resting
      .map(({ id }) => ({ change: id, delayMs: Math.ceil(backoff.waitMs(id, now)) }))
      .filter(({ delayMs }) => delayMs > 0);
    const waitMs = waits.reduce(
      (least, { delayMs }) => Math.min(least, delayMs),
      waiting?.waitMs ?? Infinity,
    );
    if (applies && runs.length === 0) return waitMs;

    const settled = <T extends About>(items: readonly T[]): T[] =>
      items.filter((one) => !unfinished.has(one));
    const shown = (changes: readonly Task[]): Change[] => settled(publicPlan({ ...plan, changes }).changes);
    const problems = settled(publicPlan(plan).problems);
    const notices = settled(plan.notices);
    if (runs.length > 0)
      journal.once(
        'remarks',
        problems.length + notices.length > 0 ? { type: 'remarks', problems, notices } : undefined,
      );
    const [kept, doubted] = [shown(held), shown(waiting?.changes ?? [])];
    journal.once('held', kept.length > 0 ? { type: 'held', changes: kept } : undefined);
    journal.once(
      'waiting',
      doubted[0] && waiting && { type: 'waiting', changes: doubted, message: waiting.message },
    );
    if (dryRun) journal.once('drift', { type: 'drift', changes: shown(due) });
    for (const wait of waits) if (backoff.isNews(wait.change)) log({ type: 'backoff', ...wait });

    for (const { triggers, began, outcomes } of runs)
      log({
        type: 'run',
        triggers,
        hosts: request.fleet.hosts.map(({ name }) => name),
        ms: Math.round(now - began),
        applied: outcomes.filter(({ status }) => status === 'done').length,
        failed: outcomes.filter(({ status }) => status === 'failed').length,
        pending: due.length + resting.length + doubted.length + unfinished.size,
        held: kept.length,
        problems: problems.length,
        clones: countClones(request),
      });
    return waitMs;
  }
}
