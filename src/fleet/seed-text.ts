// The encodings that a seed's files are saved in. cloud-init reads only UTF-8 with no byte-order mark.
import { BadText, decodeText, encodingOf } from './text-file.js';

/** What goes into the seed, and why cloud-init would make nothing of it. */
export interface SeedContent {
  readonly bytes: Buffer;
  readonly fault?: BadText;
  readonly fixedAddresses?: readonly string[];
}

/** A file without its byte-order mark, and with the line ends that it has. With a `fault`, the text is a guess. */
export function seedTextOf(bytes: Buffer): { text: string; fault?: BadText } {
  let encoding = 'utf-8';
  try {
    if (encodingOf(bytes).startsWith('utf-16')) encoding = encodingOf(bytes);
    decodeText(bytes);
  } catch (error) {
    if (!(error instanceof BadText)) throw error;
    return { text: new TextDecoder(encoding).decode(bytes), fault: error };
  }
  // A tool that adds a mark does not always look for one first.
  return { text: new TextDecoder(encoding).decode(bytes).replace(/^\uFEFF+/, '') };
}

/** The files that editors make of the same text. */
export function* savingsOf(bytes: Buffer): Generator<Buffer> {
  const { text, fault } = seedTextOf(bytes);
  if (fault) return;
  for (const ended of new Set([text, text.replaceAll('\r\n', '\n'), text.replace(/\r?\n/g, '\r\n')])) {
    for (const marked of [ended, `\uFEFF${ended}`]) {
      yield Buffer.from(marked);
      yield Buffer.from(marked, 'utf16le');
      yield Buffer.from(marked, 'utf16le').swap16();
    }
  }
}

/** `message` follows "the file", and has nothing of the text in it, which may hold secrets. */
export function faultAt(text: string, offset: number, message: string): BadText {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return new BadText(message, lines.length, (lines.at(-1)?.length ?? 0) + 1);
}
