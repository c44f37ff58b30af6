/** When a release became current. The two differ if the clock that dated it was wrong. */
export interface Span {
  readonly earliest: number;
  readonly latest: number;
}

/**
 * Takes the times that releases were dated with, in their order. The longest series that rises and stays before
 * `horizon` is trusted, and any other release is placed between its neighbours in that series.
 */
export function placeInTime(times: readonly number[], horizon: number): Span[] {
  const trusted = longestRise(times, horizon);
  let [earliest, latest] = [-Infinity, Infinity];
  const lows = times.map((time, at) => {
    earliest = trusted.has(at) ? time : earliest + 1;
    return earliest;
  });
  const spans: Span[] = [];
  for (const [at, low] of [...lows.entries()].reverse()) {
    if (trusted.has(at)) latest = low;
    spans[at] = { earliest: low, latest };
  }
  return spans;
}

/** Of two series as long, the one with the later times, by which `vacuum` keeps more. Returns its places. */
function longestRise(times: readonly number[], horizon: number): Set<number> {
  interface Link {
    readonly at: number;
    readonly time: number;
    readonly next?: Link;
  }
  // Going backwards, `starts[n]` is the latest-dated start of a series of n + 1.
  const starts: Link[] = [];
  for (const [at, time] of [...times.entries()].reverse()) {
    if (time > horizon) continue;
    const length = starts.findLastIndex((start) => start.time >= time) + 1;
    starts[length] = { at, time, next: starts[length - 1] };
  }
  const places = new Set<number>();
  for (let link = starts.at(-1); link; link = link.next) places.add(link.at);
  return places;
}
