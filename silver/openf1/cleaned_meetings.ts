import { column } from "../../schemas/declare/column.js";
import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedMeetings = cleanEndpoint("meetings", {
  name: "silver.cleaned_meetings",
  description: "Race weekends and tests of every season that the lake has touched.",
  grain: "meeting",
  key: ["meeting_key"],
  rebuildBy: "season",
  columns: {
    ...asSent(
      "meeting_name",
      "meeting_official_name",
      "location",
      "country_name",
      "circuit_key",
      "circuit_short_name",
      "circuit_type",
      "gmt_offset",
      "date_start",
      "date_end",
    ),
    host_country_code: "country_code",
    is_cancelled: {
      ...column.boolean("Whether OpenF1 has marked it as cancelled."),
      from: "coalesce(raw.is_cancelled, false)",
    },
  },
});
