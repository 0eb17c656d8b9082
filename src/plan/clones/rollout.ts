// The clones of a template that exist and stay, and the order in which those that must go down do so.
import { chunks } from '../../model/collections.js';
import type { Power } from '../../model/power.js';
import type { Clone } from '../../model/state.js';
import type { Step } from '../../model/steps.js';
import { howToAccept } from '../facts.js';
import { cloneKey, hasStep, merge, notice, type PlanPart, taskId, unsettled } from '../parts.js';
import type { Refusal } from '../refusal.js';
import { type CloneChange, type ClonePlan, type DeclaredClone, persist, updateOf } from './change.js';
import { partFor } from './declared.js';
import { redefinitionOf } from './differences.js';
import { doubtedSource, outdatedWords, whyOutdated } from './outdated.js';
import { finalPower } from './power.js';
import { planReplacement } from './replace.js';
import { planUpdate } from './update.js';

export interface Member {
  readonly declared: DeclaredClone;
  readonly clone: Clone;
  /** What the user asked for with --replace or --restart. */
  readonly asked?: 'replace' | 'restart';
  /** Why it cannot leave its drained host. */
  readonly stranded?: Refusal;
}

/** Why a clone has to go down. */
type Renewal = { readonly by: 'restart' } | { readonly by: 'replace'; readonly reason: string };

const endOf = ({ clone, declared }: Member): Power => finalPower(clone.power, declared.settings.state, true);
const isDown = (member: Member): boolean =>
  ['off', 'crashed'].includes(member.clone.power) && endOf(member) !== 'off';

function awaitsRestart({ declared, clone }: Member): boolean {
  const redefinition = clone.inEffect && redefinitionOf(declared, clone, false);
  if (!redefinition) return false;
  // A new libvirt can change a source domain's XML, and an upgrade must never restart anything.
  const counts = (field: string): boolean => field !== 'definition' || declared.of.source.kind !== 'domain';
  return redefinition.pending.some(counts) || (redefinition.waiting.length > 0 && !declared.facts.keepData);
}

/** Whether the clone has to go down, and what is to be said of it if it is not replaced. */
function renewalOf(member: Member, rolling: boolean): { renewal?: Renewal; remarks?: PlanPart } {
  const { declared, clone, asked } = member;
  const { facts, settings, of, source } = declared;
  if (asked === 'replace') return { renewal: { by: 'replace', reason: 'asked for' } };
  const outdated = whyOutdated(declared, clone);
  const kept = clone.tag.protect || settings.protect;
  const rolls = rolling && !facts.keepData && !settings.protect;
  if (outdated && rolls && !kept) return { renewal: { by: 'replace', reason: outdated } };
  const restarts = asked === 'restart' || (rolling && endOf(member) !== 'off' && awaitsRestart(member));
  const renewal = restarts ? ({ by: 'restart' } as const) : undefined;
  if (outdated) {
    const until = !rolling ? 'use --replace' : kept ? 'it is protected' : 'that is held back';
    // If it rolls, this plan lifts its protection, and the next one replaces it.
    return {
      renewal,
      remarks: merge([
        notice(facts, declared, 'outdated', outdatedWords(outdated, until), rolls ? 'later' : undefined),
        rolls && unsettled(facts),
      ]),
    };
  }
  const doubted = doubtedSource(facts, clone, source);
  if (doubted) {
    const message = `may be outdated: ${doubted} has another time, and its content could not be compared; if that is as it was, ${howToAccept(facts, doubted)}, and if not, use --replace`;
    // An apply that can compare them may replace it.
    const loss = rolls && !kept ? 'possible' : undefined;
    return { renewal, remarks: notice(facts, declared, 'outdated', message, loss) };
  }
  if (!of.copy || !clone.tag.volumes.some(({ base }) => base?.inPlace)) return { renewal };
  const message =
    "is backed by its source's disk itself, not by a copy; keep that disk as it is, or use --replace";
  return { renewal, remarks: notice(facts, declared, 'info', message) };
}

function planRenewal({ declared, clone }: Member, renewal: Renewal): ClonePlan {
  return renewal.by === 'replace'
    ? planReplacement(declared, clone, renewal.reason)
    : planUpdate(declared, clone, true);
}

/** The steps, with the trial ended once the guest has been seen ready, or else at their end. */
function endingTrial(steps: readonly Step[]): Step[] {
  const waited = steps.findLastIndex(({ op }) => op === 'wait');
  return steps.toSpliced(waited < 0 ? steps.length : waited + 1, 0, { op: 'trial', on: false });
}

/** A renewal that waits for its guest marks it as on trial first, so that a later run knows if it never came up. */
function onTrial({ clone }: Member, change: CloneChange): readonly Step[] {
  const { steps } = change;
  if (hasStep(change, 'wait'))
    return endingTrial(steps.toSpliced(persist(clone).length, 0, { op: 'trial', on: true }));
  return clone.tag.onTrial ? endingTrial(steps) : steps;
}

/** A clone that an earlier rollout left on trial has to prove itself before any other follows. */
function withVerdict(member: Member, rolling: boolean, change = updateOf(member.clone, [], [])): CloneChange {
  const { ready } = member.declared.settings;
  const waits = rolling && ready && endOf(member) === 'running' && !hasStep(change, 'wait');
  return {
    ...change,
    reason: change.reason ?? 'a rollout stopped here',
    details: [...change.details, { field: 'rollout', before: 'halted', after: waits ? 'waiting' : 'over' }],
    steps: endingTrial(waits ? [...change.steps, { op: 'wait', ready }] : change.steps),
  };
}

/** A member's plan, and whether the next batch of the rollout waits for its task. */
interface Turn {
  readonly member: Member;
  readonly plan: ClonePlan;
  readonly gates?: boolean;
}

const comesUp = ({ blocked, cannotStart }: ClonePlan): boolean => !blocked && !cannotStart;
const isRefused = ({ stranded }: Member, plan?: ClonePlan): boolean => !!stranded || !!plan?.refusals?.length;

/** What is down already counts against the rollout's budget, so the rollout begins after it is up. */
function outsideBatches(member: Member, renewal: Renewal | undefined, rolling: boolean): Turn {
  const plan = renewal && !rolling ? planRenewal(member, renewal) : planUpdate(member.declared, member.clone);
  const tried = member.clone.tag.onTrial;
  const change = tried && !isRefused(member, plan) ? withVerdict(member, rolling, plan.change) : plan.change;
  return { member, plan: { ...plan, change }, gates: change && comesUp(plan) && (tried || isDown(member)) };
}

/** `needs` are the tasks of the batch before. `stuck` is a clone on trial that is refused, and so has no task to fail. */
function inBatch(member: Member, renewal: Renewal, needs: readonly string[], stuck?: Member): Turn {
  const { declared, clone, asked } = member;
  if (stuck && !clone.tag.onTrial) {
    const message = `left as it is, since the rollout is halted at ${cloneKey(stuck.declared)}`;
    const said =
      renewal.by === 'replace'
        ? notice(declared.facts, declared, 'outdated', message, 'later')
        : notice(declared.facts, declared, 'info', message);
    const plan = planUpdate(declared, clone);
    return { member, plan: { ...plan, also: merge([said, plan.also]) } };
  }
  const plan = planRenewal(member, renewal);
  const { change, refusals = [] } = plan;
  if (change && comesUp(plan))
    return {
      member,
      plan: { ...plan, change: { ...change, needs, steps: onTrial(member, change) } },
      gates: true,
    };
  if (renewal.by === 'restart' || asked === 'replace') return { member, plan };
  // A clone that cannot be replaced is still looked after as it is.
  const kept = planUpdate(declared, clone);
  return { member, plan: { ...kept, refusals: [...refusals, ...(kept.refusals ?? [])] } };
}

const gateOf = (turns: readonly Turn[]): string[] =>
  turns.flatMap(({ gates, member: { declared } }) =>
    gates ? taskId(declared.facts, 'clone', cloneKey(declared)) : [],
  );

const unchecked = 'it has no `ready`, so its rollout goes on once a guest has merely started';

/** With a `batchSize` the template rolls: its clones are renewed as they need, so many at a time. */
export function planMembers(members: readonly Member[], batchSize: number | undefined): PlanPart {
  const rolling = batchSize !== undefined;
  const all = members.map((member) => ({ member, ...renewalOf(member, rolling) }));
  const tried = all.filter(({ member }) => member.clone.tag.onTrial);
  const halted = tried.some(({ renewal }) => !renewal);
  // While a rollout is halted, a clone that has died is started as it is, not left waiting in line.
  const waitsInLine = (member: Member): boolean =>
    rolling && !(halted && isDown(member) && member.asked !== 'replace');
  const queue = all.flatMap(({ member, renewal }) =>
    renewal && waitsInLine(member) ? { member, renewal } : [],
  );
  const rest = all.filter(({ member, renewal }) => !renewal || !waitsInLine(member));

  const rank = (member: Member): number => (member.clone.tag.onTrial ? 0 : isDown(member) ? 1 : 2);
  const serving = queue
    .filter(({ member }) => endOf(member) !== 'off')
    .sort((a, b) => rank(a.member) - rank(b.member));
  // Clones that stay off can prove nothing, so they follow those that can.
  const batches = [...chunks(serving, batchSize ?? 1), queue.filter(({ member }) => endOf(member) === 'off')];

  const first = rest.map(({ member, renewal }) => outsideBatches(member, renewal, rolling));
  const plans = new Map(first.map(({ member, plan }) => [member, plan]));
  let gate = gateOf(first);
  for (const batch of batches) {
    const stuck = tried.find(({ member }) => isRefused(member, plans.get(member)))?.member;
    const turns = batch.map(({ member, renewal }) => inBatch(member, renewal, gate, stuck));
    for (const { member, plan } of turns) plans.set(member, plan);
    if (turns.some(({ gates }) => gates)) gate = gateOf(turns);
  }

  const blind = serving.find(({ member }) => !member.declared.settings.ready)?.member.declared;
  return merge([
    ...[...plans].map(([{ declared, clone, stranded }, plan]) =>
      partFor(declared, clone, stranded ? { ...plan, refusals: [stranded, ...(plan.refusals ?? [])] } : plan),
    ),
    // A change to a clone that cannot move may be just what lets it.
    { revealsMore: [...plans].some(([{ stranded }, { change }]) => stranded && change) },
    ...all.map(({ remarks }) => remarks),
    ...rest.map(({ member, renewal }) => rolling && renewal && unsettled(member.declared.facts)),
    blind && notice(blind.facts, { template: blind.template }, 'warning', unchecked),
  ]);
}
