// Warnings about networks that take routes from their host, where that is no reason to refuse them.
import { settingsOf } from '../../model/fleet.js';
import { virsh } from '../../model/shell.js';
import { declaredResource, type HostFacts } from '../facts.js';
import { effectsOn, merge, notice, type PlanPart, taskId } from '../parts.js';
import { overlapWithHost } from './host-ranges.js';
import { providedBy } from './kind.js';
import { subnetsOf } from './network-shape.js';
import { planResource } from './provide.js';

/** Whether a plan may start a network: a declared one, or a stopped one that clones are on. */
export function mayStartNetwork(facts: HostFacts): boolean {
  const { fleet, state } = facts;
  const isUsed = (name: string): boolean =>
    fleet.templates.some((template) =>
      [...settingsOf(template)].some(
        ({ state: power, hardware: { networks } }) =>
          power !== 'off' && (networks?.some(({ source }) => source === name) ?? name === 'default'),
      ),
    );
  return (
    fleet.resources.some(
      ({ kind, name }) => kind === 'network' && planResource(facts, kind, name).tasks?.length,
    ) || state.networks.some(({ name, active }) => !active && isUsed(name))
  );
}

export function overlapWarnings(facts: HostFacts, planned: PlanPart): PlanPart {
  const { networks, routes, uri } = facts.state;
  if (!routes) return {};
  const { tasks } = effectsOn(facts, planned);
  const specs = providedBy([...tasks.values()], 'network');
  const fresh = specs.flatMap(({ name, from }) => (from ? { name, subnets: subnetsOf(from) } : []));
  const warnings = fresh.map(({ name, subnets }) => {
    if (routes === 'unseen' && subnets.length > 0)
      return `network ${name} may overlap the host's own addresses, which this connection does not show; compare it with \`ip route\` on the host`;
    const found = overlapWithHost(facts, name, subnets);
    return (
      found &&
      `${found.cause}, and takes those addresses from the host; if it needs them, choose another range`
    );
  });
  for (const network of networks.filter(({ name }) => !fresh.some((one) => one.name === name))) {
    const { name, active } = network;
    const isDeclared = declaredResource(facts, 'network', name);
    if (!tasks.has(taskId(facts, 'network', name)) && !(isDeclared && active)) continue;
    const found = overlapWithHost(facts, name, subnetsOf(network));
    const fix = isDeclared ? 'choose another range' : `change its range with ${virsh(uri, 'net-edit', name)}`;
    if (found && (found.own || !active))
      warnings.push(`${found.cause}, and takes those addresses from the host; ${fix}`);
  }
  return merge(warnings.map((message) => !!message && notice(facts, {}, 'warning', message)));
}
