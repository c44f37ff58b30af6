import { RAW_TABLES } from "../../schemas/openf1/bronze-tables.js";
import type { Source } from "../source.js";
import { openF1Health } from "./coverage.js";
import { INBOX, REJECTED } from "./state-folders.js";

export const openF1Source: Source = {
  name: "openf1",
  tables: Object.values(RAW_TABLES),
  leftovers: [INBOX, REJECTED],
  health: openF1Health,
  // It fills in the results after the end of the history.
  pollsLast: true,
  backfill: async () => (await import("./backfill.js")).openF1Backfill,
  async poll(intake) {
    // Commands that only read the declarations should not pay for loading an HTTP client.
    const { OpenF1Sync } = await import("./sync.js");
    await (await OpenF1Sync.open(intake)).poll();
  },
};
