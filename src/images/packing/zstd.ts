// The library's own loop cannot wait for input and never ends on damaged data, so this one calls its WebAssembly.
import { ZSTDDecoder } from 'zstddec/stream';
import { KiB, MiB } from '../../model/units.js';
import { type Chunks, cutOff, Damaged, type Input, Unsupported } from './input.js';

interface Zstd {
  readonly memory: WebAssembly.Memory;
  malloc(size: number): number;
  ZSTD_createDCtx(): number;
  /** Returns 0 at the end of a frame, and an error's number negated. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const bufferSize = 128 * KiB;
/** The 16 MiB that the decoder starts with, a window of 64 MiB, and its buffers. */
const mostMemory = 84 * MiB;
const errors = { windowTooLarge: -16, checksumWrong: -22, noMemory: -64 };

let compiled: object;
class Loader extends ZSTDDecoder {
  override _init({ module }: WebAssembly.WebAssemblyInstantiatedSource): void {
    compiled = module;
  }
}

export async function* zstd(input: Input): Chunks {
  await new Loader().init();
  // An instance for each file, because its memory never shrinks.
  const imports = { env: { emscripten_notify_memory_growth: () => undefined } };
  const wasm = (await WebAssembly.instantiate(compiled, imports)).exports as Zstd;
  const context = wasm.ZSTD_createDCtx();
  const [from, to, cursors] = [wasm.malloc(bufferSize), wasm.malloc(bufferSize), wasm.malloc(24)];
  // ZSTD_inBuffer and ZSTD_outBuffer, each an address, a size and a position.
  const fields = (): Uint32Array => new Uint32Array(wasm.memory.buffer, cursors, 6);

  for (let result = 1; ;) {
    const bytes = (await input.ahead()).subarray(0, bufferSize);
    if (bytes.length === 0 && result === 0) return;
    new Uint8Array(wasm.memory.buffer).set(bytes, from);
    fields().set([from, bytes.length, 0, to, bufferSize, 0]);
    result = wasm.ZSTD_decompressStream(context, cursors + 12, cursors);
    // A window is reserved at its frame's start, and takes up memory only as it fills.
    const tooLarge = result === errors.windowTooLarge || result === errors.noMemory;
    if (tooLarge || wasm.memory.buffer.byteLength > mostMemory) {
      throw new Unsupported('a zstd window of over 64 MiB, which takes too much memory');
    }
    if (result < 0) {
      throw new Damaged(result === errors.checksumWrong ? 'its checksum is wrong' : `error ${-result}`);
    }
    const [, , used = 0, , , made = 0] = fields();
    if (bytes.length === 0 && made === 0) throw cutOff();
    input.skip(used);
    yield new Uint8Array(wasm.memory.buffer, to, made);
  }
}
