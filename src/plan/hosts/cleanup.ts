// What is planned for a host as a whole, once its clones are: resources, and the removal of what nothing needs.
import { describeSource, floats, type Template } from '../../model/fleet.js';
import { clonesOf } from '../../model/state.js';
import type { HostFacts } from '../facts.js';
import { type Effects, effectsOn, type Explanation, merge, notice, type PlanPart, taskId } from '../parts.js';
import { inWords, isRefusal, type Refusal } from '../refusal.js';
import { planResource } from '../resources/provide.js';
import { planUnusedResources } from '../resources/unused.js';
import { planVouching } from '../storage/bases.js';
import { parentsOf } from '../storage/parents.js';
import { storagePool, unmountedPools, type UsablePool } from '../storage/pools.js';
import { partsOf, sourceOf } from '../storage/sources.js';
import { planUnusedBases } from '../storage/unused-bases.js';

/** The templates whose sources matter on a host. Of several hosts, that is only those with clones there. */
function templatesOn(facts: HostFacts, { tasks, domains }: Effects): readonly Template[] {
  const { fleet, state } = facts;
  if (fleet.hosts.length === 1) return fleet.templates;
  const staying = clonesOf(state, fleet.name).filter(({ uuid }) => domains.get(uuid)?.action !== 'remove');
  const coming = [...tasks.values()].filter(({ action }) => action !== 'remove');
  const here = new Set([...staying.map(({ tag }) => tag), ...coming].map(({ template }) => template));
  return fleet.templates.filter(({ name }) => here.has(name));
}

/** Says once for a template what its source hides, unless the plan says so or ends it anyway. */
function sourceNotice(
  facts: HostFacts,
  of: Template,
  effects: Effects,
  said: ReadonlySet<Explanation>,
): PlanPart {
  const { disks } = sourceOf(facts, of);
  const unknown = (message: string): PlanPart => notice(facts, { template: of.name }, 'unknown', message);
  if (!isRefusal(disks) && disks.assumed) {
    const what = facts.inputs.get(of.name)?.kind === 'machine' ? 'a disk of ' : '';
    return unknown(`${what}${describeSource(of.source)} cannot be seen from here, so its content is unknown`);
  }
  const why = isRefusal(disks) ? disks : disks.busy;
  // A pull that fails is a problem of its own.
  if (facts.options?.pull && floats(of.source) && facts.inputs.get(of.name)?.kind === 'unreadable') return {};
  if (!why || said.has(why) || why.cure?.tasks?.every(({ id }) => effects.tasks.has(id))) return {};
  return unknown(`${inWords(why)} (no change needs it now)`);
}

/** `clones` is what is planned for the clones of all hosts. */
export function planCleanup(facts: HostFacts, clones: Required<PlanPart>): PlanPart {
  const { fleet, host, options } = facts;
  if (clones.unsettled.includes(host.name)) return {};
  const effects = effectsOn(facts, clones);
  // A drained host is to end as it would after the fleet's destruction, but for what cannot leave it.
  const leaving = !!options?.destroy || !!host.drain;
  const templates = leaving ? [] : templatesOn(facts, effects);
  const said = new Set(clones.problems.map(({ why }) => why));
  // One host has all that the file declares, and each of several only what its clones need.
  const resources = options?.destroy || fleet.hosts.length > 1 ? [] : fleet.resources;
  const provided = merge([
    ...templates.map((template) => sourceNotice(facts, template, effects, said)),
    ...templates.map((template) => planVouching(facts, template, partsOf(sourceOf(facts, template)))),
    ...resources.map(({ kind, name }) => planResource(facts, kind, name)),
  ]);
  const before = merge([clones, provided]);
  const parts = [
    provided,
    ...(['filter', 'network', 'secret'] as const).map((kind) => planUnusedResources(facts, kind, before)),
  ];
  if (unmountedPools(facts).size > 0) return merge(parts);

  const sources = templates.map((template) => sourceOf(facts, template).disks);
  const parents = templates.flatMap((template) => parentsOf(facts, template));
  const bases = planUnusedBases(facts, sources, parents, clones, leaving);
  const pools = leaving
    ? []
    : [
        storagePool(facts),
        ...sources.flatMap<UsablePool | Refusal>((one) => (isRefusal(one) ? one : one.pools)),
      ];
  const uses = pools.flatMap((pool) => (isRefusal(pool) ? [] : taskId(facts, 'pool', pool.name)));
  // Any pool could be the one of a source that is out of sight.
  const seen = !pools.some(isRefusal);
  return merge([
    ...parts,
    bases,
    seen && planUnusedResources(facts, 'pool', merge([before, bases, { uses }])),
  ]);
}
