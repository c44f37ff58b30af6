import { cell, column, defineCleanFileTable, unreadable } from "f1lake";
import { collisionsFile } from "../source.js";

/** Null means no. */
const FLAGS = [
  "pedestrian_collision",
  "bicycle_collision",
  "motorcycle_collision",
  "truck_collision",
  "alcohol_involved",
];

/** Null means 0. These decide `collision_severity`. */
export const VICTIM_COUNTS = [
  "killed_victims",
  "injured_victims",
  "severe_injury_count",
  "other_visible_injury_count",
  "complaint_of_pain_injury_count",
  "pedestrian_killed_count",
  "pedestrian_injured_count",
  "bicyclist_killed_count",
  "bicyclist_injured_count",
  "motorcyclist_killed_count",
  "motorcyclist_injured_count",
];

/** Null is a third answer, `unknown`. */
const YES_OR_NO = ["intersection", "state_highway_indicator", "tow_away"];

/** Null becomes `Not Stated`. */
const CATEGORIES = [
  "chp_shift",
  "population",
  "county_city_location",
  "special_condition",
  "beat_type",
  "chp_beat_type",
  "chp_beat_class",
  "direction",
  "weather_1",
  "location_type",
  "side_of_highway",
  "primary_collision_factor",
  "pcf_violation_category",
  "pcf_violation",
  "hit_and_run",
  "type_of_collision",
  "motor_vehicle_involved_with",
  "pedestrian_action",
  "road_surface",
  "road_condition_1",
  "lighting",
  "control_device",
  "chp_road_type",
  "statewide_vehicle_type_at_fault",
  "chp_vehicle_type_at_fault",
];

const about = (name: string): string => collisionsFile.fields[name]?.description ?? name;

function each<T>(names: readonly string[], declare: (name: string) => T): Record<string, T> {
  return Object.fromEntries(names.map((name) => [name, declare(name)]));
}

export const collisions = defineCleanFileTable({
  name: "silver.collisions",
  description:
    "Collisions, typed, with nulls given their meaning. Identifiers and sparse or constant columns are left out.",
  grain: "collision",
  // Without its id, a report sent twice could not be told from two collisions that look alike.
  key: ["case_id"],
  source: collisionsFile,
  columns: {
    case_id: column.text(about("case_id")),
    collision_date: column.date(about("collision_date")),
    collision_time: column.text(about("collision_time")),
    collision_severity: column.text(about("collision_severity"), { required: true }),
    party_count: column.integer(about("party_count")),
    distance: column.double(about("distance")),
    ...each(FLAGS, (name) => ({ ...column.boolean(about(name)), from: `coalesce(${cell.boolean(name)}, false)` })),
    ...each(VICTIM_COUNTS, (name) => ({ ...column.integer(about(name)), from: `coalesce(${cell.integer(name)}, 0)` })),
    ...each(YES_OR_NO, (name) => ({
      ...column.text(`${about(name)} One of yes, no and unknown.`),
      from: `coalesce(['no', 'yes'][1 + ${cell.boolean(name)}::int], 'unknown')`,
    })),
    ...each(CATEGORIES, (name) => ({
      ...column.text(about(name)),
      from: `coalesce(${cell.text(name)}, 'Not Stated')`,
    })),
  },
  // An empty cell has a meaning here, so an unreadable one must not pass for it.
  reject: [
    ...[...FLAGS, ...YES_OR_NO].map((name) => unreadable(name, "boolean")),
    ...VICTIM_COUNTS.map((name) => unreadable(name, "integer")),
  ],
});
