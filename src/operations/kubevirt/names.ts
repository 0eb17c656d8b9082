// Names that Kubernetes takes. They must never change: under a new name, a cluster makes a new machine and prunes the old.
import { digest } from '../../model/names.js';

export const isDnsLabel = (text: string): boolean => /^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/.test(text);

/** The text itself if it is a DNS label of at most this length. Otherwise a digest keeps it apart from its like. */
export function label(text: string, most = 63): string {
  if (isDnsLabel(text) && text.length <= most) return text;
  const readable = text
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, most - 9)
    .replace(/^-|-$/g, '');
  return `${readable && `${readable}-`}${digest(text).slice(0, 8)}`;
}

/** It leaves room for the highest number of a clone. */
export const stemOf = (fleet: string, template: string): string => label(`${fleet}-${template}`, 56);

export const machineName = (fleet: string, template: string, number: number): string =>
  `${stemOf(fleet, template)}-${number}`;

/** KubeVirt names a pod's volume after this Secret, with 12 more characters. */
export const keysName = (machine: string): string => label(`${machine}-keys`, 51);

const labelValue = (name: string): string => (/[A-Za-z0-9]$/.test(name) ? name : label(name));

export const protectedLabel = { 'qq2/protect': 'true' };

/** Selects what `kubectl apply --prune` may delete. */
export const prunable = (fleet: string): string => `qq2/fleet=${labelValue(fleet)},qq2/protect!=true`;

export function labelsOf(fleet: string, template: string, number: number): Record<string, string> {
  return {
    'app.kubernetes.io/managed-by': 'qq2',
    'qq2/fleet': labelValue(fleet),
    'qq2/template': labelValue(template),
    'qq2/number': String(number),
  };
}
