// What is done to a running guest on its way to being a parent or a fork.
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { devices, serialize } from '../../model/xml.js';
import { type Agent, type Exited, runProgram } from '../domains/agent.js';
import { setLinks } from '../xml/interfaces.js';
import { parse } from '../xml/parse.js';

export async function setLiveLinks({ host: { virt }, domain }: Agent, state: 'up' | 'down'): Promise<void> {
  const live = parse(await virt.domainGetXMLDesc(domain));
  setLinks(live, state);
  for (const nic of devices(live, 'interface'))
    await virt.domainUpdateDeviceFlags(domain, serialize(nic), ['live']);
}

export interface Script {
  readonly text: string;
  readonly args?: readonly string[];
  readonly input?: string;
  /** Exit codes beside 0 that are no failure. */
  readonly tolerated?: readonly number[];
}

/** Runs one of qq2's scripts as root, and throws its complaint. `script` is called anew for each try. */
export async function runScript(agent: Agent, script: () => Script, timeoutMs: number): Promise<Exited> {
  const late = AbortSignal.timeout(timeoutMs);
  const signal = AbortSignal.any([late, ...(agent.signal ? [agent.signal] : [])]);
  for (;;) {
    const { text, args = [], input, tolerated = [] } = script();
    try {
      const exited = await runProgram({ ...agent, signal }, '/bin/sh', ['-c', text, 'sh', ...args], input);
      if (exited.exitCode === 0 || tolerated.includes(exited.exitCode ?? 0)) return exited;
      throw new Qq2Error(
        Exit.commandFailed,
        exited.stderr.trim() || 'a script of qq2 was killed in the guest',
      );
    } catch (error) {
      if (error === late.reason)
        throw new Qq2Error(
          Exit.libvirt,
          'a script of qq2 does not end in the guest; raise ready.timeout, or see to its hooks in /etc/qq2/fork.d',
        );
      // An agent that is restarted, as by a package upgrade at the first boot, is away for a moment.
      if (!(error instanceof Qq2Error && hasCode(error.cause, 'agentUnresponsive')) || late.aborted)
        throw error;
      await sleep(25);
    }
  }
}
