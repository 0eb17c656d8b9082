import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, SetupError } from './run.js';

/** Calls `download` with the options to give apt: none, and if that fails, those for fresh lists under `work`. */
export function withLists(work, download) {
  try {
    download([]);
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    // The machine's package lists may be absent or name a withdrawn version, and only root can refresh them.
    download(privateLists(join(work, 'apt')));
  }
}

function privateLists(folder) {
  const config = join(folder, 'apt.conf');
  mkdirSync(join(folder, 'lists/partial'), { recursive: true });
  // The hooks would refresh the machine's own caches.
  writeFileSync(config, '#clear APT::Update::Post-Invoke;\n#clear APT::Update::Post-Invoke-Success;\n');
  const apt = ['-c', config, '-o', `Dir::State::lists=${folder}/lists`, '-o', `Dir::Cache=${folder}`];
  // One broken third-party source fails the update, yet leaves the lists that matter here.
  attempt('apt-get', [...apt, '-qq', '-o', 'Acquire::Languages=none', 'update']);
  return apt;
}
