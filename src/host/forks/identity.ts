// Making a running fork a machine of its own. Its links come up only after that, and its tag says so last.
import { randomBytes } from 'node:crypto';
import { defaultReady } from '../../model/fleet.js';
import { hostName } from '../../model/names.js';
import { clockError } from '../domains/agent.js';
import { setClock } from '../domains/clock.js';
import { type CloneRef, currentDefinition, define, writeTag } from '../domains/clone.js';
import type { Host } from '../host.js';
import { macsOf, setLinks } from '../xml/interfaces.js';
import { parse } from '../xml/parse.js';
import { runScript, type Script, setLiveLinks } from './guest.js';
import { identityScript } from './identity-script.js';

const toleratedMs = 1000;

export async function giveIdentity(host: Host, clone: CloneRef): Promise<void> {
  const agent = { host, domain: clone };
  const live = parse(await host.virt.domainGetXMLDesc(clone));
  const macs = macsOf(live);
  const script = (): Script => ({
    text: identityScript,
    args: [hostName(clone.template, clone.number), (Date.now() / 1000).toFixed(2), ...macs],
    input: `${randomBytes(64).toString('hex')}\n`,
  });
  await runScript(agent, script, defaultReady.timeoutMs);
  // The script set the time at which it was sent, and on a busy host it began much later.
  if ((await clockError(agent)) > toleratedMs) await setClock(host, clone, false);
  await setLiveLinks(agent, 'up');
  const { domain, tag } = await currentDefinition(host, clone);
  const finished = { ...tag, fork: undefined };
  await writeTag(host, clone, finished, 'live');
  setLinks(domain);
  await define(host, domain, finished);
}
