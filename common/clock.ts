/** Machines that share a lake disagree about the time by up to this. */
const CLOCKS_DIFFER_BY_MS = 5 * 60_000;

/** The latest time that a right clock can have stored by now, as ISO text. */
export function latestBelievableTime(): string {
  return new Date(Date.now() + CLOCKS_DIFFER_BY_MS).toISOString();
}

/** Such a stored time came from a wrong clock, and says nothing about when the thing happened. */
export function isInFuture(time: number | string): boolean {
  return new Date(time).getTime() > Date.now() + CLOCKS_DIFFER_BY_MS;
}
