import { cycle, range, remember, sum } from "../lists.js";
import { Random } from "../random.js";
import type { Circuit } from "../world/circuits.js";

/** Where a car is on a reference lap, and what it is doing. Lengths are in metres. */
export interface TrackPoint {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly speedKph: number;
  /** In m/s², negative under braking. */
  readonly acceleration: number;
  readonly isFlatOut: boolean;
}

type Place = readonly [x: number, y: number];

const STEPS = 720;
const TOP_SPEED = 93;
const BRAKING = 38;
const tracks = new Map<Circuit, TrackPoint[]>();

/** The point reached after a share of the reference lap's time. */
export function pointAt(circuit: Circuit, share: number): TrackPoint {
  const points = remember(tracks, circuit, () => referenceLap(circuit));
  return cycle(points, Math.floor(share * points.length));
}

/** `effort` is the car's pace as a share of the reference. A racing lap loses its time in corners, hardly on straights. */
export function speedAt({ speedKph }: TrackPoint, effort: number): number {
  const lift = effort > 0.88 ? (1 - effort) * Math.max(-1, Math.min(0.6, (speedKph - 235) / 90)) : 0;
  return speedKph * effort * (1 + lift);
}

/** One point for every 20 ms of a lap driven at the limit, with the grip that gives the circuit's reference time. */
function referenceLap(circuit: Circuit): TrackPoint[] {
  const step = circuit.lengthM / STEPS;
  const outline = outlineOf(circuit);
  const radii = outline.map((_, index) => radiusAt(outline, index, step));
  let [low, high] = [1, 200];
  while (high - low > 0.001) {
    const grip = (low + high) / 2;
    if (sum(speedsWith(grip, radii, step).map((speed) => step / speed)) * 1000 > circuit.referenceLapMs) low = grip;
    else high = grip;
  }
  const speeds = speedsWith(high, radii, step);
  // The line is a little before the end of the longest straight.
  const line = speeds.indexOf(Math.max(...speeds)) - 20;
  const points: TrackPoint[] = [];
  let elapsed = 0;
  for (const index of range(STEPS, line)) {
    const [speed, nextSpeed] = [cycle(speeds, index), cycle(speeds, index + 1)];
    const [[x, y], [nextX, nextY]] = [cycle(outline, index), cycle(outline, index + 1)];
    const acceleration = (nextSpeed ** 2 - speed ** 2) / (2 * step);
    const duration = step / speed;
    while (points.length * 0.02 < elapsed + duration) {
      const along = (points.length * 0.02 - elapsed) / duration;
      points.push({
        x: x + (nextX - x) * along,
        y: y + (nextY - y) * along,
        z: circuit.altitudeM + 9 * Math.sin((2 * Math.PI * index) / STEPS),
        speedKph: speed * 3.6,
        acceleration,
        isFlatOut: acceleration >= 0.9 * traction(speed),
      });
    }
    elapsed += duration;
  }
  return points;
}

/** A pit straight, and corners fanned out above it, swayed sideways and rounded off. Such a line never crosses itself. */
function outlineOf(circuit: Circuit): Place[] {
  const random = new Random("outline", circuit.key);
  const count = random.int(9, 12);
  const corners = range(count).map((corner): Place => {
    const angle = (Math.PI * (corner + 0.5 + random.between(-0.2, 0.2))) / count;
    const reach = corner % 4 === 2 ? random.between(0.3, 0.5) : random.between(0.7, 1.15);
    return [-1.15 * reach * Math.cos(angle), reach * Math.sin(angle)];
  });
  const straight: Place[] = [
    [random.between(0.6, 0.9), -0.12],
    [-random.between(0.6, 0.9), -0.12],
  ];
  const [sway, wave] = [random.pick([-1, 1]) * random.between(0.025, 0.04), random.between(22, 36)];
  let outline = evenlySpaced([...straight, ...corners], circuit.lengthM).map(
    ([x, y]): Place => [x + sway * circuit.lengthM * Math.sin((wave * y) / circuit.lengthM), y],
  );
  for (let pass = 0; pass < 48; pass++) {
    if (pass % 4 === 0) outline = evenlySpaced(outline, circuit.lengthM);
    outline = outline.map(([x, y], index, all): Place => {
      const [before, after] = [cycle(all, index - 1), cycle(all, index + 1)];
      return [(before[0] + x + after[0]) / 3, (before[1] + y + after[1]) / 3];
    });
  }
  return evenlySpaced(outline, circuit.lengthM);
}

/** A closed line scaled to a length and cut into equal steps. */
function evenlySpaced(line: readonly Place[], lengthM: number): Place[] {
  const sides = line.map((from, index) => ({ from, to: cycle(line, index + 1) }));
  const lengths = sides.map(({ from, to }) => Math.hypot(to[0] - from[0], to[1] - from[1]));
  const total = sum(lengths);
  const scale = lengthM / total;
  const places: Place[] = [];
  let covered = 0;
  for (const [index, { from, to }] of sides.entries()) {
    const length = cycle(lengths, index);
    while (places.length < STEPS && (places.length * total) / STEPS < covered + length) {
      const along = ((places.length * total) / STEPS - covered) / length;
      places.push([scale * (from[0] + (to[0] - from[0]) * along), scale * (from[1] + (to[1] - from[1]) * along)]);
    }
    covered += length;
  }
  return places;
}

function radiusAt(outline: readonly Place[], index: number, step: number): number {
  const [before, here, after] = [cycle(outline, index - 1), cycle(outline, index), cycle(outline, index + 1)];
  return step ** 2 / Math.hypot(before[0] - 2 * here[0] + after[0], before[1] - 2 * here[1] + after[1]);
}

function traction(speed: number): number {
  return 13 * (1 - (speed / TOP_SPEED) ** 3);
}

/** The cornering limit at each step, lowered to what the engine can reach and the brakes can shed. */
function speedsWith(grip: number, radii: readonly number[], step: number): number[] {
  const speeds = radii.map((radius) => Math.min(TOP_SPEED, Math.sqrt(grip * radius)));
  const limit = (index: number, from: number, acceleration: number): void => {
    speeds[index % STEPS] = Math.min(cycle(speeds, index), Math.sqrt(from ** 2 + 2 * acceleration * step));
  };
  for (let index = 1; index < 2 * STEPS; index++)
    limit(index, cycle(speeds, index - 1), traction(cycle(speeds, index - 1)));
  for (let index = 2 * STEPS; index >= 0; index--) limit(index, cycle(speeds, index + 1), BRAKING);
  return speeds;
}
