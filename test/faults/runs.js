// qq2 inside the test's own process, which makes a run several times cheaper than starting the program.
import { join } from 'node:path';
import { loadFleet } from '../../src/fleet/load.js';
import { Qq2Error } from '../../src/model/errors.js';
import { apply as applyFleet } from '../../src/operations/apply.js';
import { withFleet } from '../../src/operations/connect.js';
import { plan as planOf } from '../../src/operations/plan.js';

export const fleetOf = (lab) => loadFleet(join(lab.dir, 'fleet.yaml'));

export const connected = async (lab, connection, work) => withFleet(await fleetOf(lab), { connection }, work);

/** As `qq2 apply --yes`. Returns its exit code, and what went wrong. */
export async function apply(lab, connection, options = {}) {
  try {
    const { exitCode, outcomes, plan } = await connected(lab, connection, (hosts) =>
      applyFleet(hosts, { planOptions: options }),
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
  const next = await planOf(await fleetOf(lab), { connection, destroy: options.destroy });
  expect(next).toMatchObject({ changes: [], problems: [] });
}

/** A run that was cut leaves its locks, which qq2 would wait out because this process is still alive. */
export function dropLock(lab, connection) {
  return connected(lab, connection, async ({ hosts: [{ virt }] }) => {
    for (const secret of await virt.connectListAllSecrets())
      if (secret.usageId.split('/')[0] === `qq2-lock:${lab.name}`) await virt.secretUndefine(secret);
  });
}
