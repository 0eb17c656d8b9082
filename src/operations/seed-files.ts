// The files that go into a cloud-init seed.
import { createHash } from 'node:crypto';
import { readNetworkConfig } from '../fleet/network-config.js';
import { savingsOf } from '../fleet/seed-text.js';
import { BadText, decodeText, type ReadFile, readFromDisk } from '../fleet/text-file.js';
import { readUserData } from '../fleet/user-data.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { type Input, isPublicKey, type SeedFileRole } from '../model/fleet.js';
import type { FileRef } from '../model/resources.js';
import { formatBytes, MiB } from '../model/units.js';
import { attempt, describeBadText } from './unreadable.js';

const maxSeedFileSize = 16 * MiB;

/** Only lines that are public keys get through, so that a private key never reaches a guest. */
function publicKeysIn(bytes: Buffer, label: string): Buffer {
  const lines = decodeText(bytes)
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));
  if (lines.length > 0 && lines.every(isPublicKey)) return Buffer.from(lines.join('\n'));
  const why = lines[0]?.includes('PRIVATE KEY')
    ? `is a private key; did you mean ${label}.pub?`
    : 'holds no OpenSSH public key';
  throw new Qq2Error(Exit.source, `the SSH key ${label} ${why}`);
}

/** git gives one file other line ends in other checkouts, which must not outdate a clone. */
const digestOf = (bytes: Buffer): string =>
  createHash('sha256').update(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1').digest('hex');

export function readSeedFile(
  { path, label }: FileRef,
  role: SeedFileRole,
  read: ReadFile = readFromDisk,
): Promise<Input> {
  const isKey = role === 'sshKeys';
  return attempt(isKey ? 'SSH key' : 'cloud-init file', label, isKey, async () => {
    const content = await read(path, maxSeedFileSize);
    if (content.length > maxSeedFileSize)
      throw new BadText(`is larger than the limit of ${formatBytes(maxSeedFileSize)}`);
    if (isKey) {
      const bytes = publicKeysIn(content, label);
      return { kind: 'file', bytes, digest: digestOf(bytes) };
    }
    const { bytes, fault, fixedAddresses } = (role === 'userData' ? readUserData : readNetworkConfig)(
      content,
    );
    let others: string[] | undefined;
    return {
      kind: 'file',
      bytes: bytes.equals(content) ? content : bytes,
      // Tags and saved plans hold the digest of the file as it is saved, whatever goes into the seed.
      digest: digestOf(content),
      otherDigests: () => (others ??= [...new Set(Array.from(savingsOf(content), digestOf))]),
      fault: fault && describeBadText(label, fault),
      fixedAddresses,
    };
  });
}
