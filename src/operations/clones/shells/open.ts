import { signsOf } from '../../../host/observe/addresses.js';
import { Exit, Qq2Error } from '../../../model/errors.js';
import type { Login } from '../logins.js';
import type { NoRoute } from '../routes.js';
import { agentShell } from './agent.js';
import type { Shell } from './shell.js';
import { accountIn, type SshOptions, sshShell } from './ssh.js';

export type Way = 'ssh' | 'agent';

/** A shell in a clone: over ssh where that has a route, and else through the guest agent. */
export async function openShell(
  login: Login | NoRoute,
  options: SshOptions,
  signal?: AbortSignal,
): Promise<{ way: Way; shell: Shell }> {
  if ('address' in login) return { way: 'ssh', shell: sshShell(login, options, signal) };
  const { clone, why } = login;
  const { connection: host, ref: domain, power, label } = clone;
  if (power !== 'running' && power !== 'idle') throw new Qq2Error(Exit.libvirt, `it ${why}`);
  const { agent } = await signsOf(host, domain);
  if (agent === 'connected')
    return { way: 'agent', shell: agentShell({ host, domain, signal }, await accountIn(clone, options)) };
  const instead =
    agent === 'absent'
      ? 'It has no channel for a guest agent either'
      : `Its guest agent has not connected either; \`qq2 wait ${label} --on agent\` waits for that`;
  throw new Qq2Error(Exit.libvirt, `it ${why}. ${instead}`);
}
