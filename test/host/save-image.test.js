import { readSaveHeader, withXml } from '../../src/host/forks/save-image.js';

const [xml, cookie] = ['<domain>é</domain>', '<cookie/>'];

/** The start of a save file with 200 bytes of data, as `edit` leaves it. */
function saveFile(edit = () => {}) {
  const bytes = Buffer.alloc(92 + 200 + 8);
  bytes.write('LibvirtQemudSave');
  [2, 200, 1, 0, Buffer.byteLength(xml) + 1].forEach((word, index) =>
    bytes.writeUInt32LE(word, 16 + 4 * index),
  );
  bytes.write(`${xml}\0${cookie}`, 92);
  bytes.write('QEVM', 292);
  edit(bytes);
  return bytes;
}

test('a header takes other XML, and keeps its length and its cookie', () => {
  const header = readSaveHeader(saveFile());
  expect(header).toMatchObject({ xml, cookie });
  const other = '<domain><name>ünïcode</name></domain>';
  const rewritten = withXml(header, other);
  expect(rewritten).toHaveLength(292);
  expect(readSaveHeader(Buffer.concat([rewritten, Buffer.from('QEVM')]))).toMatchObject({
    xml: other,
    cookie,
  });
  expect(() => withXml(header, 'x'.repeat(190))).toThrow(/no room/);
});

test.each([
  ['it has no header', (bytes) => bytes.write('LibvirtQemudPart')],
  ['version 3', (bytes) => (bytes[16] = 3)],
  ['its header has more fields', (bytes) => (bytes[91] = 1)],
  ['format 6', (bytes) => (bytes[28] = 6)],
  ['the memory does not follow its header', (bytes) => (bytes[20] = 199)],
  ['the memory does not follow its header', (bytes) => (bytes[28] = 1)],
  ['its header holds more than XML and a cookie', (bytes) => (bytes[32] = 5)],
  ['its header holds more than XML and a cookie', (bytes) => (bytes[291] = 1)],
])('a header is refused if %s', (cause, edit) => {
  expect(() => readSaveHeader(saveFile(edit))).toThrow(`does not know (${cause}); set \`boot: cold\``);
});
