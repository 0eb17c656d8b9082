// What is done to a running guest on its way to being a parent or a fork.
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { formatDuration } from '../../model/units.js';
import { devices, serialize } from '../../model/xml.js';
import { type Agent, type Exited, runProgram } from '../domains/agent.js';
import { setLinks } from '../xml/interfaces.js';
import { agentOf } from '../xml/machine.js';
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

/** libvirt learns of a restored guest's agent only after the restore. One that is restarted is away for a moment. */
async function untilConnected({ host, domain, signal }: Agent): Promise<void> {
  for (let pause = 10; ; pause = Math.min(1.5 * pause, 250)) {
    signal?.throwIfAborted();
    const live = parse(await host.virt.domainGetXMLDesc(domain));
    // A guest that has stopped has no id, and the next call says so.
    if (agentOf(live) !== 'silent' || !live.attributes.id) return;
    await sleep(pause);
  }
}

/** Runs one of qq2's scripts as root, and throws its complaint. `script` is called anew for each try. */
export async function runScript(guest: Agent, script: () => Script, timeoutMs: number): Promise<Exited> {
  const late = AbortSignal.timeout(timeoutMs);
  const agent = { ...guest, signal: AbortSignal.any([late, ...(guest.signal ? [guest.signal] : [])]) };
  for (; ; await sleep(100)) {
    let stage = 'its guest agent did not connect';
    try {
      await untilConnected(agent);
      stage = "qq2's script, or a hook in /etc/qq2/fork.d, did not end";
      const { text, args = [], input, tolerated = [] } = script();
      const exited = await runProgram(agent, '/bin/sh', ['-c', text, 'sh', ...args], input);
      if ([0, ...tolerated].includes(exited.exitCode ?? -1)) return exited;
      throw new Qq2Error(Exit.commandFailed, exited.stderr.trim() || "qq2's script was killed in the guest");
    } catch (error) {
      if (error === late.reason)
        throw new Qq2Error(Exit.libvirt, `${stage} within ${formatDuration(timeoutMs)}`);
      if (!(error instanceof Qq2Error && hasCode(error.cause, 'agentUnresponsive'))) throw error;
    }
  }
}
