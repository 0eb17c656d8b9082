import { Exit, Qq2Error } from '../model/errors.js';
import { fingerprint } from '../model/state.js';
import { assertIdle, copySealed } from './bases.js';
import type { Host } from './host.js';
import { createMarker, deleteVolume, inspectVolume } from './volumes.js';

/** The source's format, once it is known to be idle and as it was planned. */
async function checkSource(host: Host, source: string, expected: string): Promise<string> {
  await assertIdle(host, source);
  const file = (await inspectVolume(host, source))?.file;
  if (file && fingerprint(source, file) === expected) return file.format;
  throw new Qq2Error(Exit.source, `${source} changed while it was being copied; run this again`);
}

/**
 * Copies a disk to a base that exists nowhere else. `kept` comes before `sealed-v1`, so a base that
 * can be used is never one that an apply would collect.
 */
export async function keep(host: Host, source: string, expected: string, path: string): Promise<void> {
  const marker = (name: string): string => path.replace(/[^.]+$/, name);
  if (!((await inspectVolume(host, marker('sealed-v1'))) && (await inspectVolume(host, path)))) {
    await deleteVolume(host, marker('sealed-v1'));
    try {
      const format = await checkSource(host, source, expected);
      await copySealed(host, source, path, path.endsWith('.nvram') ? format : 'qcow2');
      await checkSource(host, source, expected);
    } catch (error) {
      await deleteVolume(host, path).catch(() => undefined);
      throw error;
    }
  }
  await createMarker(host, marker('kept'));
  await createMarker(host, marker('sealed-v1'));
}
