import type { Logger } from "pino";
import { ledgerTable } from "../../bronze/landing/ledger.js";
import type { Source } from "../../bronze/source.js";
import { UsageError } from "../../common/errors.js";
import type { Settings, SettingsGroup } from "../../common/settings.js";
import type { Scalar } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";
import type { ModelDeclaration } from "../../ml/define-model.js";
import type { Chart } from "../../report/define-chart.js";
import { failedChecksTable, quarantineTable } from "../../schemas/declare/findings.js";
import type { Table, TableName, TableShape } from "../../schemas/declare/table.js";
import type { Offers } from "./offers.js";

/** The next release, for code that writes tables no SQL can make. */
export interface Workspace {
  readonly db: Database;
  readonly log: Logger;
  /** The number that the release will have. */
  readonly release: number;
  /** Tables whose rows differ from the last release. */
  readonly changed: ReadonlySet<string>;
  rowCount(table: TableName): number;
  /** A query for the table's rows as they will be published. */
  select(table: TableName): Promise<string>;
  /**
   * Replaces a table's rows with these objects or this query's result, and checks its key and required columns.
   * The present rows that meet `keepWhere` stay.
   */
  write(table: TableShape, rows: readonly object[] | string, keepWhere?: string): Promise<void>;
}

export interface Pipeline extends Offers {
  readonly name: string;
  /** The command line has it, so a lake need not remember where it is. */
  readonly isBuiltIn?: boolean;
  /** Its own variables, which are validated before a run starts. */
  readonly settings?: readonly SettingsGroup[];
  readonly sources: readonly Source[];
  /** In any order. */
  readonly tables: readonly Table[];
  /** The built-in tables that give their names up to a user's table. */
  readonly yieldingNames?: readonly string[];
  /** Tables that commands or `beforePublish` write. They exist, empty, from the first release. */
  readonly writtenTables?: readonly TableShape[];
  /** Text columns, in any Silver or Gold table, that queries compare without case or accents. */
  readonly nameColumns?: readonly string[];
  /** What `f1lake train` trains. */
  readonly models?: readonly ModelDeclaration[];
  /** What `f1lake report` draws. */
  readonly charts?: readonly Chart[];
  /** Values that SQL reads with `getvariable('name')`. A changed value rebuilds the tables that read it. */
  readonly variables?: (settings: Settings) => Readonly<Record<string, Scalar>>;
  /** Runs after every build, in the same release. */
  readonly beforePublish?: (workspace: Workspace) => Promise<void>;
  /** Tables with an error in their SQL, and those that read them. They are left out of `tables`, and the run fails. */
  readonly broken?: readonly BrokenTable[];
  /** Set once the pipeline is completed against a lake: what it was before. */
  readonly declared?: Pipeline;
}

export interface BrokenTable {
  /** Absent for a file that can be no table. */
  readonly table?: TableName;
  readonly reason: string;
  /** It only reads a table that has one. */
  readonly hasNoError?: boolean;
}

/** One sentence for each error in the users' SQL. */
export function sqlErrorsOf({ broken = [] }: Pipeline): string[] {
  return broken.flatMap(({ reason, hasNoError }) => (hasNoError ? [] : reason));
}

export const GATHERED_TABLES: readonly TableShape[] = [quarantineTable, failedChecksTable];

export function bronzeTablesOf(pipeline: Pipeline): TableShape[] {
  return pipeline.sources.flatMap((source) => source.tables);
}

/** Every table of a lake that the pipeline builds. */
export function allTablesOf(pipeline: Pipeline): TableShape[] {
  return [
    ledgerTable,
    ...bronzeTablesOf(pipeline),
    ...GATHERED_TABLES,
    ...pipeline.tables,
    ...(pipeline.writtenTables ?? []),
  ];
}

export function tablesByName(pipeline: Pipeline): Map<string, TableShape> {
  return new Map(allTablesOf(pipeline).map((table) => [table.name, table]));
}

export function refuseBuiltInName({ builtInModels }: Pipeline, model: string): void {
  if (builtInModels?.names.includes(model)) {
    throw new UsageError(`The name ${model} is taken by a built-in model. Choose another.`);
  }
}
