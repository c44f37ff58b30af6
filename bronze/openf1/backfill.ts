import { counted, duration } from "../../common/wording.js";
import type { Backfill } from "../source.js";
import { estimateBackfill } from "./estimate.js";
import { withOpenF1 } from "./settings.js";
import { type BackfillOptions, OpenF1Sync } from "./sync.js";

export const openF1Backfill: Backfill<BackfillOptions> = {
  async fetch(intake, choice) {
    await (await OpenF1Sync.open(intake)).backfill(choice);
  },

  async estimate(snapshot, settings, log, choice) {
    const { sessions, sessionsToFetch, requests, milliseconds } = await estimateBackfill(
      snapshot,
      withOpenF1(settings),
      log,
      choice,
    );
    const time = milliseconds < 60_000 ? "under a minute" : `about ${duration(Math.max(milliseconds, 90_000))}`;
    return `${sessionsToFetch} of ${counted(sessions, "session")} to fetch: ${counted(requests, "request")}, ${time} at the rate limit.`;
  },
};
