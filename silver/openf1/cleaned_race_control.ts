import { column } from "../../schemas/declare/column.js";
import { asSent, cleanEndpoint } from "./from-contract.js";

const CONTENT = ["category", "flag", "scope", "sector", "driver_number", "lap_number", "qualifying_phase", "message"];

export const cleanedRaceControl = cleanEndpoint("race_control", {
  name: "silver.cleaned_race_control",
  description: "Race control's messages. Two can share a second, so only exact repeats are dropped.",
  grain: "message",
  key: ["session_key", "message_id"],
  columns: {
    message_id: {
      ...column.text("A digest of the whole message, which has no id of its own."),
      from: `left(md5(to_json([epoch_us(try_cast(raw.date as timestamptz))::varchar, ${CONTENT.map((name) => `raw.${name}::varchar`).join(", ")}])), 16)`,
    },
    ...asSent("date", ...CONTENT),
  },
});
