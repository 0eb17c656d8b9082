// The part of a domain's definition that a fleet file can set. Nothing else is ever compared.
// Each field is declared in settings.ts, and everything here goes by that table.
import { hardwareSettings, type Setting } from './settings.js';
import type { Element } from './xml.js';

export type HardwareField = keyof typeof hardwareSettings;
export type Hardware = { readonly [F in HardwareField]: (typeof hardwareSettings)[F]['byDefault'] };

export const hardwareFields = Object.keys(hardwareSettings) as HardwareField[];
export const settingOf = (field: HardwareField): Setting<unknown> => hardwareSettings[field];

function hardwareOf(valueOf: (setting: Setting<unknown>) => unknown): Hardware {
  const hardware: Record<string, unknown> = {};
  for (const field of hardwareFields) hardware[field] = valueOf(settingOf(field));
  return hardware as Hardware;
}

/** What the clone of an image has unless the file says otherwise. */
export const imageHardware = hardwareOf(({ byDefault }) => byDefault);

export const readHardware = (domain: Element): Hardware => hardwareOf((setting) => setting.fromXml(domain));

/** One field in words, if it is given. Equal words mean equal hardware. */
export function describeField(hardware: Partial<Hardware>, field: HardwareField): string | undefined {
  return hardware[field] === undefined ? undefined : settingOf(field).describe(hardware[field]);
}

/** A state that an earlier release saved lacks the fields added since, which then count as their defaults. */
export function differingFields(a: Hardware, b: Hardware): HardwareField[] {
  return hardwareFields.filter((field) => {
    const setting = settingOf(field);
    return (
      setting.describe(a[field] ?? setting.byDefault) !== setting.describe(b[field] ?? setting.byDefault)
    );
  });
}

/** The fields that there is something to say of. */
export function notableFields(hardware: Partial<Hardware>): HardwareField[] {
  const unusual = differingFields({ ...imageHardware, ...hardware }, imageHardware);
  return hardwareFields.filter((field) => !settingOf(field).optional || unusual.includes(field));
}

/** Sets the given fields, and touches nothing else. */
export function setHardware(domain: Element, hardware: Partial<Hardware>): void {
  for (const field of hardwareFields)
    if (hardware[field] !== undefined) settingOf(field).toXml(domain, hardware[field]);
}
