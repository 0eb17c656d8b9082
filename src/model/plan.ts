import type { Claim } from './claims.js';
import { Exit, type ExitCode } from './errors.js';
import type { Power } from './power.js';
import type { ResourceKind } from './resources.js';
import { byText } from './text.js';

/** Which clone, or with no number which template, something is about. */
export interface Subject {
  /** Empty for a clone that has no host. */
  readonly host: string;
  readonly template?: string;
  readonly number?: number;
}

export interface Detail {
  readonly field: string;
  readonly before?: string;
  readonly after?: string;
  /** It takes effect when the guest next starts afresh. */
  readonly pending?: true;
}

export interface PowerChange {
  readonly before?: Power;
  readonly after: Power;
  readonly restart?: true;
  /** A guest that does not shut down in time is powered off. */
  readonly force?: true;
}

export interface Change extends Subject {
  /** Unique in a plan. */
  readonly id: string;
  readonly kind: 'fleet' | 'clone' | 'base' | 'orphan' | ResourceKind;
  /** Its name in libvirt, or an orphan's path. */
  readonly name: string;
  /** The UUID of a clone that exists. */
  readonly uuid?: string;
  readonly action: 'create' | 'update' | 'replace' | 'move' | 'remove';
  readonly reason?: string;
  readonly details: readonly Detail[];
  readonly power?: PowerChange;
  /** Present when data is deleted, now or once the guest is off. */
  readonly loss?: { readonly bytes: number };
  /** The claim whose data is deleted. */
  readonly claim?: Claim;
  /** The ids of the changes that must succeed first. */
  readonly needs: readonly string[];
}

const problemCodes = {
  conflict: Exit.refused,
  protected: Exit.refused,
  'in-use': Exit.refused,
  unsupported: Exit.badInput,
  missing: Exit.badInput,
  source: Exit.source,
  xml: Exit.badXml,
  broken: Exit.libvirt,
  unavailable: Exit.libvirt,
  unreachable: Exit.libvirt,
} as const;

/** It replaces or removes a clone whose claim has ended, to which declaring `claims` has agreed. */
export const isWipe = ({ action, claim }: Change): boolean => action !== 'update' && !!claim?.ended;

/** Something that was asked for and will not be done. */
export interface Problem extends Subject {
  readonly kind: keyof typeof problemCodes;
  readonly message: string;
}

/** Something worth knowing that stops nothing. */
export interface Notice extends Subject {
  readonly kind: 'outdated' | 'pending' | 'unknown' | 'held' | 'orphan' | 'warning' | 'info';
  readonly message: string;
  /** The file that an `orphan` notice is about. */
  readonly path?: string;
  /** A later apply of this file deletes data, or this plan cannot rule out that an apply does. */
  readonly loss?: 'later' | 'possible';
}

/** A plan as people and programs see it: format 1 of schemas/plan.schema.json. */
export interface Plan {
  readonly version: 1;
  readonly fleet: string;
  readonly hosts: readonly { readonly name: string; readonly uri: string }[];
  readonly options: PlanOptions;
  readonly changes: readonly Change[];
  readonly problems: readonly Problem[];
  readonly notices: readonly Notice[];
}

export interface PlanOptions {
  /** Remove the whole fleet. */
  readonly destroy?: boolean;
  /** Each of these is a list of targets, such as `web` or `web:1-3`. */
  readonly target?: readonly string[];
  readonly replace?: readonly string[];
  readonly restart?: readonly string[];
  /** The saved clones that are to lose their saved memory. */
  readonly discardSaved?: readonly string[];
  /** The paths of disks that qq2 has a doubt about, and is to take as they are. */
  readonly acceptDisk?: readonly string[];
  /** Also delete the files in the fleet's storage that look like its own and that no tag names. */
  readonly removeOrphans?: boolean;
  /** Look up `os`, SUMS files and registry tags again, though the hosts have a build of them. */
  readonly pull?: boolean;
  /** Give the file's `id` to the hosts' fleet of the same name. */
  readonly takeOver?: boolean;
  /** The hosts that left the file undrained, and are gone for good. */
  readonly forgetHost?: readonly string[];
}

/** Each is a flag of `plan` and `apply`. */
export const planOptionNames = [
  'destroy',
  'target',
  'replace',
  'restart',
  'discardSaved',
  'acceptDisk',
  'removeOrphans',
  'pull',
  'takeOver',
  'forgetHost',
] as const satisfies readonly (keyof PlanOptions)[];

/** A refusal outranks other failures, since it is the one that a retry does not cure. */
export function worstExit(codes: readonly ExitCode[]): ExitCode {
  return codes.includes(Exit.refused) ? Exit.refused : (codes.find((code) => code !== Exit.ok) ?? Exit.ok);
}

export function exitCodeOf(problems: readonly Pick<Problem, 'kind'>[]): ExitCode {
  return worstExit(problems.map((problem) => problemCodes[problem.kind]));
}

/** With sorted keys, so that two plans can be compared as text. */
export function planJson(plan: Plan): string {
  const sorted = (_: string, value: unknown): unknown =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => byText(a, b)))
      : value;
  return JSON.stringify(plan, sorted, 2);
}
