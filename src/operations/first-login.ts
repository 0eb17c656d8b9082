// What a first fleet file needs so that its guests let this user in.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { errnoOf, Exit, messageOf, Qq2Error } from '../model/errors.js';
import { loopback } from '../model/ports.js';

/** Not one of ssh's usual names, so that ssh offers a key without a passphrase to nobody else. */
const ownKey = 'qq2_ed25519';

/** A public key of this user's, as a fleet file names it. It is made if there is none. */
export async function ensureSshKey(): Promise<{ key: string; made: boolean }> {
  const folder = join(homedir(), '.ssh');
  const found = ['id_ed25519', 'id_ecdsa', 'id_rsa', ownKey].find((name) =>
    [name, `${name}.pub`].every((file) => existsSync(join(folder, file))),
  );
  if (found) return { key: `~/.ssh/${found}.pub`, made: false };
  const path = join(folder, ownKey);
  if (existsSync(path))
    throw new Qq2Error(
      Exit.fileAccess,
      `${path}.pub is missing; run \`ssh-keygen -y -f ~/.ssh/${ownKey} >~/.ssh/${ownKey}.pub\``,
    );
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new Qq2Error(Exit.fileAccess, `cannot keep an SSH key in ${folder}: ${messageOf(error)}`);
  }
  const making = promisify(execFile)('ssh-keygen', [
    '-q',
    '-t',
    'ed25519',
    '-N',
    '',
    '-C',
    'qq2',
    '-f',
    path,
  ]);
  await making.catch((error: unknown) => {
    throw errnoOf(error) === 'ENOENT'
      ? new Qq2Error(Exit.missingProgram, "ssh-keygen is not installed; install OpenSSH's client")
      : new Qq2Error(Exit.commandFailed, `cannot make an SSH key: ${messageOf(error).trim()}`);
  });
  return { key: `~/.ssh/${ownKey}.pub`, made: true };
}

async function isFree(port: number): Promise<boolean> {
  const server = createServer().listen(port, loopback);
  const free = await once(server, 'listening').then(
    () => true,
    () => false,
  );
  server.close();
  return free;
}

/** The first of 2201, 2301, … that nothing on this machine listens on. The gaps leave room for more clones. */
export async function freeSshPort(): Promise<number> {
  for (let port = 2201; port < 10_000; port += 100) if (await isFree(port)) return port;
  return 2201;
}
