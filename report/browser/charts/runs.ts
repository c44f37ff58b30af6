/** Cuts `items` wherever one does not follow on from the one before. */
export function runsOf<T>(items: readonly T[], follows: (item: T, previous: T) => boolean): T[][] {
  const runs: T[][] = [];
  for (const [at, item] of items.entries()) {
    if (at > 0 && follows(item, items[at - 1] as T)) runs.at(-1)?.push(item);
    else runs.push([item]);
  }
  return runs;
}

export type Span = readonly [first: number, last: number];

/** Ascending whole numbers, such as 1, 2, 3, 7, as 1 to 3 and 7 to 7. */
export function spansOf(numbers: readonly number[]): Span[] {
  return runsOf(numbers, (number, previous) => number === previous + 1).map((run) => [
    Math.min(...run),
    Math.max(...run),
  ]);
}

/** Empty if `last` is before `first`. */
export function numbersIn([first, last]: Span): number[] {
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}
