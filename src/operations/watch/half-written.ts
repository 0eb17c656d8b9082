// The patterns allow for the zero bytes of UTF-16.
const endsLine = (text: string): boolean => /[\n\r]\0?$/.test(text);
const linesOf = (text: string): string[] => text.split(/[\n\r]/).filter((line) => /[^\s\0]/.test(line));

export const breaksOff = (bytes: Buffer): boolean =>
  bytes.length > 0 && !endsLine(bytes.subarray(-2).toString('latin1'));

/**
 * The first part of a fleet file or of user data is often valid too. What gives a
 * half-written one away is that it has lost the end of the one before, or breaks off in mid-line.
 */
export function halfWritten(before: Buffer, now: Buffer): 'surely' | 'perhaps' | undefined {
  const [old, text] = [before.toString('latin1'), now.toString('latin1')];
  if (old.trimEnd() === text.trimEnd()) return undefined;
  if (old.startsWith(text)) {
    const lost = old.slice(text.length);
    // Where the last line never had an ending, `count: 10` may well have been edited to `count: 1`.
    return endsLine(text) || /^\0?[\r\n]/.test(lost) || !/[\r\n]/.test(lost) ? 'perhaps' : 'surely';
  }
  const [oldLines, lines] = [linesOf(old), linesOf(text)];
  const lostItsEnd = lines.length < oldLines.length && lines.at(-1) !== oldLines.at(-1);
  return lostItsEnd || (endsLine(old) && !endsLine(text)) ? 'perhaps' : undefined;
}
