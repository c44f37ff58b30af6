import { readFileSync } from "node:fs";
import { messageOf, UsageError } from "../../common/errors.js";
import type { Check } from "./check.js";
import { type Columns, isColumnType, SCALAR_TYPES } from "./column.js";

export type Layer = "bronze" | "silver" | "gold";
export type TableName = `${Layer}.${string}`;

/**
 * Where a table's rows come from. A source lands `bronze` rows, SQL makes `built-in` and `user` tables, the engine fills
 * `gathered` ones from what the others' audits find, and a command such as `train` gives the `written` ones.
 */
export type TableKind = "bronze" | "built-in" | "user" | "gathered" | "written";

/** What every table states about itself, however its rows are made. */
export interface ShapeDeclaration {
  readonly name: TableName;
  readonly description: string;
  /** What one row is: "session and driver". */
  readonly grain: string;
  /** The columns that identify a row. Empty when the source has no key. */
  readonly key: readonly string[];
  readonly columns: Columns;
  readonly caveats?: readonly string[];
  /** Rows are stored in one file for each value of this column. Without it the table is one file. */
  readonly partitionBy?: string;
}

export interface TableShape extends ShapeDeclaration {
  readonly kind: TableKind;
  /** Only on a built-in table that has given this name up to a user's. */
  readonly declaredName?: TableName;
}

/** Judges each row of one Bronze table. The table's SQL reads the result as `screened`. */
export interface Screen {
  readonly source: TableName;
  /** Returns every source row, with the key columns, `reject_reason`, `source_row`, `source_url` and `load_id`. */
  readonly sql: string;
  /** The rows are a file's own: those that repeat another are data, not duplicates, and so is their order. */
  readonly keepsRepeats?: boolean;
}

export interface TableDeclaration extends ShapeDeclaration {
  /** Every table that the SQL or a check reads. A Bronze input shows only the current version of each load. */
  readonly inputs: readonly TableName[];
  /** Inputs of which any one being empty makes the table empty, so that its SQL and checks need not run. */
  readonly emptyWithout?: readonly TableName[];
  /** One query, or the URL of a file holding it. It is not run while every input is empty. */
  readonly sql: string | URL;
  /**
   * Promises that the rows for one value of this column depend only on the same value's rows in each input that has
   * the column, so that only changed values are rebuilt. Without it, any change rebuilds all rows.
   */
  readonly rebuildBy?: string;
  /** Files of `create macro` statements that the SQL or the checks call, so that several tables can share steps. */
  readonly macros?: readonly (string | URL)[];
  readonly checks?: readonly Check[];
  readonly screen?: Screen;
  /** The table can outgrow one machine, so `--engine spark` takes it over. */
  readonly distributed?: boolean;
}

/** A table that SQL makes. */
export interface Table extends TableDeclaration, TableShape {
  readonly kind: "built-in" | "user";
  readonly sql: string;
  readonly macros?: readonly string[];
  readonly checks: readonly Check[];
  readonly own?: OwnSql;
}

/** What is known of a query that a user wrote. */
export interface OwnSql {
  /** It reads what its query names, as `f1lake sql` would: bare names, and names without case or accents. */
  readonly infersInputs: boolean;
  readonly infersColumns: boolean;
  /** The SQL file that is its whole declaration, with the lines of its key and of each check. */
  readonly file?: { readonly path: string; readonly keyLine?: number; readonly checkLines: readonly number[] };
  /** Once inferred: the types that its SQL gives, the columns that it compares as names, and what to warn of. */
  readonly resultTypes?: ReadonlyMap<string, string>;
  readonly nameColumns?: readonly string[];
  readonly warnings?: readonly string[];
}

const TABLE_NAME = /^(bronze|silver|gold)\.[a-z][a-z0-9_]*$/;
/** What every Delta reader accepts as a column name. */
export const COLUMN_NAME = /^[A-Za-z_][A-Za-z0-9_]*$/;

export function isSqlTable(table: TableShape): table is Table {
  return table.kind === "built-in" || table.kind === "user";
}

export function isDistributed(table: TableShape): boolean {
  return isSqlTable(table) && table.distributed === true;
}

export function asUserTable(table: Table): Table {
  return { ...table, kind: "user" };
}

/** Declares a table whose rows a command writes, such as a model's predictions. `rebuild` leaves it alone. */
export function defineWrittenTable(shape: ShapeDeclaration): TableShape {
  return defineShape("written", shape);
}

export function defineShape(kind: TableKind, shape: ShapeDeclaration): TableShape {
  const refuse = (problem: string): never => {
    throw new UsageError(`Table ${shape.name}: ${problem}. Correct its declaration.`);
  };
  if (!TABLE_NAME.test(shape.name)) refuse("a name is bronze., silver. or gold. followed by lower-case snake_case");
  if (Object.keys(shape.columns ?? {}).length === 0) refuse("it declares no columns");
  if (!Array.isArray(shape.key)) refuse("key must be a list of column names, empty if there is none");
  for (const [name, { type }] of Object.entries(shape.columns)) {
    if (!COLUMN_NAME.test(name)) refuse(`column "${name}" may hold only letters, digits and underscores`);
    if (!isColumnType(type)) {
      refuse(`column ${name} has the type ${type}, which is not one of ${SCALAR_TYPES.join(", ")} or a list of one`);
    }
  }
  for (const name of [...shape.key, ...(shape.partitionBy ? [shape.partitionBy] : [])]) {
    if (!Object.hasOwn(shape.columns, name)) refuse(`${name} is named as a key or partition but is not a column`);
  }
  return { ...shape, kind };
}

/** Declares a Silver or Gold table made by one SQL query. `definePipeline` makes those that it is given the user's. */
export function defineTable(declaration: TableDeclaration): Table {
  defineShape("built-in", declaration);
  const { name, columns, rebuildBy } = declaration;
  if (!declaration.sql) throw new UsageError(`Table ${name}: it has no sql. Correct its declaration.`);
  if (name.startsWith("bronze.")) throw new UsageError(`Table ${name}: only sources fill Bronze. Use silver. or gold.`);
  if (rebuildBy && !Object.hasOwn(columns, rebuildBy)) {
    throw new UsageError(
      `Table ${name}: rebuildBy names ${rebuildBy}, which is not a column. Correct its declaration.`,
    );
  }
  const stray = declaration.emptyWithout?.find((input) => !declaration.inputs.includes(input));
  if (stray) throw new UsageError(`Table ${name}: emptyWithout names ${stray}, which is not an input. Add it there.`);
  if (declaration.macros && declaration.distributed) {
    throw new UsageError(`Table ${name}: Spark has no DuckDB macros. Leave out macros or distributed.`);
  }
  return {
    ...declaration,
    kind: "built-in",
    sql: readSql(name, declaration.sql),
    macros: declaration.macros?.map((macros) => readSql(name, macros)),
    checks: declaration.checks ?? [],
  };
}

function readSql(table: string, sql: string | URL): string {
  try {
    return (typeof sql === "string" ? sql : readFileSync(sql, "utf8")).trim().replace(/;$/, "");
  } catch (error) {
    throw new UsageError(`Table ${table}: cannot read its SQL (${messageOf(error)}). Correct the path.`);
  }
}
