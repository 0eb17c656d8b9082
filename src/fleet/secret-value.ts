import { isUtf8 } from 'node:buffer';
import { cached } from '../model/collections.js';
import { Exit, whyUnreadable } from '../model/errors.js';
import type { Input } from '../model/fleet.js';
import { type Declared, verifierOf } from '../model/resources.js';
import { KiB } from '../model/units.js';
import { readFileOrPipe } from './text-file.js';

const maxSize = 8 * KiB;

/** A plan does without the value, so one that is missing is never an error here. */
export async function readSecret(
  { name, from }: Declared & { kind: 'secret' },
  read = readFileOrPipe,
): Promise<Input> {
  const lacking = (why: string): Input => ({
    kind: 'unreadable',
    exitCode: Exit.badInput,
    message: `secret ${name} has no value: ${why}`,
    absent: 'unasked',
  });
  const where = 'env' in from ? `the variable ${from.env}` : from.label;
  let value: Buffer;
  try {
    value = 'env' in from ? Buffer.from(process.env[from.env] ?? '') : await read(from.path, maxSize);
  } catch (error) {
    return lacking(`${where} ${whyUnreadable(error)}`);
  }
  // `echo KEY >file` and `KEY=$(cat file)` must mean one key.
  value = Buffer.from(value.toString('latin1').replace(/^\xef\xbb\xbf|(\r?\n)+$/g, ''), 'latin1');
  if (value.length === 0) return lacking(`${where} is ${'env' in from ? 'not set' : 'empty'}`);
  if (value.length > maxSize || value.includes(0) || !isUtf8(value)) {
    return lacking(
      `${where} must be UTF-8 text of at most 8 KiB, as QEMU wants a passphrase; encode a binary key as base64`,
    );
  }
  const verdicts = new Map<string, boolean>();
  const matches = (verifier: string): boolean =>
    cached(verdicts, verifier, () => verifierOf(value, verifier.split(':')[1]) === verifier);
  return { kind: 'secret', reveal: () => value, matches };
}
