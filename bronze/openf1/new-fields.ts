import { literal, quoteName, readParquet } from "../../common/sql-text.js";
import { COLUMN_NAME } from "../../schemas/declare/table.js";
import { RAW_TABLES } from "../../schemas/openf1/bronze-tables.js";
import type { FieldKind } from "../../schemas/openf1/contract-fields.js";
import type { EndpointName } from "../../schemas/openf1/contracts.js";
import type { Intake } from "../source.js";
import type { Typing } from "./typed-rows.js";

const MOST_NEW_FIELDS = 32;
const STORED_KINDS: Readonly<Record<string, FieldKind>> = { DOUBLE: "number", BOOLEAN: "boolean" };

/** A field outside the contract becomes a column, typed as the lake already has it or as it first arrives. */
export async function typeNewFields(
  intake: Pick<Intake, "db" | "select" | "reportDrift">,
  endpoint: EndpointName,
  file: string,
  names: readonly string[],
): Promise<Typing[]> {
  const table = RAW_TABLES[endpoint];
  const stored = await intake.select(table.name).then(
    (select) => intake.db.describe(select),
    () => new Map<string, string>(),
  );
  const taken = new Set(["reply_index", "json", ...Object.keys(table.columns)]);
  const typings: Typing[] = [];
  for (const name of names.toSorted().slice(0, MOST_NEW_FIELDS)) {
    if (name !== "" && (Object.hasOwn(table.columns, name) || !stored.has(name)))
      intake.reportDrift(table.name, name, "new field");
    const clashes =
      taken.has(name.toLowerCase()) ||
      [...stored.keys()].some((each) => each !== name && each.toLowerCase() === name.toLowerCase());
    if (clashes || !COLUMN_NAME.test(name)) continue;
    taken.add(name.toLowerCase());
    const { types } = await intake.db.row<{ types: string[] | null }>(
      `select list(distinct kind) as types from (select json_type(unparsed, ${literal(`$.${quoteName(name)}`)}) as kind from ${readParquet([file])})
      where kind <> 'NULL'`,
    );
    const allAre = (...kinds: string[]): boolean => types?.every((type) => kinds.includes(type)) ?? false;
    const arriving = allAre("BIGINT", "UBIGINT", "DOUBLE") ? "DOUBLE" : allAre("BOOLEAN") ? "BOOLEAN" : "VARCHAR";
    typings.push({ name, kind: STORED_KINDS[stored.get(name) ?? arriving] ?? (allAre("VARCHAR") ? "text" : "mixed") });
  }
  return typings;
}
