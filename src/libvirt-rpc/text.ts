// libvirt's strings are bytes, and a file's name need not be UTF-8. Such a name must go back to the daemon as it
// came, or the file would seem not to exist. So each stray byte is kept as a lone surrogate, which no text has.
import { isUtf8 } from 'node:buffer';

const strayBase = 0xdc00;
const stray = /([\udc80-\udcff])/u;

export function decodeText(bytes: Buffer): string {
  const plain = bytes.toString();
  if (!plain.includes('\uFFFD')) return plain;
  let [text, from] = ['', 0];
  for (let at = 0; at < bytes.length;) {
    const byte = bytes.readUInt8(at);
    const length = byte < 0x80 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
    if (length === 1 || isUtf8(bytes.subarray(at, at + length))) at += length;
    else {
      text += bytes.toString('utf8', from, at) + String.fromCharCode(strayBase + byte);
      from = ++at;
    }
  }
  return text + bytes.toString('utf8', from);
}

export function encodeText(text: string): Buffer {
  if (!stray.test(text)) return Buffer.from(text);
  const parts = text.split(stray);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - strayBase) : Buffer.from(part))),
  );
}
