import fc from 'fast-check';
import { decodeText, encodeText } from '../../src/libvirt-rpc/text.js';

test('any bytes go back to the daemon as they came, and UTF-8 reads as its text', () => {
  const part = fc.oneof(fc.uint8Array({ maxLength: 4 }), fc.constantFrom('é', '\uFFFD', '📀', 'a'));
  const property = fc.property(fc.array(part), (parts) => {
    const bytes = Buffer.concat(parts.map((one) => Buffer.from(one)));
    expect(encodeText(decodeText(bytes))).toEqual(bytes);
    if (parts.every((one) => typeof one === 'string')) expect(decodeText(bytes)).toBe(parts.join(''));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
