import { Exit, Qq2Error } from '../../model/errors.js';

/** The header, its extensions and the backing file's name all lie in the first cluster. */
export const qcow2HeadSize = 65_536;
const backingFormatExtension = 0xe2792aca;

/** Makes the start of an overlay name another qcow2 file as its backing, which has the same content. */
export function repoint(head: Buffer, backing: string): void {
  const [name, at] = [Buffer.from(backing), head.length >= 104 ? Number(head.readBigUInt64BE(8)) : 0];
  if (
    head.toString('latin1', 0, 4) !== 'QFI\xfb' ||
    at === 0 ||
    at + name.length > Math.min(head.length, 2 ** head.readUInt32BE(20))
  ) {
    throw new Qq2Error(
      Exit.wrongFileType,
      'its disk is no qcow2 overlay that has room for the path of its base',
    );
  }
  head.fill(0, at, Math.min(head.length, at + head.readUInt32BE(16)));
  head.writeUInt32BE(name.copy(head, at), 16);

  for (let next = head.readUInt32BE(4) === 2 ? 72 : head.readUInt32BE(100); next + 16 <= at;) {
    const [type, length] = [head.readUInt32BE(next), head.readUInt32BE(next + 4)];
    if (type === 0) break;
    // Every format's name is padded to the same eight bytes.
    if (type === backingFormatExtension)
      head.writeUInt32BE(head.write('qcow2\0\0\0', next + 8, 'latin1') - 3, next + 4);
    next += 8 + Math.ceil(length / 8) * 8;
  }
}

/** The part of the header that states a disk's size. */
export function qcow2SizeField(capacity: number): { offset: number; bytes: Buffer } {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64BE(BigInt(capacity));
  return { offset: 24, bytes };
}
