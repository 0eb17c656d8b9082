import { parseVolumeName } from '../../model/names.js';
import {
  type Declared,
  resourceKey,
  type Secret,
  secretUuid,
  type SecretValue,
} from '../../model/resources.js';
import { virsh } from '../../model/shell.js';
import type { HostFacts } from '../facts.js';
import { noEffects } from '../parts.js';
import { refusal } from '../refusal.js';
import { isReadable } from '../storage/files.js';
import { isOwnPool } from '../storage/pools.js';
import type { Kind, Use } from './kind.js';

function uses(facts: HostFacts, { uuid }: Pick<Secret, 'uuid'>, { deleted } = noEffects): Use[] {
  const byDomains = facts.state.domains.flatMap(({ name, machine, inEffect, tag }) =>
    [...machine.disks, ...(inEffect?.disks ?? []), ...(tag?.volumes ?? [])]
      .filter(({ secret }) => secret === uuid)
      .map(({ path = '' }) => ({ name, until: deleted.get(path) })),
  );
  // The disk of an undefined clone does not say which of the fleet's keys is its own.
  const left = [...facts.volumes.values()].filter(
    ({ name, path, file }) =>
      file?.encrypted && !facts.users.has(path) && parseVolumeName(facts.fleet.name, name),
  );
  return [...byDomains, ...left.map(({ name, path }) => ({ name, until: deleted.get(path) }))];
}

/** What is, or may be, encrypted with a secret, as a clause. */
function dependent(facts: HostFacts, uuid: string): string | undefined {
  const [user] = uses(facts, { uuid });
  if (user) return `${user.name} is encrypted`;
  const { unreadable, pools } = facts.state;
  if (unreadable[0]) return `${unreadable[0].name} cannot be read, and may be encrypted`;
  const storage = facts.host.storage ?? 'default';
  const closed = pools.find(
    (pool) => !isReadable(pool) && (isOwnPool(facts, pool) || [pool.name, pool.path].includes(storage)),
  );
  return closed && `pool ${closed.name} cannot be read, and its disks may be encrypted`;
}

/** The value, or why there is none. */
function valueOf({ inputs }: HostFacts, declared: Declared): SecretValue | string {
  const input = inputs.get(resourceKey(declared));
  if (input?.kind === 'secret') return input;
  return input?.kind === 'unreadable' ? input.message : `secret ${declared.name} was not read`;
}

export const secretKind: Kind<'secret', Secret> = {
  found: ({ state, fleet }) => state.secrets.filter((secret) => secret.fleet === fleet.name),
  uses,
  assess(facts, declared, found) {
    const { name, from } = declared;
    const [uuid, value] = [secretUuid(facts.fleet.name, name), valueOf(facts, declared)];
    const provision = {
      resource: { kind: 'secret', name, value } as const,
      details: [{ field: 'value', after: 'env' in from ? `$${from.env}` : from.label }],
    };
    if (!found?.definition) {
      const [user] = uses(facts, { uuid });
      const reason =
        user && `it must have the value that ${user.name} was encrypted with, which qq2 cannot check`;
      return { ...provision, reason };
    }
    if (typeof value === 'string' || !(found.changed ?? found.unverified)) return undefined;

    const clause = dependent(facts, uuid);
    if (found.unverified)
      return clause
        ? undefined
        : { ...provision, reason: 'nothing tells what value it has, and no disk needs that' };
    if (!clause) return { ...provision, reason: 'its value has changed, and no disk has the old one' };
    return refusal(
      'in-use',
      `the value of secret ${name} has changed, but ${clause} with the one on the host, which stays`,
      'there are three ways on. Put the old value back. To change keys, declare a second secret, name it in `encrypt`, and replace the clones. ' +
        `If it is the host's value that is wrong, run ${virsh(facts.state.uri, 'secret-undefine', uuid)}`,
    );
  },
};
