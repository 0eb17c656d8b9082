// The files and displays of qq2's that other users of a machine can get at.
import { statSync } from 'node:fs';
import { cachePath } from '../../images/cache.js';
import { fault, type Finding, ok } from '../../model/checkup.js';
import { parseBaseName, parseVolumeName } from '../../model/names.js';
import { command, qq2Command } from '../../model/shell.js';
import { clonesOf } from '../../model/state.js';
import { pathsOf } from '../../model/tag.js';
import { listOf, plural } from '../../model/text.js';
import type { HostFacts } from '../../plan/facts.js';
import { cloneKey } from '../../plan/parts.js';

const closing = (...words: readonly string[]): string => `run ${command(...words)}`;

/** Every base on the host, since any of them may hold a copy of a private disk, and the fleet's own disks. */
export function privacyOfFiles({ fleet, state, volumes }: HostFacts): Finding {
  const owned = new Set(clonesOf(state, fleet.name).flatMap(({ tag }) => pathsOf(tag)));
  const open = [...volumes.values()]
    .filter(
      ({ name, path, file }) =>
        file?.public && (parseBaseName(name) ?? parseVolumeName(fleet.name, name) ?? owned.has(path)),
    )
    .map(({ path }) => path);
  if (open.length === 0) return ok('privacy', 'no other user may read a base or a disk');
  return fault(
    'privacy',
    `other users of the host may read ${plural(open.length, 'file')} that qq2 made`,
    `${closing(...(state.session ? [] : ['sudo']), 'chmod', 'go-rwx', ...open)} on the host`,
  );
}

export function privacyOfDisplays({ fleet, state }: HostFacts): Finding[] {
  const open = clonesOf(state, fleet.name).flatMap(({ openDisplay, tag }) =>
    openDisplay ? cloneKey(tag) : [],
  );
  if (open.length === 0) return [];
  const restart = qq2Command(fleet, 'apply', ...open.flatMap((clone) => ['--restart', clone]));
  return [
    fault(
      'privacy',
      `any user of the host can use the display of ${listOf(open, 'and', 3)}`,
      `run ${restart}`,
    ),
  ];
}

export function privacyOfCache(): Finding[] {
  const folder = cachePath();
  const { mode = 0 } = statSync(folder, { throwIfNoEntry: false }) ?? {};
  return mode & 0o077
    ? [fault('privacy', `other users may look into ${folder}`, closing('chmod', 'go-rwx', folder))]
    : [];
}
