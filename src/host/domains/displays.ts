// Displays that were defined without a password, as by hand or by the revert of a snapshot.
import { unlessRefused } from '../../libvirt-rpc/errors.js';
import type { DomainRef } from '../../libvirt-rpc/generated/remote.js';
import { isActive } from '../../model/power.js';
import type { Domain, Machine } from '../../model/state.js';
import { devices, serialize } from '../../model/xml.js';
import { Host } from '../host.js';
import { parseOutline } from '../xml/machine.js';
import { parse } from '../xml/parse.js';
import { addPasswords, openDisplays } from '../xml/passwords.js';

/** QEMU cannot add a password to a display that runs, so this takes effect at the guest's next start or restore. */
export async function closeDisplays({ virt }: Host, domain: DomainRef): Promise<void> {
  const defined = parse(await virt.domainGetXMLDesc(domain, ['inactive', 'secure']));
  // Not by defining the domain again, which could undo a claim that is written meanwhile.
  for (const display of addPasswords(defined))
    await virt.domainUpdateDeviceFlags(domain, serialize(display), ['config']);
  if (devices(defined, 'graphics').length === 0) return;
  const xml = await unlessRefused(virt.domainManagedSaveGetXMLDesc(domain, ['secure']));
  const saved = xml && parse(xml);
  if (saved && addPasswords(saved).length > 0)
    await virt.domainManagedSaveDefineXML(domain, serialize(saved));
}

/** Undefined also on a connection that may not see passwords. */
export async function openDisplayOf({ virt }: Host, clone: Domain): Promise<Domain['openDisplay']> {
  const { name, uuid, power, machine, inEffect, persistent } = clone;
  const ref = { name, uuid, id: -1 };
  const isOpen = async (reading: Promise<string>): Promise<boolean> => {
    const xml = await unlessRefused(reading);
    return xml !== undefined && openDisplays(parseOutline(xml)).length > 0;
  };
  const hasDisplay = (one?: Machine): boolean => !!one && one.hardware.graphics !== 'none';
  if (persistent && hasDisplay(machine)) {
    if (await isOpen(virt.domainGetXMLDesc(ref, ['inactive', 'secure']))) return 'defined';
    if (power === 'saved' && (await isOpen(virt.domainManagedSaveGetXMLDesc(ref, ['secure']))))
      return 'defined';
  }
  const runsOpen =
    isActive(power) && hasDisplay(inEffect) && (await isOpen(virt.domainGetXMLDesc(ref, ['secure'])));
  return runsOpen ? 'running' : undefined;
}
