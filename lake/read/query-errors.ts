import { LakeError, messageOf } from "../../common/errors.js";
import { didYouMean, similarNames } from "../../common/similar.js";
import { viewNames } from "../commit/catalog.js";
import type { Snapshot } from "./snapshot.js";

const NO_TABLE = /Table with name (\S+) does not exist/;
const NO_COLUMN =
  /(?:Referenced column|does not have a column named|Column) "([^"]+)"(?: not found| does not exist|\s*$)/m;
const MOST_TABLES = 4;

export function explainQueryError(error: unknown): Error {
  if (error instanceof LakeError) return error;
  return new LakeError(messageOf(error).replace(/^Failed to extract statements: /, ""));
}

/** Explains why a query of the tables `read` could not be prepared, with the tables or columns that an unknown name may have meant. */
export async function withSuggestions(error: unknown, snapshot: Snapshot, read: readonly string[]): Promise<Error> {
  const explained = explainQueryError(error);
  const isGold = (name: string): boolean => name.startsWith("gold.");
  const tables = viewNames(snapshot).sort((a, b) => Number(isGold(b)) - Number(isGold(a)));
  const table = NO_TABLE.exec(explained.message)?.[1];
  if (table) {
    const hints = [didYouMean(similarNames(table, tables)), "`f1lake tables` lists them."];
    return new LakeError(`There is no table ${table}. ${hints.filter(Boolean).join(" ")}`);
  }
  const column = NO_COLUMN.exec(explained.message)?.[1];
  if (!column) return explained;

  const columnsOf = async (name: string): Promise<string[]> =>
    Object.keys((await snapshot.state(name).catch(() => undefined))?.columns ?? {});
  const atHand = [...new Set((await Promise.all(read.map(columnsOf))).flat())];
  // A column that a table of the query has is out of scope rather than misspelt, which DuckDB explains better.
  if (atHand.includes(column.toLowerCase())) return explained;
  const holders: string[] = [];
  for (const name of tables.filter(isGold))
    if ((await columnsOf(name)).includes(column.toLowerCase())) holders.push(name);
  const hints = [
    didYouMean(similarNames(column, atHand)),
    holders.length > 0 &&
      `It is in ${holders.slice(0, MOST_TABLES).join(", ")}${holders.length > MOST_TABLES ? " and more" : ""}.`,
  ].filter(Boolean);
  return hints.length > 0
    ? new LakeError(`${explained.message}\nThere is no column ${column} here. ${hints.join(" ")}`)
    : explained;
}
