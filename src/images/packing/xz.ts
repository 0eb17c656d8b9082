// The library's own stream copies each chunk and never gives its dictionary back, so this calls its WebAssembly.
import { XzReadableStream } from 'xz-decompress';
import { type Chunks, cutOff, Damaged, type Input, Unsupported } from './input.js';
import { type Feed, hasSha256, sha256Stream } from './xz-sha256.js';

interface Xz {
  readonly memory: WebAssembly.Memory;
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, length: number): void;
  get_next_output(context: number): number;
}

const results = { ok: 0, streamEnd: 1, dictionaryTooLarge: 4, unknownOptions: 6 };
/** Where a context keeps these, in words. */
const field = { bufferSize: 0, input: 1, used: 2, output: 4, made: 5 };

/** An instance for each file, because its memory never shrinks. */
async function instantiate(): Promise<Xz> {
  const library = XzReadableStream as unknown as {
    _getModuleInstance(): Promise<void>;
    _moduleInstance?: { exports: Xz };
  };
  await library._getModuleInstance();
  const wasm = library._moduleInstance?.exports as Xz;
  library._moduleInstance = undefined;
  return wasm;
}

function failure(result: number): Error {
  if (result === results.dictionaryTooLarge) {
    return new Unsupported('an xz dictionary of over 64 MiB, which takes too much memory');
  }
  return result === results.unknownOptions
    ? new Unsupported('an xz filter other than LZMA2, or with mixed checks')
    : new Damaged('its data or its checksum is wrong');
}

function feederOf(wasm: Xz, context: number): Feed {
  const words = (): Uint32Array => new Uint32Array(wasm.memory.buffer, context, 6);
  const read = (name: keyof typeof field): number => words()[field[name]] as number;
  return function* (bytes) {
    const size = read('bufferSize');
    for (let at = 0; at < bytes.length; at += size) {
      const piece = bytes.subarray(at, at + size);
      new Uint8Array(wasm.memory.buffer).set(piece, read('input'));
      wasm.supply_input(context, piece.length);
      do {
        words()[field.made] = 0;
        const result = wasm.get_next_output(context);
        if (result !== results.ok) throw failure(result);
        yield new Uint8Array(wasm.memory.buffer, read('output'), read('made'));
      } while (read('used') < piece.length || read('made') === size);
    }
  };
}

export async function* xz(input: Input): Chunks {
  const wasm = await instantiate();
  while (await hasSha256(input)) {
    const context = wasm.create_context();
    yield* sha256Stream(input, feederOf(wasm, context));
    wasm.destroy_context(context);
    if (await input.atEnd()) return;
  }
  // From here the decoder itself goes from one stream to the next, until it is given no input.
  const context = wasm.create_context();
  const feed = feederOf(wasm, context);
  while (!(await input.atEnd())) yield* feed(await input.take((await input.ahead()).length));
  wasm.supply_input(context, 0);
  if (wasm.get_next_output(context) !== results.streamEnd) throw cutOff();
}
