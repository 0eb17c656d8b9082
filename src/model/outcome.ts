import type { ExitCode } from './errors.js';
import type { Plan } from './plan.js';

/** What a step has to tell the user: something beside what the plan said, or something in its place. */
export type Remark = string | { readonly instead: string };

/** How one change of a plan ended. `change` is its id. With `partly`, the message says what was done all the same. */
export type Outcome = { readonly change: string } & (
  | {
      readonly status: 'done';
      readonly ms: number;
      readonly remarks: readonly string[];
      /** What was planned did not have to be done, or not all of it. The remarks say what happened instead. */
      readonly instead?: true;
    }
  | {
      readonly status: 'failed';
      readonly step: string;
      readonly message: string;
      readonly exitCode: ExitCode;
      readonly partly?: true;
    }
  | { readonly status: 'skipped'; readonly message: string; readonly partly?: true }
);

/** What is done to an image on this machine, before it is sent to a host. */
export type TransferStage = 'downloading' | 'unpacking';

/** What happens during an apply. Later releases may add types, so ignore those that you do not know. */
export type ApplyEvent =
  | { readonly type: 'lock-wait'; readonly host: string; readonly holder: string }
  | { readonly type: 'step'; readonly change: string; readonly step: string }
  | {
      readonly type: 'progress';
      readonly change: string;
      readonly done: number;
      readonly total: number;
      readonly stage?: TransferStage;
    }
  | { readonly type: 'retry'; readonly change: string; readonly message: string; readonly delayMs: number }
  | ({ readonly type: 'outcome' } & Outcome);

export interface ApplyResult {
  readonly plan: Plan;
  /** One for each change of the plan, in the order in which they ended. */
  readonly outcomes: readonly Outcome[];
  /** What `qq2 apply` would exit with. */
  readonly exitCode: ExitCode;
}
