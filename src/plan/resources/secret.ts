import { parseVolumeName } from '../../model/names.js';
import { resourceKey, type Secret, secretUuid } from '../../model/resources.js';
import type { Pass } from '../pass.js';
import type { Kind, Use } from './kind.js';

function uses({ view, departures, fleet }: Pass, { uuid }: Pick<Secret, 'uuid'>): Use[] {
  const byDomains = view.state.domains.flatMap(({ name, machine, tag }) => {
    const paths = [...machine.disks, ...(tag?.volumes ?? [])].flatMap(({ secret, path = '' }) =>
      secret === uuid ? path : [],
    );
    return paths.map((path) => ({ name, until: departures.files.get(path) }));
  });
  // The disk of an undefined clone does not say which of the fleet's keys is its own.
  const left = [...view.volumes.values()].filter(
    ({ name, path, file }) => file?.encrypted && !view.users.has(path) && parseVolumeName(fleet.name, name),
  );
  return [...byDomains, ...left.map(({ name, path }) => ({ name, until: departures.files.get(path) }))];
}

export const secretKind: Kind<'secret', Secret> = {
  found: ({ view, fleet }) => view.state.secrets.filter((secret) => secret.fleet === fleet.name),
  uses,
  assess(pass, declared, found) {
    const { name, from } = declared;
    const input = pass.inputs.get(resourceKey(declared));
    const value =
      input?.kind === 'secret'
        ? input
        : input?.kind === 'unreadable'
          ? input.message
          : `secret ${name} was not read`;
    const resource = { kind: 'secret', name, value } as const;
    const details = [{ field: 'value', after: 'env' in from ? `$${from.env}` : from.label }];
    if (!found?.definition) return { resource, details };
    if (typeof value === 'string' || !found.verifier || value.matches(found.verifier)) return undefined;

    const [user] = uses(pass, found);
    if (!user) return { resource, details, reason: 'its value has changed, and no disk has the old one' };
    const message =
      `the value of secret ${name} has changed, but ${user.name} is encrypted with the one on the host, which stays. ` +
      'Put the old value back; to change keys, declare a second secret, name it in `encrypt`, and replace the clones. ' +
      `If it is the host's value that is wrong, run \`virsh secret-undefine ${secretUuid(pass.fleet.name, name)}\``;
    return { kind: 'in-use', message };
  },
};
