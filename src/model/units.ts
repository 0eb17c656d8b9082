export const KiB = 2 ** 10;
export const MiB = 2 ** 20;
export const GiB = 2 ** 30;

/** Bytes in a unit as libvirt reads it: G and GiB are powers of 1024, GB of 1000, in any case. */
export function unitBytes(unit: string): number | undefined {
  if (/^(b|bytes?)$/i.test(unit)) return 1;
  const [, prefix, kind] = /^([kmgtpe])(ib|b)?$/.exec(unit.toLowerCase()) ?? [];
  return prefix === undefined ? undefined : (kind === 'b' ? 1000 : 1024) ** ('kmgtpe'.indexOf(prefix) + 1);
}

export function parseSize(text: string): number | undefined {
  const [, whole = '', fraction = '', unit = ''] =
    /^(\d{1,20})(?:\.(\d{1,20}))?\s?([a-z]{1,5})$/i.exec(text.trim()) ?? [];
  const each = unitBytes(unit);
  if (each === undefined) return undefined;
  // In whole numbers, because 4.03 * 1000 is a little more than 4030.
  const divisor = 10n ** BigInt(fraction.length);
  const bytes = Number((BigInt(whole + fraction) * BigInt(each) + divisor - 1n) / divisor);
  return Number.isSafeInteger(bytes) ? bytes : undefined;
}

export function roundUp(bytes: number, unit: number): number {
  return Math.ceil(bytes / unit) * unit;
}

const sizeNames = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];
const magnitude = (bytes: number): number => Math.min(5, Math.floor(Math.log2(Math.max(1, bytes)) / 10));

/** Rounded for reading: 3.1 GiB. */
export function formatBytes(bytes: number): string {
  const power = magnitude(bytes);
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${sizeNames[power]}`;
}

/** Exact, so that two different sizes never look alike: 1.5 GiB, 1025 MiB. */
export function formatSize(bytes: number): string {
  let power = magnitude(bytes);
  while (power > 0 && (bytes * 4) % 1024 ** power !== 0) power--;
  return `${bytes / 1024 ** power} ${sizeNames[power]}`;
}

const milliseconds: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
/** Below the 24.8 days at which Node's timers overflow. */
export const longestDuration = 500 * 3_600_000;

/** 500ms, 90s, 1.5m or 1h30m, in milliseconds. */
export function parseDuration(text: string): number | undefined {
  let total: number | undefined;
  const rest = text
    .slice(0, 64)
    .replace(/(\d+(?:\.\d+)?) ?(ms|s|m|h)/g, (_, amount: string, unit: string) => {
      total = (total ?? 0) + Number(amount) * (milliseconds[unit] ?? NaN);
      return '';
    });
  const sound = rest.trim() === '' && text.length <= 64;
  return sound && total !== undefined && total <= longestDuration ? Math.round(total) : undefined;
}

export function formatDuration(ms: number): string {
  if (ms < 120_000) return `${Number((ms / 1000).toFixed(1))} s`;
  return `${Number((ms / 60_000).toFixed(1))} min`;
}

/** Rounded for reading: 45 s, 12 min, 3 h 20 min. */
export function formatTimeLeft(ms: number): string {
  const [seconds, minutes] = [Math.max(0, Math.round(ms / 1000)), Math.round(ms / 60_000)];
  if (seconds < 120) return `${seconds} s`;
  if (minutes < 60) return `${minutes} min`;
  return `${Math.floor(minutes / 60)} h${minutes % 60 > 0 ? ` ${minutes % 60} min` : ''}`;
}
