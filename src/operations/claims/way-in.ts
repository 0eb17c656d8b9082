// Getting into a clone that has only just been claimed, and may still be starting its services.
import { setTimeout as sleep } from 'node:timers/promises';
import { signsOf } from '../../host/observe/addresses.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { defaultReady } from '../../model/fleet.js';
import { findLogins, type Login } from '../clones/logins.js';
import type { NoRoute } from '../clones/routes.js';
import { agentShell } from '../clones/shells/agent.js';
import { agentRunner, type Runner, sshRunner } from '../clones/shells/command.js';
import type { Shell } from '../clones/shells/shell.js';
import { type SshOptions, sshShell } from '../clones/shells/ssh.js';
import type { ConnectedFleet } from '../connect.js';

export interface WayIn {
  readonly shell: Shell;
  readonly run: Runner;
}

const lookAgainMs = 500;

async function failureOf(shell: Shell): Promise<Qq2Error | undefined> {
  try {
    for await (const chunk of shell(':')) void chunk;
    return undefined;
  } catch (error) {
    if (error instanceof Qq2Error) return error;
    throw error;
  }
}

/** `mayOpen` says whether waiting can help. */
async function tryWays(
  login: Login | NoRoute,
  options: SshOptions,
  signal: AbortSignal,
): Promise<WayIn | { why: Qq2Error; mayOpen: boolean }> {
  const { connection: host, ref: domain, settings } = login.clone;
  let why: Qq2Error | undefined;
  if ('address' in login) {
    const ssh = { ...options, batch: true, option: [...(options.option ?? []), 'ConnectTimeout=20'] };
    const shell = sshShell(login, ssh, signal);
    why = await failureOf(shell);
    if (!why) return { shell, run: sshRunner(login, ssh, signal) };
  } else why = new Qq2Error(Exit.libvirt, `it ${login.why}`);

  const signs = await signsOf(host, domain);
  if (signs.agent === 'connected') {
    const [agent, account] = [{ host, domain, signal }, options.user ?? settings?.sshUser ?? 'root'];
    const shell = agentShell(agent, account);
    const failure = await failureOf(shell);
    if (!failure) return { shell, run: agentRunner(agent, account) };
    // cloud-init may have yet to make the template's account.
    return { why: failure, mayOpen: failure.exitCode === Exit.badInput && options.user === undefined };
  }
  // Only ssh's words tell a guest that turns the key down from one that does not answer yet.
  const isRefused = why.exitCode === Exit.missingProgram || why.message.includes('Permission denied');
  const canHaveNone = signs.agent === 'absent' && signs.interfaces + signs.forwards.length === 0;
  return { why, mayOpen: !isRefused && !canHaveNone };
}

/** Over ssh if that lets the user in, and else through the guest agent. It waits as long as `ready` would. */
export async function findWayIn(
  connected: ConnectedFleet,
  claim: string,
  options: SshOptions,
  signal: AbortSignal,
  onWait: (why: string) => void,
): Promise<WayIn> {
  const began = performance.now();
  for (let isFirst = true; ; isFirst = false) {
    const [login] = (await findLogins(connected, 'command', claim)) as [Login | NoRoute];
    const way = await tryWays(login, options, signal);
    if ('shell' in way) return way;
    const { label, settings } = login.clone;
    if (!way.mayOpen || performance.now() - began > (settings?.ready ?? defaultReady).timeoutMs)
      throw new Qq2Error(way.why.exitCode, `cannot get into ${label}: ${way.why.message}`);
    if (isFirst) onWait(way.why.message);
    await sleep(lookAgainMs, undefined, { signal });
  }
}
