import { remembered } from '../../model/collections.js';
import { type CloudInit, fileKey, type Input, type Settings } from '../../model/fleet.js';
import { digest } from '../../model/names.js';
import type { Nic } from '../../model/nics.js';
import type { FileRef } from '../../model/resources.js';
import type { Seed } from '../../model/steps.js';
import type { HostFacts } from '../facts.js';
import type { Refusal } from '../refusal.js';
import { unreadableInput } from '../storage/sources.js';

interface KnownSeed extends Seed {
  /** Offline, one of its files could not be seen. */
  readonly assumed: boolean;
  /** Why cloud-init would make nothing of one of its files. */
  readonly fault?: string;
  /** Whether a tag's digest is this seed's, however its files were encoded then. */
  readonly matches: (digest: string | undefined) => boolean;
}

type Facts = Pick<HostFacts, 'inputs'> & { readonly offline?: boolean };

function resolve(
  { inputs, offline }: Facts,
  { userData, networkConfig, sshKeys = [] }: CloudInit,
  nics: readonly Nic[] | undefined,
): KnownSeed | Refusal {
  let assumed = false;
  for (const file of [userData, networkConfig, ...sshKeys].filter((one) => typeof one === 'object')) {
    const input = inputs.get(fileKey(file));
    if (input?.kind === 'file') continue;
    if (!offline || input?.kind !== 'unreadable' || !input.absent) return unreadableInput(input);
    assumed = true;
  }
  const contentOf = (file: FileRef | undefined): (Input & { kind: 'file' }) | undefined => {
    const input = file && inputs.get(fileKey(file));
    return input?.kind === 'file' ? input : undefined;
  };
  const identityOf = (file: FileRef | undefined): string => contentOf(file)?.digest ?? file?.label ?? '';
  // A key in the home folder is another on every machine, and another machine must plan the same.
  const keyIds = sshKeys.map((key) =>
    typeof key === 'string' ? key : key.label.startsWith('~') ? key.label : identityOf(key),
  );
  const keys = sshKeys.flatMap((key) =>
    typeof key === 'string' ? key : new TextDecoder().decode(contentOf(key)?.bytes).split('\n'),
  );
  const wiring = (nics ?? []).flatMap(({ source, fixed }, index) =>
    fixed ? JSON.stringify([index, source, fixed.address, fixed.gateway, fixed.dns]) : [],
  );
  const rest = [...keyIds, ...wiring];
  const own = digest('seed', identityOf(userData), identityOf(networkConfig), ...rest);
  const identitiesOf = (file?: FileRef): string[] => [
    identityOf(file),
    ...(contentOf(file)?.otherDigests?.() ?? []),
  ];
  let alike: string[] | undefined;
  const digestsAlike = (): string[] =>
    (alike ??= identitiesOf(userData).flatMap((data) =>
      identitiesOf(networkConfig).map((network) => digest('seed', data, network, ...rest)),
    ));
  return {
    digest: own,
    matches: (other) => other === own || (other !== undefined && digestsAlike().includes(other)),
    userData: contentOf(userData)?.bytes,
    networkConfig: contentOf(networkConfig)?.bytes,
    sshKeys: keys,
    nics,
    assumed,
    fault: contentOf(userData)?.fault ?? contentOf(networkConfig)?.fault,
  };
}

const resolved = remembered(resolve);

/** The seed of clones with these settings, if they have one. */
export function seedOf(facts: Facts, { cloudInit, hardware }: Settings): KnownSeed | Refusal | undefined {
  return cloudInit && resolved(facts, cloudInit, hardware.networks);
}
