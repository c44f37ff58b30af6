import { column, defineCleanFileTable } from "f1lake";
import { deathsFile } from "../source.js";

const about = (name: string): string => deathsFile.fields[name]?.description ?? name;

export const deaths = defineCleanFileTable({
  name: "silver.deaths",
  description: "Deaths, typed, without exact duplicates.",
  grain: "death",
  // Hidden players are all called #unknown, so a match and a victim do not identify a death.
  key: [],
  source: deathsFile,
  columns: {
    match_id: column.text(about("match_id")),
    map: column.text(about("map"), { required: true }),
    time_s: { ...column.integer(about("time"), { required: true }), field: "time" },
    killed_by: column.text(about("killed_by")),
    killer_name: column.text(about("killer_name")),
    killer_placement: column.integer(about("killer_placement")),
    killer_position_x: column.double(about("killer_position_x")),
    killer_position_y: column.double(about("killer_position_y")),
    victim_name: column.text(about("victim_name")),
    victim_placement: column.integer(about("victim_placement")),
    victim_position_x: column.double(about("victim_position_x")),
    victim_position_y: column.double(about("victim_position_y")),
  },
  reject: [
    { reason: "map is missing", when: "map is null" },
    { reason: "time is negative", when: "time_s < 0" },
    { reason: "a placement is negative", when: "killer_placement < 0 or victim_placement < 0" },
  ],
});
