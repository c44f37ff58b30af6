import { literalList } from "../../common/sql-text.js";
import { type Column, type Columns, column } from "../../schemas/declare/column.js";
import { cell } from "../../schemas/declare/files/cell.js";
import {
  type CleanFileColumn,
  type CleanFileTableDeclaration,
  defineCleanFileTable,
} from "../../schemas/declare/files/clean-file-table.js";
import type { Table } from "../../schemas/declare/table.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { RANGES, read } from "../history/from-file.js";
import { REF_MACROS } from "../joined/macros.js";

export type FileColumns = Record<string, CleanFileColumn>;

export const MATCHING_MACROS = [
  ...REF_MACROS,
  new URL("../joined/stand-ins.macros.sql", import.meta.url),
  new URL("made_refs.macros.sql", import.meta.url),
];

/** A typed file of F1DB. A lake without F1DB does no work for it. */
export function defineF1dbTable(declaration: CleanFileTableDeclaration): Table {
  return defineCleanFileTable({ ...declaration, emptyWithout: [declaration.source.name] });
}

/** Columns that the table's SQL fills from other tables. */
export function joined(columns: Columns): FileColumns {
  return Object.fromEntries(Object.entries(columns).map(([name, each]) => [name, { ...each, from: "null" }]));
}

/** The history's id, where it has one. */
export function ourId(of: "driver" | "constructor" | "circuit"): Columns {
  return { [`${of}_id`]: column.integer(`The history's id of the ${of}, or a negative stand-in where it has none.`) };
}

export function countryCode(of: string): Column {
  return column.text(`ISO 3166 code of ${of}, such as GB.`);
}

export const RACE_ID: Columns = { race_id: column.integer("The history's id of the race. Null where it has none.") };

export const ROUND: FileColumns = read({ season: "year", round: "round" });

/** A cell that holds a number or one of some codes. Anything else is a doubt. */
export function numberOrCode(field: string, codes: readonly string[]): Pick<CleanFileColumn, "from" | "unusable"> {
  const isCode = `list_contains(${literalList(codes)}, upper(${cell.text(field)}))`;
  const when = `(case when ${cell.integer(field)} is null then ${cell.isFilled(field)} and not ${isCode} end)`;
  return {
    from: cell.integer(field),
    unusable: [{ reason: `${field} is neither a number nor a known code`, when, written: `raw.${field}` }],
  };
}

const NO_PLACE = ["DNF", "NC", "DSQ", "EX", "DNS", "DNQ", "DNPQ", "DNP"];

/** The place is read from the text, which also says why there is none. */
export function place(name: string, described = history(name)[name] as Column): FileColumns {
  return { [name]: { ...described, ...numberOrCode("positionText", NO_PLACE), range: RANGES.championshipPlace } };
}

export const LIST_ORDER: FileColumns = {
  position_order: {
    ...column.integer("Place in F1DB's list, from 1."),
    field: "positionDisplayOrder",
    range: RANGES.championshipPlace,
  },
};

export const DRIVER: FileColumns = {
  f1db_driver_id: {
    ...column.text("F1DB's id of the driver, such as lewis-hamilton."),
    field: "driverId",
    required: true,
  },
};

export const TEAM: FileColumns = {
  f1db_constructor_id: { ...column.text("F1DB's id of the marque, such as red-bull."), field: "constructorId" },
  engine_ref: { ...column.text("F1DB's id of the engine's maker, such as ford."), field: "engineManufacturerId" },
};
