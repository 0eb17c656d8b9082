// What shows other users of a host more than they may see. An apply closes it, and restarts nothing for that.
import type { Secret } from '../../model/resources.js';
import { type Clone, clonesOf } from '../../model/state.js';
import type { Upkeep, UpkeepStep } from '../../model/steps.js';
import type { HostFacts } from '../facts.js';
import { merge, notice, type PlanPart } from '../parts.js';
import type { Selection } from '../selection.js';
import { cloneDomain } from './record.js';

export function planExposure(
  facts: HostFacts,
  selection: Selection,
): { notices: PlanPart; upkeep: Upkeep[] } {
  const { fleet, state, host } = facts;
  const open = clonesOf(state, fleet.name).filter(
    ({ openDisplay, tag }) => openDisplay && selection.target(tag),
  );
  const defined = open.filter(({ openDisplay }) => openDisplay === 'defined');
  const keys = state.secrets.filter((secret) => secret.fleet === fleet.name && secret.exposed);
  const display = ({ openDisplay, tag }: Clone): PlanPart => {
    const until =
      openDisplay === 'defined'
        ? 'apply gives it one, from its next start'
        : 'it has one from its next start; use --restart';
    return notice(
      facts,
      tag,
      'warning',
      `its display has no password, so any user of the host can use it; ${until}`,
    );
  };
  const hash = ({ name }: Secret): PlanPart =>
    notice(facts, {}, 'warning', `any user of the host can read a hash of secret ${name}; apply hides it`);
  const steps: UpkeepStep[] = [
    ...(defined.length > 0 ? [{ op: 'close-displays', clones: defined.map(cloneDomain) } as const] : []),
    ...keys.map(({ name }) => ({ op: 'hide-hash', secret: name }) as const),
  ];
  return {
    notices: merge([...open.map(display), ...keys.map(hash)]),
    upkeep: steps.map((step) => ({ host: host.name, step })),
  };
}
