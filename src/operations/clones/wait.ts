import { explain } from '../../host/failures.js';
import { waitUntilReady } from '../../host/observe/readiness.js';
import { defaultReady, type Ready } from '../../model/fleet.js';
import type { CloneId } from '../../model/names.js';
import { isTargeted, parseTarget } from '../../model/sets.js';
import { cloneKey } from '../../plan/parts.js';
import type { ConnectedFleet } from '../connect.js';
import { clonesOfTarget, existingClones, type FoundClone } from './find.js';

export interface Verdict extends CloneId {
  readonly ready: boolean;
  readonly addresses: readonly string[];
  readonly message?: string;
}

const notReady = ({ template, number }: CloneId, message: string): Verdict => ({
  template,
  number,
  ready: false,
  addresses: [],
  message,
});

async function verdictOn(clone: FoundClone, { on, port, timeoutMs }: Partial<Ready>): Promise<Verdict> {
  const { template, number, connection, ref, power, settings } = clone;
  if (power === 'saved') return notReady(clone, 'the guest is saved, so it will not become ready');
  const declared = settings?.ready ?? defaultReady;
  const condition = on || port ? { on: on ?? defaultReady.on, port } : declared;
  try {
    const signs = await waitUntilReady(connection, ref, {
      ...condition,
      timeoutMs: timeoutMs ?? declared.timeoutMs,
    });
    return { template, number, ready: true, addresses: signs.addresses.map(({ address }) => address) };
  } catch (error) {
    return notReady(clone, explain(error).message);
  }
}

/** Waits for the clones that run or should. `instead` takes the place of what their `ready` says. */
export async function wait(
  connected: ConnectedFleet,
  target: string | undefined,
  instead: Partial<Ready>,
): Promise<Verdict[]> {
  const all = await existingClones(connected);
  const found = clonesOfTarget(all, target);
  // A warm pool beside running clones is not waited for. Asked for by itself, it is a failure.
  const due = found.filter(({ power, settings }) => power === 'running' || settings?.state === 'running');
  const awaited = due.length > 0 || target === undefined ? due : found;
  const verdicts = await Promise.all(awaited.map((clone) => verdictOn(clone, instead)));

  // A fleet is not ready while a clone that should run does not even exist.
  const [labels, parsed] = [
    new Set(all.map(({ label }) => label)),
    target === undefined ? undefined : parseTarget(target),
  ];
  const absent = connected.fleet.templates
    .flatMap(({ name, clones }) => clones.map((clone) => ({ template: name, ...clone })))
    .filter(
      (one) =>
        one.settings.state === 'running' &&
        !labels.has(cloneKey(one)) &&
        (!parsed || isTargeted(parsed, one)),
    );
  const why =
    connected.unreachable.size > 0 ? 'it is on no host that answers' : 'it does not exist; run `qq2 apply`';
  return [...verdicts, ...absent.map((id) => notReady(id, why))];
}
