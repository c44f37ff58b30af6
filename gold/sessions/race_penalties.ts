import { check } from "../../schemas/declare/check.js";
import { column } from "../../schemas/declare/column.js";
import { chainSteps } from "../../schemas/declare/steps.js";
import { defineTable } from "../../schemas/declare/table.js";
import { driverDoubt } from "../../silver/openf1/doubts.js";
import { ENTRY_LABELS } from "../../silver/openf1/race-columns.js";

export const racePenalties = defineTable({
  name: "gold.race_penalties",
  description: "Penalties in races and sprints: who, what for, when given and when served.",
  grain: "penalty",
  key: ["session_key", "driver_number", "penalty_number"],
  partitionBy: "season",
  // F1DB's results have no session key.
  rebuildBy: "season",
  inputs: [
    "silver.cleaned_race_control",
    "silver.session_entries",
    "silver.pit_visits",
    "silver.lap_timeline",
    "silver.decided_results",
  ],
  emptyWithout: ["silver.session_entries"],
  sql: chainSteps(new URL("race_penalties/", import.meta.url), ["announced", "cars", "race_penalties"]),
  macros: [new URL("../../silver/openf1/penalties.macros.sql", import.meta.url)],
  caveats: [
    "Time added after the flag needs F1DB, which gives one total for a car and no reason.",
    "A race without race control's messages lacks the penalties that were served. Count with `gold.session_results`, where such totals are null.",
  ],
  columns: {
    ...ENTRY_LABELS,
    penalty_number: column.integer("The driver's penalty in this race, counted from 1."),
    kind: column.text("`time`, `drive_through`, `stop_go`, `disqualification`, `reprimand`, `grid` or `other`.", {
      required: true,
    }),
    penalty_s: column.double("The length of a time penalty, or of the halt in a stop-and-go."),
    reason: column.text("The offence in race control's words, in lower case. Null when it gave none."),
    lap_number: column.integer("The leader's lap when race control announced it. Null when it did not."),
    given_at: column.timestamp("When race control announced it."),
    outcome: column.text(
      "`served` in the pits, `added` to the race time, or `unserved` by a car that was not classified. " +
        "Null for a kind that is not served, and until the car has served it or has a result.",
    ),
    served_lap: column.integer(
      "The driver's in-lap when it was served. Null otherwise, and when that visit is unknown.",
    ),
    source: column.text("`race_control`, `f1db` for other time that was added, or `result` for a disqualification.", {
      required: true,
    }),
    is_doubtful: column.boolean(
      "The result does not bear it out. It may have been overturned or served unseen, or repeat one that was served wrongly.",
      { required: true },
    ),
  },
  checks: [
    check.holds("a penalty with a lap of serving was served", "served_lap is null or outcome = 'served'"),
    driverDoubt(
      "the result bears out the penalties",
      "from built where is_doubtful",
      "'the result does not bear out a penalty of ', who, ', so its row is marked.'",
    ),
  ],
});
