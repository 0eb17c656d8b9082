export const powers = [
  'running',
  'off',
  'paused',
  'saved',
  'crashed',
  'idle',
  'in-shutdown',
  'pmsuspended',
] as const;
export type Power = (typeof powers)[number];

/** Whether a QEMU process exists, and holds the disks. */
export const isActive = (power: Power): boolean => power !== 'off' && power !== 'saved';
