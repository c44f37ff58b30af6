import type { Site } from "../page-data.js";
import { counted, day } from "./format.js";

const DAY_MS = 24 * 3_600_000;
/** Where no next event is known, data is old after this long. */
const OLD_AFTER_DAYS = 14;

/** What to tell a reader whose clock says `now`, if the report has grown old. The sample stands still for good. */
export function ageNotice({ isSample, publishedAt, next }: Site, now: number): string | undefined {
  const days = Math.floor((now - Date.parse(publishedAt)) / DAY_MS);
  // A day's grace leaves time for the run that fetches the event.
  const isOld = next ? now > Date.parse(next.dueAt) + DAY_MS : days >= OLD_AFTER_DAYS;
  if (isSample || !isOld) return undefined;
  const lacks = next ? `It lacks the ${next.what} and anything later.` : "It may be out of date.";
  return `This report's data last changed ${counted(days, "day")} ago, on ${day(publishedAt)}. ${lacks}`;
}
