// Who is running qq2clone. Neither a name nor a home folder tells the users of two machines apart, so each has an id.
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { writeWhole } from '../fleet/write-file.js';
import { cached } from '../model/collections.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { newFleetId } from '../model/fleet-id.js';
import type { Fleet } from '../model/fleet.js';
import { filesOf } from '../model/state.js';
import { machineOf } from '../operations/templates.js';
import type { Config } from './config.js';
import { readXml, templateFile } from './templates.js';

function idFile(): string {
  const { XDG_STATE_HOME: folder = '' } = process.env;
  return join(isAbsolute(folder) ? folder : join(homedir(), '.local/state'), 'qq2', 'qq2clone-id');
}

/** It is made on first use. Of two commands that do so at once, one's write fails, and both read the other's. */
async function userId(): Promise<string> {
  const file = idFile();
  if (!existsSync(file))
    await writeWhole(file, `${newFleetId()}\n`, { fresh: true }).catch((error: unknown) => {
      if (!existsSync(file)) throw error;
    });
  const id = (await readXml(file)).trim();
  if (/^[0-9a-f]{12}$/.test(id)) return id;
  const fix = 'put the `fleet-id` of one of your clones there, or delete it to be a new user';
  throw new Qq2Error(Exit.wrongFileType, `${file} holds no id of 12 hexadecimal digits; ${fix}`);
}

/** qq2clone's fleet, as far as it is this user's. */
export async function asThisUser(fleet: Fleet, { TEMPLATE_DIR }: Config): Promise<Fleet> {
  const known = new Map<string, string[]>();
  const read = (template: string): string[] => {
    try {
      const file = templateFile(TEMPLATE_DIR, template);
      return filesOf({ machine: machineOf(readFileSync(file, 'utf8'), file) });
    } catch {
      // A template that is gone or faulty proves nothing.
      return [];
    }
  };
  const disksOf = (template: string): string[] => cached(known, template, () => read(template));
  return { ...fleet, id: await userId(), user: { home: homedir(), disksOf } };
}
