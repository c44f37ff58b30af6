import { literal, quoteName } from "../../common/sql-text.js";
import {
  type CellRule,
  type CleanColumn,
  type CleanTableDeclaration,
  defineCleanTable,
} from "../../schemas/declare/clean-table.js";
import type { Table } from "../../schemas/declare/table.js";
import { BY_SESSION, SESSION_KEYS, shared } from "../../schemas/formula1/columns.js";
import { RAW_TABLES } from "../../schemas/openf1/bronze-tables.js";
import { BRONZE_TYPES, type Field, fieldsOf, KIND_NAMES } from "../../schemas/openf1/contract-fields.js";
import { CONTRACTS, type EndpointName } from "../../schemas/openf1/contracts.js";

interface EndpointTable extends Omit<CleanTableDeclaration, "source" | "columns"> {
  /** A string names the contract's field that the column is, with its type and description. */
  readonly columns: Readonly<Record<string, string | CleanColumn>>;
}

/** Declares the typed table of one endpoint. Casts and row checks come from the endpoint's contract. */
export function cleanEndpoint(endpoint: EndpointName, declaration: EndpointTable): Table {
  const fields = fieldsOf(CONTRACTS[endpoint]);
  // A row can do without a field that may be null. A sample of telemetry is nothing but its values, so it cannot.
  const spared = declaration.distributed ? [] : fields.filter(({ nullable }) => nullable);
  const columns = Object.entries(declaration.columns).map(([name, source]) => {
    const column = toMilliseconds(name, typeof source === "string" ? columnFor(endpoint, fields, source) : source);
    const read = declaration.key.includes(name) && typeof source !== "string" ? [] : spared.filter(isReadBy(column));
    return [name, { ...column, unusable: [...read.map(misfitOf), ...(column.unusable ?? [])] }];
  });
  const misfits = fields.filter((field) => !spared.includes(field)).map(misfitOf);
  const absences = fields
    .filter(({ nullable }) => !nullable)
    .map(({ name }) => ({ reason: `${name} is missing`, when: `raw.${quoteName(name)} is null` }));
  return defineCleanTable({
    ...BY_SESSION,
    ...declaration,
    source: RAW_TABLES[endpoint].name,
    columns: {
      ...(endpoint === "meetings" ? shared("season", "meeting_key") : SESSION_KEYS),
      ...Object.fromEntries(columns),
    },
    reject: [...misfits, ...absences, ...(declaration.reject ?? [])],
  });
}

/** OpenF1 times to the millisecond, but sends some sums as 91.35300000000001. */
function toMilliseconds(name: string, column: CleanColumn): CleanColumn {
  const isTime = name.endsWith("_s") && column.type === "DOUBLE" && column.from;
  return isTime ? { ...column, from: `round(${column.from}, 3)` } : column;
}

function misfitOf({ name, kind }: Field): CellRule {
  const path = literal(`$.${name}`);
  return {
    reason: `${name} is not ${KIND_NAMES[kind]}`,
    when: `json_exists(raw.unparsed, ${path})`,
    written: `json_extract_string(raw.unparsed, ${path})`,
  };
}

function isReadBy({ from = "" }: CleanColumn): (field: Field) => boolean {
  return ({ name }) => new RegExp(`\\braw\\."?${name}\\b`).test(from);
}

function columnFor(endpoint: EndpointName, fields: readonly Field[], name: string): CleanColumn {
  const field = fields.find((each) => each.name === name);
  if (!field) throw new Error(`The ${endpoint} contract has no field ${name}`);
  const { kind, description } = field;
  const raw = `raw.${quoteName(name)}`;
  return {
    type: kind === "instant" ? "TIMESTAMPTZ" : BRONZE_TYPES[kind],
    description,
    from: kind === "text" ? `nullif(trim(${raw}), '')` : raw,
  };
}

/** Columns that keep the name of their field. */
export function asSent(...names: string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, name]));
}

/** Seconds in a mixed field's JSON text, whether sent as a number or as text such as "+1.5". */
export function secondsIn(json: string): string {
  const inText = `nullif(regexp_extract(${json}, '^"?\\+?(-?[0-9]+(?:\\.[0-9]+)?(?:e-?[0-9]+)?)s?"?$', 1), '')`;
  // Nearly all are plain numbers, which need no pattern.
  return `try_cast(case when ${json}[1] between '0' and '9' then ${json} else ${inText} end as double)`;
}

/** Laps in a mixed field's JSON text: "+1 LAP", "+2 LAPS", "1 L" or "1L". */
export function lapsIn(json: string): string {
  return `case when starts_with(${json}, '"') then try_cast(regexp_extract(upper(${json}), '^"\\+?([0-9]+) ?L(?:APS?)?"$', 1) as integer) end`;
}
