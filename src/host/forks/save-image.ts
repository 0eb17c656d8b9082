// The start of a file that libvirt has saved a guest to. Its layout is libvirt's own affair, and may change with
// any release, so whatever is not exactly as it is known here is refused.
import { Exit, Qq2Error } from '../../model/errors.js';
import { MiB } from '../../model/units.js';

const magic = 'LibvirtQemudSave';
const knownVersion = 2;
/** After the magic: the version, the data's length, whether the guest ran, the format, and where the cookie is. */
const [versionAt, lengthAt, runningAt, formatAt, cookieAt, unusedAt] = [16, 20, 24, 28, 32, 36];
/** Here begins the data: the XML and the cookie, each with a zero at its end, and then more zeroes. */
const dataAt = 92;
/** How the stream begins that follows the data, by format: as it is, or through gzip, bzip2, xz, lzop or zstd. */
const streamMagics = ['5145564d', '1f8b', '425a68', 'fd377a58', '894c5a4f', '28b52ffd'];

/** Enough of a file's start to hold its header. */
export const longestHeader = MiB;

export interface SaveHeader {
  /** All up to the stream. */
  readonly bytes: Buffer;
  readonly xml: string;
  readonly cookie: string;
}

const isZero = (bytes: Buffer): boolean => bytes.every((byte) => byte === 0);

function refuse(cause: string): never {
  throw new Qq2Error(
    Exit.libvirt,
    `libvirt saves guests in a format that qq2 does not know (${cause}); set \`boot: cold\`, or in the host's qemu.conf, save_image_format = "raw"`,
  );
}

export function readSaveHeader(start: Buffer): SaveHeader {
  if (start.length < dataAt || start.toString('latin1', 0, magic.length) !== magic)
    refuse('it has no header');
  const word = (at: number): number => start.readUInt32LE(at);
  if (word(versionAt) !== knownVersion) refuse(`version ${word(versionAt)}`);
  if (word(runningAt) > 1 || !isZero(start.subarray(unusedAt, dataAt))) refuse('its header has more fields');
  const streamMagic = streamMagics[word(formatAt)] ?? refuse(`format ${word(formatAt)}`);
  const streamAt = dataAt + word(lengthAt);
  if (!start.toString('hex', streamAt, streamAt + 4).startsWith(streamMagic))
    refuse('the memory does not follow its header');
  const data = start.subarray(dataAt, streamAt);
  const [xmlEnd, cookieStart] = [data.indexOf(0), word(cookieAt)];
  const cookieEnd = data.indexOf(0, xmlEnd + 1);
  const isLaidOut =
    xmlEnd > 0 && cookieStart === xmlEnd + 1 && cookieEnd > 0 && isZero(data.subarray(cookieEnd));
  if (!isLaidOut) refuse('its header holds more than XML and a cookie');
  return {
    bytes: start.subarray(0, streamAt),
    xml: data.toString('utf8', 0, xmlEnd),
    cookie: data.toString('utf8', cookieStart, cookieEnd),
  };
}

/** The same header with other XML. It is as long as before, so the stream stays where it is. */
export function withXml({ bytes, cookie }: SaveHeader, xml: string): Buffer {
  const data = Buffer.from(`${xml}\0${cookie}\0`);
  if (dataAt + data.length > bytes.length) refuse("its header has no room for a fork's XML");
  const header = Buffer.alloc(bytes.length);
  bytes.copy(header, 0, 0, dataAt);
  header.writeUInt32LE(Buffer.byteLength(xml) + 1, cookieAt);
  data.copy(header, dataAt);
  return header;
}
