import { Qq2Error } from '../model/errors.js';
import { exitCodeOf, type Problem } from '../model/plan.js';
import { type About, type Explanation, merge, type OnHost, type PlanPart } from './parts.js';

/** Why something cannot be done. It becomes a problem of the plan once it is known whom it stops. */
export interface Refusal extends Explanation {
  readonly refused: Problem['kind'];
  /** What the plan can do to lift it, such as starting a pool. The plan then has this and no problem. */
  readonly cure?: PlanPart;
  /** The problem of the host that lies behind it, which is reported once for all clones. */
  readonly behind?: PlanPart;
}

export const refusal = (refused: Problem['kind'], cause: string, fix: string): Refusal => ({
  refused,
  cause,
  fix,
});

/** A refusal for an error that arose elsewhere. qq2's errors give their fix after the first semicolon. */
export function relayed(refused: Problem['kind'], message: string): Refusal {
  const [cause = '', ...fix] = message.split('; ');
  return { refused, cause, fix: fix.join('; ') || undefined };
}

export const isRefusal = (value: object | undefined): value is Refusal => !!value && 'refused' in value;

export const inWords = ({ cause, fix }: Explanation): string => (fix ? `${cause}; ${fix}` : cause);

export function problem({ host }: OnHost, { template, number }: About, why: Refusal): PlanPart {
  return { problems: [{ host: host.name, template, number, kind: why.refused, message: inWords(why), why }] };
}

export function refuse(on: OnHost, about: About, why: Refusal): PlanPart {
  return why.cure ?? merge([problem(on, about, why), why.behind]);
}

/** For a command that has nothing else to do once it is refused. */
export function orFail<T extends object | undefined>(value: T | Refusal): T {
  if (isRefusal(value)) throw new Qq2Error(exitCodeOf([{ kind: value.refused }]), inWords(value));
  return value;
}
