/** Moves ascending positions as little as possible, so that they are `gap` apart and within `low` and `high`. */
export function spread(positions: readonly number[], gap: number, low: number, high: number): number[] {
  const step = Math.min(gap, (high - low) / Math.max(1, positions.length - 1));
  // Take away the room that each needs, and what is left only has to ascend: pool neighbours that do not.
  const pools: { sum: number; count: number }[] = [];
  for (const [at, position] of positions.entries()) {
    const pool = { sum: position - at * step, count: 1 };
    for (let last = pools.at(-1); last && last.sum / last.count > pool.sum / pool.count; last = pools.at(-1)) {
      pool.sum += last.sum;
      pool.count += last.count;
      pools.pop();
    }
    pools.push(pool);
  }
  const top = high - (positions.length - 1) * step;
  return pools
    .flatMap(({ sum, count }) => Array<number>(count).fill(Math.max(low, Math.min(top, sum / count))))
    .map((position, at) => position + at * step);
}

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const DOT_PX = 11;
const DIRECTIONS = [0, 4, 6, 2, 7, 1, 5, 3].map((eighth) => (eighth * Math.PI) / 4);

/** Finds each label the spot beside its point that covers least. Boxes are given and returned by their centres. */
export function placeAround(labels: readonly Box[], frame: { width: number; height: number }): Box[] {
  const taken: Box[] = labels.map(({ x, y }) => ({ x, y, width: DOT_PX, height: DOT_PX }));
  return labels.map((label) => {
    const spots = [7, 18].flatMap((reach) =>
      DIRECTIONS.map((angle) => ({
        ...label,
        x: label.x + Math.cos(angle) * (reach + label.width / 2),
        y: label.y + Math.sin(angle) * (reach + label.height / 2),
      })),
    );
    const whole = { ...frame, x: frame.width / 2, y: frame.height / 2 };
    const cost = (spot: Box): number =>
      Math.round(taken.reduce((sum, box) => sum + overlap(spot, box), overlap(spot, spot) - overlap(spot, whole)));
    const best = spots.reduce((a, b) => (cost(b) < cost(a) ? b : a));
    taken.push(best);
    return best;
  });
}

function overlap(a: Box, b: Box): number {
  const along = (from: number, size: number, other: number, otherSize: number): number =>
    Math.max(0, Math.min(from + size / 2, other + otherSize / 2) - Math.max(from - size / 2, other - otherSize / 2));
  return along(a.x, a.width, b.x, b.width) * along(a.y, a.height, b.y, b.height);
}
