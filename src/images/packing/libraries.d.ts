// The parts of the decoders that come without types. package.json pins their versions for that reason.

declare module '@openpgp/unbzip2-stream/lib/bzip2.js' {
  /** Reads so many bits, or with null moves on to a whole byte. */
  type Bits = (count: number | null) => number;
  const bzip2: {
    /** Returns the size of the stream's blocks, in units of 100,000 bytes. */
    header(bits: Bits): number;
    /** Decodes a block and returns the stream's CRC so far, or null at the stream's end. */
    decompress(
      bits: Bits,
      put: (byte: number) => void,
      scratch: Int32Array,
      size: number,
      crc: number,
    ): number | null;
  };
  export = bzip2;
}

// TypeScript declares WebAssembly only along with the whole of a browser.
declare namespace WebAssembly {
  interface Memory {
    readonly buffer: ArrayBuffer;
  }
  interface WebAssemblyInstantiatedSource {
    readonly module: object;
  }
  function instantiate(module: object, imports: object): Promise<{ readonly exports: unknown }>;
}
