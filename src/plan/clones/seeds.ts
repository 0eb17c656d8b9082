import { remembered } from '../../model/collections.js';
import { type CloudInit, fileKey, type Settings } from '../../model/fleet.js';
import { digest } from '../../model/names.js';
import type { FileRef } from '../../model/resources.js';
import type { Seed } from '../../model/steps.js';
import type { HostFacts } from '../facts.js';
import type { Refusal } from '../refusal.js';
import { unreadableInput } from '../storage/sources.js';

interface KnownSeed extends Seed {
  /** Offline, one of its files could not be seen. */
  readonly assumed: boolean;
}

function resolve(
  { inputs, offline }: HostFacts,
  { userData, networkConfig, sshKeys = [] }: CloudInit,
): KnownSeed | Refusal {
  let assumed = false;
  for (const file of [userData, networkConfig, ...sshKeys].filter((one) => typeof one === 'object')) {
    const input = inputs.get(fileKey(file));
    if (input?.kind === 'file') continue;
    if (!offline || input?.kind !== 'unreadable' || !input.absent) return unreadableInput(input);
    assumed = true;
  }
  const contentOf = (file: FileRef | undefined): { bytes: Uint8Array; digest: string } | undefined => {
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
  return {
    digest: digest('seed', identityOf(userData), identityOf(networkConfig), ...keyIds),
    userData: contentOf(userData)?.bytes,
    networkConfig: contentOf(networkConfig)?.bytes,
    sshKeys: keys,
    assumed,
  };
}

const resolved = remembered(resolve);

/** The seed of clones with these settings, if they have one. */
export function seedOf(facts: HostFacts, { cloudInit }: Settings): KnownSeed | Refusal | undefined {
  return cloudInit && resolved(facts, cloudInit);
}
