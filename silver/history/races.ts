import { column } from "../../schemas/declare/column.js";
import { type CleanFileColumn, defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { agreesWithItself, referring } from "./file-checks.js";
import { orElse, read, readRequired } from "./from-file.js";

function session(name: string, field: string, title: string): Record<string, CleanFileColumn> {
  return {
    [`${name}_date`]: { ...column.date(`Day of ${title}.`), field: `${field}_date` },
    [`${name}_time_utc`]: { ...column.text(`Scheduled start of ${title}, as HH:MM:SS.`), field: `${field}_time` },
  };
}

export const races = defineCleanFileTable({
  name: "silver.races",
  description: "The calendar since 1950, with races still to come.",
  grain: "race",
  key: ["race_id"],
  source: ERGAST.races,
  caveats: ["Order by `race_date`, never by `race_id`: race 1 is from 2009 and race 833 from 1950."],
  columns: {
    ...readRequired({ race_id: "raceId" }),
    ...orElse("year(race_date)", readRequired({ season: "year" })),
    ...readRequired({ round: "round", race_date: "date" }),
    ...read({ race_name: "name", circuit_id: "circuitId" }),
    race_time_utc: { ...column.text("Scheduled start, as HH:MM:SS. Null before 2005."), field: "time" },
    ...session("practice_1", "fp1", "first practice"),
    ...session("practice_2", "fp2", "second practice"),
    ...session("practice_3", "fp3", "third practice"),
    ...session("qualifying", "quali", "qualifying"),
    ...session("sprint", "sprint", "the sprint"),
    ...read({ url: "url" }),
  },
  ...referring("races", ["circuit_id"], agreesWithItself("races", "race_id")),
  rowName: "season || ' ' || race_name",
});
