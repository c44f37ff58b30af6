import { folded } from "../../../common/wording.js";
import type { LakeReader } from "../../../lake/read/reader.js";

import type { Dataset, OwnColours } from "../../page-data.js";
import { COMPOUND_COLOURS } from "./compounds.js";
import { type Entry, readEntries } from "./entries.js";

const IS_CAR_NUMBER = /(driver|car)_number$/i;
const SAYS_WHAT_IT_IS = /driver|team|constructor|compound|tyre/i;

/** Knows compounds, drivers and teams by their values, whatever the query calls the column. */
export async function coloursOf(reader: LakeReader, dataset: Dataset, column: string): Promise<OwnColours> {
  const at = dataset.columns.indexOf(column);
  const cells = [...new Set(dataset.rows.flatMap((row) => row[at] ?? []))];
  const isCarNumber = IS_CAR_NUMBER.test(column);
  if (!isCarNumber && cells.some((cell) => typeof cell !== "string")) return [];
  const values = new Map(cells.map((cell) => [folded(String(cell)), String(cell)]));
  // A few matches may be chance: "Wet" is a kind of weather too, and Williams a surname.
  const isEnough = ({ length }: OwnColours): boolean => length > (SAYS_WHAT_IT_IS.test(column) ? 0 : values.size / 2);

  const compounds = matching(values, Object.entries(COMPOUND_COLOURS));
  if (isEnough(compounds)) return compounds;

  const entries = await readEntries(reader, dataset);
  const namedBy = (names: (entry: Entry) => readonly (string | null)[]): OwnColours =>
    matching(
      values,
      entries.flatMap((entry) => names(entry).map((name) => [name ?? "", entry.team_colour] as const)),
    );
  const drivers = namedBy((entry) => (isCarNumber ? [String(entry.driver_number)] : driverNames(entry)));
  const teams = namedBy((entry) => entry.team_names);
  const best = teams.length >= drivers.length ? teams : drivers;
  return isEnough(best) ? best : [];
}

function driverNames({ driver_names }: Entry): string[] {
  return driver_names.flatMap((name) => (name ? [name, name.slice(name.indexOf(" ") + 1)] : []));
}

/** Each value takes the colour of the first name that it matches. */
function matching(values: ReadonlyMap<string, string>, named: readonly (readonly [string, string])[]): OwnColours {
  const colours = new Map<string, string>();
  for (const [name, hex] of named) {
    const value = values.get(folded(name));
    if (value && !colours.has(value)) colours.set(value, hex);
  }
  return [...colours];
}
