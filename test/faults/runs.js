// qq2 inside the test's own process, which makes a run several times cheaper than starting the program.
import { join } from 'node:path';
import { readInputs } from '../../src/apply/inputs.js';
import { reconcile } from '../../src/apply/reconcile.js';
import { survey, withHosts } from '../../src/apply/survey.js';
import { loadFleet } from '../../src/fleet/load.js';
import { Qq2Error } from '../../src/model/errors.js';

export const fleetOf = (lab) => loadFleet(join(lab.dir, 'fleet.yaml'));

async function withRequest(lab, connection, options, work) {
  const fleet = await fleetOf(lab);
  const request = { fleet, inputs: await readInputs(fleet), options };
  return withHosts(fleet, { connection }, (hosts) => work(hosts, request));
}

/** As `qq2 apply --yes`. Returns its exit code, and what went wrong. */
export async function apply(lab, connection, options = {}) {
  try {
    const { exitCode, outcomes, plan } = await withRequest(lab, connection, options, (hosts, request) =>
      reconcile(lab.name, hosts, async () => (await survey(hosts, request, true)).work, {}),
    );
    return { code: exitCode, said: [...plan.problems, ...outcomes].flatMap(({ message }) => message ?? []) };
  } catch (error) {
    if (!(error instanceof Qq2Error)) throw error;
    return { code: error.exitCode, said: [error.message] };
  }
}

/** One apply succeeds, and the plan after it is empty. */
export async function converge(lab, connection, options = {}) {
  expect(await apply(lab, connection, options)).toEqual({ code: 0, said: [] });
  const { work } = await withRequest(lab, connection, { destroy: options.destroy }, survey);
  expect(work).toMatchObject({ changes: [], problems: [] });
}

/** A run that was cut leaves its lock, which qq2 would wait out because this process is still alive. */
export function dropLock(lab, connection) {
  return withRequest(lab, connection, {}, async ([{ virt }]) => {
    for (const secret of await virt.connectListAllSecrets())
      if (secret.usageId === `qq2-lock:${lab.name}`) await virt.secretUndefine(secret);
  });
}
