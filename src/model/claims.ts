// A claim lends a spare clone to one caller. It is kept in the clone's tag.
import { randomBytes } from 'node:crypto';
import { Exit, Qq2Error } from './errors.js';
import type { CloneId } from './names.js';
import { quote } from './text.js';

export interface Claim {
  readonly id: string;
  readonly owner: string;
  /** As an ISO time. */
  readonly expires: string;
  /** It was released, or had expired when it was read. */
  readonly ended?: true;
}

/** A claim as its caller sees it. */
export interface Claimed {
  readonly id: string;
  /** Such as web:3. */
  readonly clone: string;
  readonly domain: string;
  readonly host: string;
  readonly addresses: readonly string[];
  /** As an ISO time. */
  readonly expires: string;
  readonly owner: string;
}

export const shortestClaimMs = 1000;

/** Such as web-3.9f86d081884c. No template's name has a dot, so an id can stand wherever a target does. */
export const newClaimId = ({ template, number }: CloneId): string =>
  `${template}-${number}.${randomBytes(6).toString('hex')}`;

/** The clone that a claim's id is for, if the text is one. */
export function cloneOfClaim(text: string): CloneId | undefined {
  const [, template, number] = /^([\w-]+)-([1-9]\d{0,8})\.[0-9a-f]{12}$/.exec(text) ?? [];
  return template === undefined ? undefined : { template, number: Number(number) };
}

export const isHeld = (claim: Claim | undefined): claim is Claim => !!claim && !claim.ended;

export const ended = (claim: Claim): Claim => ({ ...claim, ended: true });

export const describeClaim = ({ owner, expires }: Claim): string =>
  `claimed by ${owner} until ${expires.replace(/\.\d+/, '')}`;

export const noSuchClaim = (id: string): Qq2Error =>
  new Qq2Error(
    Exit.badInput,
    `the claim ${quote(id)} has ended, or never was; \`qq2 status\` lists the claims, and \`qq2 claim\` makes one`,
  );
