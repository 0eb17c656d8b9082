// The clones of a template that exist and stay, and the order in which those that must go down do so.
import type { Template } from '../model/fleet.js';
import type { Clone, Power } from '../model/state.js';
import type { Step } from '../model/steps.js';
import { redefinitionOf } from './differences.js';
import { addTask, amendTask, identityOf, notice } from './draft.js';
import { whyOutdated } from './health.js';
import type { Pass, Slot } from './pass.js';
import { finalPower } from './power.js';
import { planReplacement } from './replace.js';
import { isObstacle } from './sources.js';
import { planUpdate } from './update.js';

export interface Member {
  readonly pass: Pass;
  readonly slot: Slot;
  readonly clone: Clone;
  /** The user asked for it. */
  readonly replace: boolean;
  readonly restart: boolean;
}

/** Why a clone has to go down: to be replaced, or else to be restarted. */
interface Renewal extends Member {
  readonly reason: string;
}

const endOf = ({ clone, slot }: Member): Power => finalPower(clone.power, slot.settings.state, true);
const isDown = (member: Member): boolean =>
  ['off', 'crashed'].includes(member.clone.power) && endOf(member) !== 'off';

const isRefused = ({ pass, slot }: Member): boolean =>
  pass.problems.some(({ template, number }) => template === slot.template && number === slot.number);

function awaitsRestart({ pass, slot, clone }: Member): boolean {
  const redefinition = clone.inEffect && redefinitionOf(pass, slot, clone, false);
  if (!redefinition || isObstacle(redefinition)) return false;
  // A new libvirt can change a source domain's XML, and an upgrade must never restart anything.
  const counts = (field: string): boolean => field !== 'definition' || slot.of.source.kind !== 'domain';
  return redefinition.pending.some(counts) || (redefinition.waiting.length > 0 && !pass.sparing);
}

function renewalOf(member: Member, rolling: boolean): Renewal | undefined {
  const { pass, slot, clone } = member;
  if (member.replace) return { ...member, reason: 'asked for' };
  const outdated = whyOutdated(pass, slot, clone);
  const kept = clone.tag.protect || slot.settings.protect;
  if (outdated && rolling && !kept && !pass.sparing) return { ...member, replace: true, reason: outdated };
  // This plan lifts its protection, and the next one replaces it.
  if (outdated && rolling && clone.tag.protect && !slot.settings.protect && !pass.sparing)
    pass.unsettled.add(clone.uuid);
  if (outdated) {
    const until = !rolling ? 'use --replace' : kept ? 'it is protected' : 'that is held back';
    notice(
      pass,
      slot,
      'outdated',
      `outdated: ${outdated}, which reaches an existing clone only by replacing it; ${until}`,
    );
  }
  if (!outdated && slot.of.copy && clone.tag.volumes.some(({ base }) => base?.inPlace)) {
    notice(
      pass,
      slot,
      'info',
      "is backed by its source's disk itself, not by a copy; keep that disk as it is, or use --replace",
    );
  }
  if (member.restart) return { ...member, reason: 'asked for' };
  return rolling && endOf(member) !== 'off' && awaitsRestart(member)
    ? { ...member, restart: true, reason: 'rolling' }
    : undefined;
}

function planRenewal({ pass, slot, clone, replace, reason }: Renewal): string | undefined {
  // A guest that never became ready may well not hear the power button.
  const shutdown = { ...slot.settings.shutdown, force: slot.settings.shutdown.force || !!clone.tag.onTrial };
  return replace ? planReplacement(pass, slot, clone, reason) : planUpdate(pass, slot, clone, true, shutdown);
}

/** The steps, with the trial ended once the guest has been seen ready, or else at their end. */
function endingTrial(steps: readonly Step[]): Step[] {
  const waited = steps.findLastIndex(({ op }) => op === 'wait');
  return steps.toSpliced(waited < 0 ? steps.length : waited + 1, 0, { op: 'trial', on: false });
}

/** A clone that an earlier rollout left on trial has to prove itself before any other follows. */
function planVerdict(member: Member, rolling: boolean, planned: string | undefined): string | undefined {
  const { pass, slot, clone } = member;
  const { ready } = slot.settings;
  if (isRefused(member)) return planned;
  const task =
    planned ?? addTask(pass, { ...identityOf(clone), action: 'update', details: [], needs: [], steps: [] });
  amendTask(pass, task, ({ steps, details, reason }) => {
    const waits = rolling && ready && endOf(member) === 'running' && !steps.some(({ op }) => op === 'wait');
    return {
      reason: reason ?? 'a rollout stopped here',
      details: [...details, { field: 'rollout', before: 'halted', after: waits ? 'waiting' : 'over' }],
      steps: endingTrial(waits ? [...steps, { op: 'wait', ready }] : steps),
    };
  });
  return task;
}

/** `onTrial` holds the clones that an earlier rollout has not seen ready. */
function planBatch(
  batch: readonly Renewal[],
  after: readonly string[],
  onTrial: readonly Member[],
): string[] {
  // Such a clone may have no task that could fail, and the others must wait for it all the same.
  const stuck = onTrial.find(isRefused)?.slot;
  return batch.flatMap((renewal) => {
    if (stuck && !renewal.clone.tag.onTrial) {
      const { pass, slot, clone, replace } = renewal;
      const message = `left as it is, since the rollout is halted at ${stuck.template}:${stuck.number}`;
      notice(pass, slot, replace ? 'outdated' : 'info', message);
      planUpdate(pass, slot, clone, false);
      return [];
    }
    const task = planRenewal(renewal);
    // A clone that cannot be renewed is still looked after as it is.
    if (!task && renewal.replace && renewal.reason !== 'asked for')
      planUpdate(renewal.pass, renewal.slot, renewal.clone, false);
    if (!task) return [];
    amendTask(renewal.pass, task, ({ steps, needs }) => {
      const tried = steps.some(({ op }) => op === 'wait');
      const start = steps[0]?.op === 'persist' ? 1 : 0;
      const marked = tried ? steps.toSpliced(start, 0, { op: 'trial', on: true }) : steps;
      return {
        needs: [...needs, ...after],
        steps: tried || renewal.clone.tag.onTrial ? endingTrial(marked) : steps,
      };
    });
    return task;
  });
}

export function planMembers({ rolling: size }: Template, members: readonly Member[]): void {
  const rolling = size !== undefined;
  const renewals = new Map(members.map((member) => [member, renewalOf(member, rolling)]));
  const onTrial = members.filter(({ clone }) => clone.tag.onTrial);
  const halted = onTrial.some((member) => !renewals.get(member));
  const queue: Renewal[] = [];
  // What is down already counts against the rollout's budget, so the rollout begins after it is up.
  let gate: string[] = [];
  for (const [member, renewal] of renewals) {
    const { pass, slot, clone } = member;
    // While a rollout is halted, a clone that has died is started as it is, not left waiting in line.
    const waitsInLine = renewal && rolling && !(halted && isDown(member) && !member.replace);
    if (waitsInLine) {
      queue.push(renewal);
      continue;
    }
    if (renewal && rolling) pass.unsettled.add(clone.uuid);
    const task = renewal && !rolling ? planRenewal(renewal) : planUpdate(pass, slot, clone, false);
    const verdict = clone.tag.onTrial
      ? planVerdict(member, rolling, task)
      : isDown(member)
        ? task
        : undefined;
    if (verdict) gate.push(verdict);
  }
  if (!rolling) return;

  const rank = (one: Renewal): number => (one.clone.tag.onTrial ? 0 : isDown(one) ? 1 : 2);
  const serving = queue.filter((one) => endOf(one) !== 'off').sort((a, b) => rank(a) - rank(b));
  const blind = serving.find(({ slot }) => !slot.settings.ready);
  if (blind)
    notice(
      blind.pass,
      { template: blind.slot.template },
      'warning',
      'it has no `ready`, so its rollout goes on once a guest has merely started',
    );
  for (let at = 0; at < serving.length; at += size) {
    const tasks = planBatch(serving.slice(at, at + size), gate, onTrial);
    if (tasks.length > 0) gate = tasks;
  }
  // Clones that stay off can prove nothing, so they follow those that can.
  planBatch(
    queue.filter((one) => endOf(one) === 'off'),
    gate,
    onTrial,
  );
}
