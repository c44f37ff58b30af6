/** The item at an index that wraps around at both ends. */
export function cycle<T>(items: ArrayLike<T>, index: number): T {
  const item = items[((index % items.length) + items.length) % items.length];
  if (item === undefined) throw new RangeError(`No item ${index} among ${items.length}`);
  return item;
}

export function range(count: number, first = 0): number[] {
  const numbers: number[] = [];
  while (numbers.length < count) numbers.push(first + numbers.length);
  return numbers;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Looks a value up, or makes and keeps it. The oldest is dropped once more than `limit` are kept. */
export function remember<K, V>(kept: Map<K, V>, key: K, make: () => V, limit = Infinity): V {
  const value = kept.get(key) ?? make();
  kept.set(key, value);
  if (kept.size > limit) kept.delete(kept.keys().next().value as K);
  return value;
}
