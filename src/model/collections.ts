export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, [T, ...T[]]> {
  const groups = new Map<K, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** The value at `key`, made on first use. */
export function cached<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as V;
}

export function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}

/**
 * A pure function that works each result out once, for as long as its first argument lives. Arguments are
 * told apart by identity, so the same question gets the very same answer.
 */
export function remembered<A extends [object, ...unknown[]], R>(work: (...args: A) => R): (...args: A) => R {
  interface Entry {
    next?: Map<unknown, Entry>;
    result?: R;
  }
  const entries = new WeakMap<object, Entry>();
  return (...args) => {
    let entry = entries.get(args[0]);
    if (!entry) entries.set(args[0], (entry = {}));
    for (let at = 1; at < args.length; at++)
      entry = cached((entry.next ??= new Map<unknown, Entry>()), args[at], (): Entry => ({}));
    if (!('result' in entry)) entry.result = work(...args);
    return entry.result as R;
  };
}
