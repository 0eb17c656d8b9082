// Making a parent. Its guest is transient and ends with this connection, so a killed run leaves only files.
import { posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Exit, messageOf, Qq2Error } from '../../model/errors.js';
import type { Ready } from '../../model/fleet.js';
import { besideBase, ownedUuid, parentName, stagingNumber, volumeName } from '../../model/names.js';
import type { StepOf } from '../../model/steps.js';
import type { OwnedVolume } from '../../model/tag.js';
import { listOf } from '../../model/text.js';
import { formatDuration } from '../../model/units.js';
import { serialize } from '../../model/xml.js';
import { type Agent, disabledCommands } from '../domains/agent.js';
import { chainsToName } from '../domains/chains.js';
import type { CloneRef } from '../domains/clone.js';
import { draftFrom, macSeedOf, volumeIn, volumesFor } from '../domains/drafts.js';
import { spellFirmware } from '../domains/firmware.js';
import type { Host } from '../host.js';
import { signsOf } from '../observe/addresses.js';
import { waitUntilReady } from '../observe/readiness.js';
import { refreshPool } from '../observe/refresh.js';
import { poolNamed } from '../resources/pools.js';
import { basePaths } from '../storage/bases.js';
import { makeVolume } from '../storage/disks.js';
import { sealBase } from '../storage/sealing.js';
import { writeSeed } from '../storage/seed.js';
import { createVolume, deleteVolume } from '../storage/volumes.js';
import { attachVolumes, nameChains, needsNvram, redirectDisks } from '../xml/disks.js';
import { assignMacs, macsOf } from '../xml/interfaces.js';
import { addPasswords } from '../xml/passwords.js';
import { runScript, setLiveLinks } from './guest.js';
import { freezeScript, notSettledYet, settledScript } from './guest-scripts.js';
import { clearParent } from './leftovers.js';
import { fingerprintOf, headerOf, isDisk, parentDiskPath } from './memory.js';

type Guest = CloneRef & { readonly folder: string };

/** Makes the guest's files and starts it. */
async function boot(
  host: Host,
  guest: Guest,
  { id, recipe }: StepOf<'parent'>,
): Promise<{ volumes: OwnedVolume[]; macs: string[] }> {
  const { name, fleet, folder } = guest;
  const domain = await draftFrom(host, guest, name, recipe.origin, recipe.hardware);
  const listed = await volumesFor(host, guest, recipe, domain, []);
  if (needsNvram(domain) && !listed.some(({ role }) => role === 'nvram'))
    listed.push(volumeIn(folder, guest, 'nvram'));
  const volumes = listed.map((one) => ({
    ...one,
    path: posix.join(folder, volumeName(name, one.role, one.slot)),
  }));
  redirectDisks(domain, volumes);
  attachVolumes(domain, volumes);
  assignMacs(domain, await macSeedOf(host, folder, { ...guest, template: name }));
  nameChains(domain, await chainsToName(host, { fleet, volumes }));
  addPasswords(domain);
  await spellFirmware(host, domain);
  for (const volume of volumes.filter(({ pending }) => pending)) {
    if (volume.role !== 'seed') await makeVolume(host, fleet, volume);
    else if (recipe.seed)
      await writeSeed(host, { ...guest, parent: id }, macsOf(domain), volume.path, recipe.seed);
  }
  await host.virt.domainCreateXML(serialize(domain), ['autodestroy']);
  // libvirt has made a missing NVRAM file behind the pool's back, where nothing could delete it.
  if (volumes.some(({ pending }) => !pending))
    await refreshPool(host, await poolNamed(host, recipe.pool), 20);
  return { volumes, macs: macsOf(domain) };
}

/** The host may have no way to a parent's port, so the guest is asked whether it listens. */
async function settle(agent: Agent, { on, port, timeoutMs }: Ready, hostSeesCards: boolean): Promise<void> {
  const { host, domain, signal } = agent;
  const deadline = performance.now() + timeoutMs;
  const left = (): number => Math.max(0, Math.round(deadline - performance.now()));
  await waitUntilReady(host, domain, { on: 'agent', timeoutMs }, signal);
  const disabled = (await disabledCommands(agent)).filter((command) => command.startsWith('guest-exec'));
  if (disabled.length > 0)
    throw new Qq2Error(
      Exit.source,
      `its guest agent does not allow ${listOf(disabled)}; allow that in the image`,
    );
  const script = { text: settledScript, args: [String(port ?? '')], tolerated: [notSettledYet] };
  for (let pause = 200; ; pause = Math.min(1.5 * pause, 1000)) {
    const { exitCode, stdout } = await runScript(agent, () => script, timeoutMs);
    if (exitCode === 0) break;
    if (left() === 0)
      throw new Qq2Error(Exit.libvirt, `not ready after ${formatDuration(timeoutMs)}: ${stdout.trim()}`);
    await sleep(pause, undefined, { signal });
  }
  if (on === 'address' && hostSeesCards)
    await waitUntilReady(host, domain, { on, timeoutMs: left() }, signal);
}

/** Boots a guest until it is ready, and saves it to this file with its links down. Returns its volumes. */
async function bootAndSave(
  host: Host,
  guest: Guest,
  step: StepOf<'parent'>,
  file: string,
  signal?: AbortSignal,
) {
  const { volumes, macs } = await boot(host, guest, step);
  const agent = { host, domain: guest, signal };
  try {
    await settle(agent, step.ready, (await signsOf(host, guest)).interfaces > 0);
    await setLiveLinks(agent, 'down');
    await runScript(agent, () => ({ text: freezeScript, args: macs }), step.ready.timeoutMs);
  } catch (error) {
    if (!(error instanceof Qq2Error)) throw error;
    const look = 'to look into such a guest, set `boot: cold`';
    throw new Qq2Error(error.exitCode, `the parent cannot be forked: ${messageOf(error)} (${look})`, {
      cause: error,
    });
  }
  // Made as a volume first, so that the pool shows it whenever this run ends.
  await createVolume(host, file, { format: 'raw', capacity: 0 });
  await host.virt.domainSaveFlags(guest, file, undefined, ['running']);
  return volumes;
}

/** The marker of the memory comes last, so that it vouches for the disks too. */
export async function makeParent(
  host: Host,
  { fleet, template }: CloneRef,
  step: StepOf<'parent'>,
  signal?: AbortSignal,
): Promise<void> {
  const { id, recipe } = step;
  const path = (await basePaths(host, fleet, recipe.pool, id))('memory');
  const [name, working] = [parentName(fleet, id), besideBase(path, 'working')];
  const uuid = ownedUuid(fleet, 'domain', name);
  const guest = { name, uuid, id: -1, fleet, template, number: stagingNumber, folder: posix.dirname(path) };
  const clear = async (): Promise<void> => {
    await clearParent(host, fleet, recipe.pool, id);
    for (const file of [working, besideBase(path, 'copying')]) await deleteVolume(host, file);
  };
  await clear();
  // Memory that has lost one of its disks is of no use, however whole it is.
  await deleteVolume(host, path);
  await sealBase(host, { fleet, path }, async ({ copyFrom }) => {
    try {
      const volumes = await bootAndSave(host, guest, step, working, signal);
      await copyFrom(working);
      const memory = (await fingerprintOf(host, path)) ?? '';
      await headerOf(host, path, memory);
      for (const disk of volumes.filter(isDisk)) {
        const base = await parentDiskPath(host, fleet, recipe.pool, memory, disk);
        await sealBase(host, { fleet, path: base }, (filling) => filling.copyFrom(disk.path));
      }
    } catch (error) {
      await clear().catch(() => undefined);
      throw error;
    }
    await clearParent(host, fleet, recipe.pool, id);
  });
}
