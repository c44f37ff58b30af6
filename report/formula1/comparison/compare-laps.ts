// Two traces laid over each other. The browser shares this folder, so it may need neither Node nor the DOM.

/** A row of `gold.lap_traces`. */
export interface TracePoint {
  readonly distance_m: number;
  readonly elapsed_s: number;
  readonly sector: number | null;
  readonly mini_sector: number;
  readonly speed_kph: number;
  readonly throttle_pct: number | null;
  readonly is_braking: boolean | null;
  readonly x: number | null;
  readonly y: number | null;
}

export interface TracedLap {
  readonly driver_number: number;
  readonly driver_name: string | null;
  readonly driver_code: string | null;
  readonly lap_number: number;
  readonly lap_duration_s: number;
  readonly is_clean_lap: boolean;
  readonly has_sector_times: boolean;
  /** The driver's best legal time, when it was asked for and its lap has no trace. */
  readonly untraced_best_s: number | null;
}

export type Pair<T> = readonly [T, T];

export interface Place {
  readonly distance_m: number;
  /** The second lap's loss so far. */
  readonly delta_s: number;
  readonly cars: Pair<TracePoint>;
}

/** A part of the lap. It begins at the place where the one before ends, so the losses add up to the gap. */
export interface Stretch {
  readonly places: readonly Place[];
  readonly from: Place;
  readonly to: Place;
  readonly loss_s: number;
}

export interface Comparison {
  readonly laps: Pair<TracedLap>;
  /** Short, and different for the two. */
  readonly labels: Pair<string>;
  readonly places: readonly Place[];
  readonly sectors: readonly Stretch[];
  readonly miniSectors: readonly Stretch[];
  /** From one braking point to the next. The first is the run from the line. */
  readonly zones: readonly Stretch[];
}

/** Braking again within this distance is the same corner, and a dab that sheds less speed is none. */
const SAME_ZONE_M = 80;
const LEAST_SHED_KPH = 15;
/** Where the brake cannot be read, losing this much speed between two points is braking. */
const BRAKING_KPH = 5;

export function both<T, U>([first, second]: Pair<T>, convert: (each: T, side: 0 | 1) => U): Pair<U> {
  return [convert(first, 0), convert(second, 1)];
}

export function compareLaps(laps: Pair<TracedLap>, [first, second]: Pair<readonly TracePoint[]>): Comparison {
  const places = first.flatMap((point, at): Place[] => {
    const other = second[at];
    return other ? [{ distance_m: point.distance_m, delta_s: lossOf(point, other), cars: [point, other] }] : [];
  });
  const endsOf = (part: "sector" | "mini_sector"): number[] =>
    first.flatMap((point, at) => (point[part] === first[at + 1]?.[part] ? [] : at));
  const codes = both(laps, (lap) => lap.driver_code ?? `#${lap.driver_number}`);
  const labels = both(laps, (lap, side) => (codes[0] === codes[1] ? `${codes[side]} L${lap.lap_number}` : codes[side]));
  return {
    laps,
    labels: labels[0] === labels[1] ? both(laps, (lap) => `#${lap.driver_number}`) : labels,
    places,
    sectors: first[0]?.sector ? cut(places, endsOf("sector")) : [],
    miniSectors: cut(places, endsOf("mini_sector")),
    zones: cut(places, [...brakingPoints(places), places.length - 1]),
  };
}

function lossOf(first: TracePoint, second: TracePoint): number {
  return toThousandths(second.elapsed_s - first.elapsed_s);
}

function toThousandths(seconds: number): number {
  return Math.round(seconds * 1000) / 1000 || 0;
}

function cut(all: readonly Place[], ends: readonly number[]): Stretch[] {
  return ends.flatMap((end, at) => {
    const places = all.slice(ends[at - 1] ?? 0, end + 1);
    const [from, to] = [places[0], places.at(-1)];
    return from && to ? { places, from, to, loss_s: toThousandths(to.delta_s - from.delta_s) } : [];
  });
}

/** The last place before either car brakes, for each corner. */
function brakingPoints(places: readonly Place[]): number[] {
  const runs: { first: number; last: number; lastM: number }[] = [];
  for (const [at, { cars, distance_m }] of places.entries()) {
    const before = places[at - 1];
    const brakes = (car: TracePoint, side: number): boolean =>
      car.is_braking ?? (before?.cars[side]?.speed_kph ?? 0) - car.speed_kph >= BRAKING_KPH;
    if (!before || !cars.some(brakes)) continue;
    const run = runs.at(-1);
    if (run && distance_m - run.lastM <= SAME_ZONE_M) Object.assign(run, { last: at, lastM: distance_m });
    else runs.push({ first: at - 1, last: at, lastM: distance_m });
  }
  const shed = (run: readonly Place[], side: 0 | 1): number =>
    (run[0]?.cars[side].speed_kph ?? 0) - slowestIn(run, side);
  return runs
    .filter(({ first, last }) =>
      ([0, 1] as const).some((side) => shed(places.slice(first, last + 2), side) >= LEAST_SHED_KPH),
    )
    .map(({ first }) => first);
}

export function slowestIn(places: readonly Place[], side: 0 | 1): number {
  return Math.min(...places.map(({ cars }) => cars[side].speed_kph));
}
