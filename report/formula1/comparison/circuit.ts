export interface Spot {
  readonly x: number;
  readonly y: number;
}

/** Turns the circuit so that its long axis runs across the page. The feed's axes point nowhere in particular. */
export function laidFlat<T extends Spot>(spots: readonly T[]): T[] {
  const mean = (of: (spot: T) => number): number => spots.reduce((sum, each) => sum + of(each), 0) / spots.length;
  const [midX, midY] = [mean(({ x }) => x), mean(({ y }) => y)];
  const angle =
    Math.atan2(
      2 * mean(({ x, y }) => (x - midX) * (y - midY)),
      mean(({ x, y }) => (x - midX) ** 2 - (y - midY) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return spots.map((spot) => ({ ...spot, x: spot.x * cos + spot.y * sin, y: spot.y * cos - spot.x * sin }));
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** The spots as pixels in the middle of a box, with one scale for both axes. */
export function fittedInto<T extends Spot>(spots: readonly T[], box: Box): T[] {
  const spanOf = (axis: "x" | "y"): { middle: number; size: number } => {
    const values = spots.map((spot) => spot[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return { middle: (low + high) / 2, size: high - low || 1 };
  };
  const [across, up] = [spanOf("x"), spanOf("y")];
  const scale = Math.min(box.width / across.size, box.height / up.size);
  return spots.map((spot) => ({
    ...spot,
    x: box.left + box.width / 2 + (spot.x - across.middle) * scale,
    y: box.top + box.height / 2 - (spot.y - up.middle) * scale,
  }));
}
