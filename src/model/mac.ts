/** A MAC in either case and with colons or hyphens, as a number. */
export const parseMac = (text: string): number => parseInt(text.replace(/[:-]/g, ''), 16);

export const formatMac = (mac: number): string =>
  mac
    .toString(16)
    .padStart(12, '0')
    .replace(/..(?!$)/g, '$&:');
