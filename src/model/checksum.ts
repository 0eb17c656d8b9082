export interface Checksum {
  readonly algorithm: 'sha256' | 'sha512';
  readonly hex: string;
}

/** Reads the form that OCI has: sha256:HEX or sha512:HEX, in lower case. */
export function parseDigest(text: unknown): Checksum | undefined {
  if (typeof text !== 'string' || !/^(sha256:[0-9a-f]{64}|sha512:[0-9a-f]{128})$/.test(text))
    return undefined;
  return { algorithm: text.startsWith('sha256') ? 'sha256' : 'sha512', hex: text.slice('sha256:'.length) };
}

export const formatDigest = ({ algorithm, hex }: Checksum): string => `${algorithm}:${hex}`;
