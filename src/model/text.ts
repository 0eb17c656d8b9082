/** A user's value inside a message: quoted, on one line, short, and with nothing invisible in it. */
export function quote(value: unknown): string {
  const text = (JSON.stringify(value) ?? String(value))
    .slice(0, 121)
    .replace(/(?! )[\p{Cc}\p{Cf}\p{Z}]/gu, (c) => `\\u${c.codePointAt(0)?.toString(16).padStart(4, '0')}`);
  return text.length > 120 ? `${text.slice(0, 117)}…` : text;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** "a, b or c", cut short when there are many. */
export function listOf(words: readonly string[], last = 'and', most = 12): string {
  const shown =
    words.length > most ? [...words.slice(0, most - 1), `${words.length - most + 1} more`] : words;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${last} ${shown.at(-1)}`;
}

/** Orders by code unit, so that output is the same in every locale. */
export function byText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Edits needed to turn one word into the other, a swap of neighbours counting as one. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : Infinity;
      const changed = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, changed, swapped));
    }
  }
  return at(a.length, b.length);
}

/** Only the first 250 known words are tried, which bounds the work whatever a file declares. */
export function didYouMean(word: string, known: Iterable<string>): string | undefined {
  const plain = (text: string): string =>
    text
      .slice(0, 64)
      .toLowerCase()
      .replace(/[-_ “”‘’]/g, '');
  const [typed, most] = [plain(word), word.length > 5 ? 2 : word.length > 2 ? 1 : 0];
  const [best] = [...known]
    .slice(0, 250)
    .filter((candidate) => Math.abs(plain(candidate).length - typed.length) <= most)
    .map((candidate) => ({ candidate, cost: distance(typed, plain(candidate)) }))
    .filter(({ cost }) => cost <= most)
    .sort((a, b) => a.cost - b.cost);
  return best && `did you mean ${quote(best.candidate)}?`;
}
