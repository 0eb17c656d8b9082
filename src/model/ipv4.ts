/** Addresses as numbers, both ends included. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

export function parseAddress(text: string): number | undefined {
  const parts = text.split('.');
  // A leading zero is octal to some programs and decimal to others.
  const sound =
    parts.length === 4 && parts.every((part) => /^(0|[1-9]\d{0,2})$/.test(part) && Number(part) < 256);
  return sound ? parts.reduce((address, part) => address * 256 + Number(part), 0) : undefined;
}

export function formatAddress(address: number): string {
  return [24, 16, 8, 0].map((shift) => (address >>> shift) & 255).join('.');
}

/** 10.0.0.1 for 10.0.0.1/24. */
export const withoutPrefix = (text: string): string => text.replace(/\/.*/, '');

/** The subnet that an address with a prefix, such as 10.0.0.1/24, is in. */
export function parseCidr(text: string): Span | undefined {
  const [, head = '', prefix] = /^(.*)\/(\d{1,2})$/.exec(text) ?? [];
  const address = parseAddress(head);
  if (address === undefined || Number(prefix) > 32) return undefined;
  const size = 2 ** (32 - Number(prefix));
  const first = address - (address % size);
  return { first, last: first + size - 1 };
}

/** The reverse of `formatSpan`. */
export function parseSpan(text: string): Span | undefined {
  const [first, last] = text.split('-').map(parseAddress);
  return first === undefined || last === undefined ? undefined : { first, last };
}

/** A host's own addresses on a network, such as 10.0.0.1/24, each with its subnet. */
export function parseGateways(texts: readonly string[]): { address?: number; subnet: Span }[] {
  return texts.flatMap((text) => {
    const subnet = parseCidr(text);
    return subnet ? { address: parseAddress(withoutPrefix(text)), subnet } : [];
  });
}

export const prefixOf = ({ first, last }: Span): number => 32 - Math.log2(last - first + 1);
export const formatCidr = (span: Span): string => `${formatAddress(span.first)}/${prefixOf(span)}`;
export const formatSpan = ({ first, last }: Span): string => `${formatAddress(first)}-${formatAddress(last)}`;
export const sizeOf = ({ first, last }: Span): number => last - first + 1;
export const overlap = (a: Span, b: Span): boolean => a.first <= b.last && b.first <= a.last;
export const holds = ({ first, last }: Span, address: number): boolean => first <= address && address <= last;

/** What is left of a span without these addresses. */
export function without(span: Span, addresses: Iterable<number>): Span[] {
  const left: Span[] = [];
  let { first } = span;
  const holes = [...addresses].filter((one) => holds(span, one)).sort((a, b) => a - b);
  for (const address of [...holes, span.last + 1]) {
    if (first < address) left.push({ first, last: address - 1 });
    first = address + 1;
  }
  return left;
}
