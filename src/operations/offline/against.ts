// The plan for hosts that match a git revision.
import { loadFleet } from '../../fleet/load.js';
import { NotPlainFile } from '../../fleet/text-file.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type Fleet, type Inputs, soleHost } from '../../model/fleet.js';
import type { Notice, Plan } from '../../model/plan.js';
import { quote } from '../../model/text.js';
import { FaultyFiles } from '../file-faults.js';
import { type Files, readInputs } from '../inputs.js';
import { doubtsOfClones, type LossOptions, possibleLoss } from '../possible-losses.js';
import { Unseen } from '../unreadable.js';
import { planOffline } from './dry-run.js';
import { earlierFleet } from './earlier-fleet.js';
import { type Repository, repositoryOf, runGit } from './git.js';
import { filesAt, filesNow } from './git-files.js';
import { emptyState, stateMatching } from './simulation.js';
import { comparable, type Side, whyInDoubt } from './unknown-files.js';

/** Loads a fleet file that a pull request may have made a link to anywhere. */
export function loadFromRepository(file: string): Promise<Fleet> {
  const { read } = filesNow(repositoryOf(file));
  return loadFleet(file, (path, limit) =>
    read(path, limit).catch((error: unknown) => {
      if (!(error instanceof Unseen || error instanceof NotPlainFile)) throw error;
      const message = `${file} ${error instanceof Unseen ? error.message : 'is not a plain file'}; name the fleet file of the checkout with -f`;
      throw new FaultyFiles(Exit.wrongFileType, message, [{ file, line: 1, column: 1, message }]);
    }),
  );
}

function commitOf(repository: Repository, ref: string): string {
  const { output, stderr } = runGit(repository, [
    'rev-parse',
    '--verify',
    '--quiet',
    '--end-of-options',
    `${ref}^{commit}`,
  ]);
  if (output) return output.trim();
  throw new Qq2Error(
    Exit.badInput,
    `git cannot find the revision ${quote(ref)}: ${stderr || 'in a shallow clone, fetch it first'}`,
  );
}

/** The new name or URI may also lead to clones that the plan knows nothing of. */
function strandedClones(earlier: Fleet, fleet: Fleet): Notice[] {
  const stranded = earlier.hosts.filter(({ name, connection, drain }) => {
    const host = fleet.hosts.find((one) => one.name === name);
    return !drain && (earlier.name !== fleet.name || !host || host.connection !== connection);
  });
  return stranded.map(({ name, connection }) => {
    const where = connection ?? (name === soleHost ? 'its former host' : name);
    const message = `the clones that ${earlier.name} has on ${where} may be left behind; move or destroy them before this change`;
    return { host: name, kind: 'warning', message, loss: 'possible' };
  });
}

function planBetween(before: Side, after: Side, options: LossOptions, ref: string): Plan {
  const both = comparable(before, after);
  const { fleet, inputs } = both.after;
  const { state, problems } = stateMatching(
    both.before.fleet,
    both.before.inputs,
    fleet,
    `a host that matches ${ref}`,
  );
  const plan = planOffline(fleet, inputs, state, options);
  const refused = problems.filter(({ template }) => template !== undefined);
  return {
    ...plan,
    changes: plan.changes.map(({ uuid, ...change }) => change),
    notices: [
      ...strandedClones(before.fleet, fleet),
      ...refused.map((one) =>
        possibleLoss(one, `could not be made at ${ref}, so what the host has of it is unknown`),
      ),
      ...doubtsOfClones({ fleet, inputs, state, options }, (clone) => whyInDoubt(before, after, clone, ref)),
      ...both.notices,
      ...plan.notices,
    ],
  };
}

/** What the fleet's changes since a git revision do to hosts that match that revision. */
export async function planAgainst(
  fleet: Fleet,
  inputsFrom: (files: Files) => Promise<Inputs>,
  options: LossOptions,
  ref: string,
): Promise<Plan> {
  const repository = repositoryOf(fleet.file);
  const commit = commitOf(repository, ref);
  const [now, then] = [filesNow(repository), filesAt(repository, commit)];
  const after = { fleet, inputs: await inputsFrom(now), versionOf: now.versionOf };
  const earlier = await earlierFleet(fleet, repository, commit, then);
  const saying = (notices: readonly Notice[], plan: Plan): Plan => ({
    ...plan,
    notices: [...notices, ...plan.notices],
  });

  if (earlier.is === 'known') {
    const inputs = await readInputs(earlier.fleet, then);
    const { formerName } = earlier;
    return saying(
      formerName ? [{ host: '', kind: 'info', message: `compared with ${formerName} at ${ref}` }] : [],
      planBetween({ fleet: earlier.fleet, inputs, versionOf: then.versionOf }, after, options, ref),
    );
  }
  // No error, or the change that mends the file could never be planned.
  const why = earlier.is === 'new' ? 'the fleet file does not exist' : earlier.why;
  const message = `${why} at ${ref}, so this is the plan for an empty host, and shows no removal`;
  const blind = fleet.hosts.map(({ name: host }): Notice =>
    earlier.is === 'new' ? { host, kind: 'unknown', message } : possibleLoss({ host }, message),
  );
  const { after: alone, notices } = comparable(after, after);
  return saying(
    [...blind, ...notices],
    planOffline(alone.fleet, alone.inputs, emptyState(fleet, 'an empty host'), options),
  );
}
