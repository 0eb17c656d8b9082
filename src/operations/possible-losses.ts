// Why an apply may delete data that its plan does not show.
import { describeSource, floats, type Settings, type Template } from '../model/fleet.js';
import type { Notice, Plan, PlanOptions, Subject } from '../model/plan.js';
import { type Clone, clonesOf } from '../model/state.js';
import { type ExecutablePlan, publicPlan } from '../plan/assemble.js';
import { seedOf } from '../plan/clones/seeds.js';
import { factsOn, type HostFacts, type PlanRequest, templatesByName } from '../plan/facts.js';
import { planFleet } from '../plan/plan.js';
import { isRefusal } from '../plan/refusal.js';
import { selectionOf } from '../plan/selection.js';
import { sourceOf } from '../plan/storage/sources.js';

export interface LossOptions extends PlanOptions {
  /** Give every reason why a loss cannot be ruled out a notice, even one that the plan implies. */
  readonly failOnLoss?: boolean;
}

export function possibleLoss({ host, template, number }: Subject, message: string): Notice {
  return { host, template, number, kind: 'unknown', message, loss: 'possible' };
}

/** A clone that exists and is declared. */
export interface Staying {
  readonly facts: HostFacts;
  readonly clone: Clone;
  readonly of: Template;
  readonly settings: Settings;
}

/** A notice for each clone that stays, and of which `doubt` has something to say. */
export function doubtsOfClones(request: PlanRequest, doubt: (one: Staying) => string | undefined): Notice[] {
  const { fleet, state, options } = request;
  if (options?.destroy) return [];
  const { target } = selectionOf(request);
  const seen = fleet.hosts.filter(({ name }) => state.hosts.some((host) => host.name === name));
  return seen.flatMap(({ name: host }) => {
    const facts = factsOn(request, host);
    return clonesOf(facts.state, fleet.name).flatMap((clone) => {
      const { template, number } = clone.tag;
      const of = templatesByName(fleet).get(template);
      const settings = of?.clones[number - 1]?.settings;
      // A protected clone gives up nothing.
      const why =
        of && settings && !settings.protect && target(clone.tag) && doubt({ facts, clone, of, settings });
      return why ? possibleLoss({ host, template, number }, why) : [];
    });
  });
}

/** The planner leaves a clone as it is when it cannot compare it. A run that sees more may not. */
function uncompared({ facts, clone, of, settings }: Staying): string | undefined {
  const [{ definition, disks }, seed] = [sourceOf(facts, of), seedOf(facts, settings)];
  // A simulated clone was made from the same assumptions, so those are compared.
  const { simulated } = facts.state;
  const source = describeSource(of.source);
  const mayMove = facts.options?.pull && floats(of.source);
  const unseen = isRefusal(disks) || (disks.assumed && (!simulated || mayMove));
  if (of.rolling && (unseen || disks.busy || disks.parts.some(({ id, slot }) => !id && slot !== 'nvram')))
    return `may be replaced: its rollout is \`rolling\`, and whether ${source} has changed is unknown`;
  if (of.rolling && (isRefusal(seed) || (seed?.assumed && !simulated)))
    return 'may be replaced: its rollout is `rolling`, and whether its cloud-init files have changed is unknown';
  const unread =
    isRefusal(definition) || (unseen && definition.origin.kind !== 'plain' && !definition.machine);
  return unread && clone.machine.hardware.tpm && settings.hardware.tpm === undefined
    ? `may lose its TPM: whether ${source} still has one is unknown`
    : undefined;
}

/** A move keeps a clone's data, and afterwards the clone gets what it would have got where it was. */
function laterRoundsMayLose(request: PlanRequest, { revealsMore, changes }: ExecutablePlan): boolean {
  if (!revealsMore || changes.length === 0) return false;
  const { fleet } = request;
  if (!fleet.hosts.some(({ drain }) => drain)) return true;
  const hosts = fleet.hosts.map((host) => ({ ...host, drain: false }));
  const unmoved = planFleet({ ...request, fleet: { ...fleet, hosts } });
  return unmoved.revealsMore || [...unmoved.changes, ...unmoved.notices].some(({ loss }) => loss);
}

function doubtsOf(request: PlanRequest, plan: ExecutablePlan): Notice[] {
  const blind = plan.problems.filter(({ kind }) => kind === 'unreachable' || kind === 'unavailable');
  const hostsOf = (subjects: readonly Subject[]): Subject[] =>
    [...new Set(subjects.map(({ host }) => host))].map((host) => ({ host }));
  return [
    ...hostsOf(blind).map((on) => possibleLoss(on, 'what cannot be read now may have data to lose')),
    ...hostsOf(laterRoundsMayLose(request, plan) ? plan.changes : []).map((on) =>
      possibleLoss(on, 'once these changes are made, apply plans again, and that plan may delete data'),
    ),
    ...doubtsOfClones(request, uncompared),
  ];
}

/** The plan that users see, in which a notice of something unknown says if that may hide a loss. */
export function planWithDoubts(
  request: PlanRequest & { readonly options: LossOptions },
  plan = planFleet(request),
): Plan {
  const doubts = doubtsOf(request, plan);
  const about = ({ host, template }: Subject): string => `${host}/${template ?? ''}`;
  const doubted = new Set(doubts.map(about));
  const notices = plan.notices.map((notice): Notice =>
    notice.kind === 'unknown' && doubted.has(about(notice)) ? { loss: 'possible', ...notice } : notice,
  );
  return publicPlan({ ...plan, notices: request.options.failOnLoss ? [...doubts, ...notices] : notices });
}
