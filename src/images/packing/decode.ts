import { BadImage } from '../image-header.js';
import { type Chunks, Damaged, Input, Unsupported } from './input.js';

const decoders = {
  gzip: async () => (await import('./zlib.js')).gzip,
  deflate: async () => (await import('./zlib.js')).deflate,
  brotli: async () => (await import('./zlib.js')).brotli,
  xz: async () => (await import('./xz.js')).xz,
  zstd: async () => (await import('./zstd.js')).zstd,
  bzip2: async () => (await import('./bzip2.js')).bzip2,
};

export type Codec = keyof typeof decoders;

/** What `packed` stands for. It reads `packed` to the end, and throws `BadImage` if it cannot give all. */
export async function* decode(codec: Codec, packed: Chunks): Chunks {
  const source = packed[Symbol.asyncIterator]();
  try {
    yield* (await decoders[codec]())(new Input(source));
    while (!(await source.next()).done);
  } catch (error) {
    if (error instanceof Unsupported)
      throw new BadImage(`is packed with ${error.message}; unpack it yourself`);
    if (!(error instanceof Damaged)) throw error;
    throw new BadImage(`is a damaged ${codec} file (${error.message}); use another copy`);
  } finally {
    await source.return?.();
  }
}
