/** The results in the items' order. At most `limit` are under way at once, and none starts once `stop` holds. */
export async function inParallel<T, R>(
  items: readonly T[],
  limit: number,
  work: (item: T) => Promise<R>,
  stop?: () => boolean | undefined,
): Promise<R[]> {
  const results: R[] = [];
  const queue = items.entries();
  const worker = async (): Promise<void> => {
    for (const [index, item] of queue) {
      if (stop?.()) return;
      results[index] = await work(item);
    }
  };
  await Promise.all(items.slice(0, limit).map(worker));
  return results;
}
