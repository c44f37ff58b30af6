import type { Logger } from "pino";
import { messageOf } from "../../common/errors.js";
import { literal, quoteName } from "../../common/sql-text.js";
import { printable } from "../../common/wording.js";
import type { Database } from "../../lake/duckdb/database.js";
import type { ColumnType } from "../../schemas/declare/column.js";
import type { Table } from "../../schemas/declare/table.js";

const WHOLE = /^U?(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)$/;
const SMALL_WHOLE = /^U?(TINYINT|SMALLINT|INTEGER)$/;
const LOSS = /lossy cast (\d+): (.*)/s;

/**
 * Writes a user's table, and warns of what its declared columns drop or change of the query's result. A cast that
 * loses something stops the query at that row, which then runs again without that guard. So a sound table runs once.
 */
export async function watchingCasts<T>(
  db: Database,
  log: Logger,
  table: Table,
  write: (sql: string) => Promise<T>,
): Promise<T> {
  const warn = (warning: string): void => log.warn({ step: "build", table: table.name }, `${table.name}: ${warning}`);
  const result = [...(table.own?.resultTypes ?? (await db.describe(`from (\n${table.sql}\n)`)))].map(
    ([given, from]) => {
      const [name, column] =
        Object.entries(table.columns).find(([each]) => each.toLowerCase() === given.toLowerCase()) ?? [];
      return { name: name ?? given, from, to: column?.type };
    },
  );
  const dropped = result.filter(({ to }) => !to).map(({ name }) => name);
  if (dropped.length > 0) {
    warn(
      `its SQL gives ${dropped.join(", ")}, which its columns lack and the table leaves out. Add it there, or stop selecting it.`,
    );
  }
  for (const warning of table.own?.warnings ?? []) warn(warning);

  const watched = result.flatMap(({ name, from, to }) => (to && mayLose(from, to) ? { name, from, to } : []));
  while (watched.length > 0) {
    const guards = watched.map(({ name, from, to }, at) => {
      const value = quoteName(name);
      const alarm = `error(${literal(`lossy cast ${at}: `)} || left(${value}::varchar, 60) || ' becomes ' || left(${value}::${to}::varchar, 60))`;
      return `case when ${isLost(value, from, to)} then ${alarm} else ${value} end as ${value}`;
    });
    try {
      return await write(`select * replace (${guards.join(", ")}) from (\n${table.sql}\n)`);
    } catch (error) {
      const [, at, example = ""] = LOSS.exec(messageOf(error)) ?? [];
      const [lossy] = at === undefined ? [] : watched.splice(Number(at), 1);
      if (!lossy) throw error;
      const remedy = table.own?.infersColumns
        ? "Cast it to text in the SQL"
        : "Declare another type, or cast it in the SQL";
      warn(`${lossy.name} loses information as ${lossy.to}: ${printable(example)}. ${remedy}.`);
    }
  }
  return write(table.sql);
}

/** A whole number that does not fit is an error already, and text holds anything. */
function mayLose(fromType: string, toType: ColumnType): boolean {
  const [from = "", to = ""] = [fromType, toType].map((type) => type.replace(/\[\d*]$/, ""));
  if (from === to || toType.startsWith("VARCHAR") || from === "BOOLEAN") return false;
  if (WHOLE.test(to)) return !WHOLE.test(from);
  if (to === "DOUBLE") return !SMALL_WHOLE.test(from) && from !== "FLOAT";
  return to !== "TIMESTAMPTZ" || from === "TIMESTAMP_NS";
}

function isLost(value: string, from: string, to: ColumnType): string {
  if (from.startsWith("DECIMAL") && to === "DOUBLE")
    return `try_cast(${value}::double::varchar as ${from}) <> ${value}`;
  if (from === "TIMESTAMP_NS" && to === "TIMESTAMPTZ") return `epoch_ns(${value}) % 1000 <> 0`;
  if (from !== "VARCHAR") return `try_cast(${value}::${to} as ${from}) <> ${value}`;
  // Text has many spellings of one value, so it is the value that is compared.
  if (to === "DATE") return `try_cast(${value} as timestamp) <> ${value}::date`;
  if (WHOLE.test(to)) return `try_cast(${value} as double) <> ${value}::${to} or regexp_matches(${value}, '^0\\d')`;
  return "false";
}
