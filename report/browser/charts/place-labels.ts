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

/**
 * Where to name lines that end at `ends`, on an axis whose domain runs from the bottom to the top. Of lines that end
 * level, the one given first is named on top. The positions come back in the order given.
 */
export function placeEnds(ends: readonly number[], gap: number, [bottom, top]: readonly [number, number]): number[] {
  const down = bottom < top ? -1 : 1;
  const topFirst = [...ends.entries()].sort(([, a], [, b]) => (a - b) * down);
  const positions = spread(
    topFirst.map(([, end]) => end * down),
    gap,
    top * down,
    bottom * down,
  );
  return ends.map((_, at) => (positions[topFirst.findIndex(([given]) => given === at)] ?? 0) * down);
}

/**
 * Each series' label, cut until it `fits`. No two read alike: a shared label gives way to the name, and labels that
 * begin alike, as Brabham-Climax and Brabham-BRM do, lose their middle instead of their end.
 */
export function distinctLabels(
  series: readonly { readonly name: string; readonly label: string }[],
  fits: (text: string) => boolean,
): string[] {
  const isShared = (text: string | undefined, all: readonly string[]): boolean =>
    all.filter((other) => other === text).length > 1;
  const labels = series.map(({ label }) => label);
  const whole = series.map(({ name, label }) => (isShared(label, labels) ? name : label));
  const starts = whole.map((text) => cut(text, 1, fits));
  return whole.map((text, at) => cut(text, isShared(starts[at], starts) ? 0.4 : 1, fits));
}

const LONGEST_LABEL = 100;

/** `startShare` of the characters that are kept come before the ellipsis. */
function cut(text: string, startShare: number, fits: (text: string) => boolean): string {
  const characters = [...text];
  let shown = text;
  for (let kept = Math.min(characters.length - 1, LONGEST_LABEL); kept > 0 && !fits(shown); kept--) {
    const start = Math.ceil(kept * startShare);
    const end = characters.slice(characters.length - (kept - start));
    shown = `${characters.slice(0, start).join("").trimEnd()}…${end.join("")}`;
  }
  return shown;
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
