import { ledgerTable } from "../../bronze/landing/ledger.js";
import { literal, quoteName, type Scalar, withoutTextAndComments } from "../../common/sql-text.js";
import { printable } from "../../common/wording.js";
import type { Release } from "../../lake/read/releases.js";
import { isSqlTable, type Table, type TableShape } from "../../schemas/declare/table.js";
import { compareFingerprint } from "../build/fingerprint.js";
import { type Pipeline, tablesByName } from "../define/pipeline.js";
import { macrosCalled } from "./macros-called.js";
import { standInsFor, withStandIns } from "./stand-ins.js";

type Variables = Readonly<Record<string, Scalar>>;

/** A script for `f1lake sql` that gives the table's rows, or a comment on where the rows of a table without SQL come from. */
export function queryBehind(pipeline: Pipeline, name: string, variables: Variables, release?: Release): string {
  const table = tablesByName(pipeline).get(name);
  if (!table || !isSqlTable(table)) return comment(`${name} has no query. ${originOf(pipeline, table)}`);

  const screen = table.screen
    ? [
        `-- Each source row, with the reason if it is rejected.\ncreate or replace temp view screened as\n${table.screen.sql}`,
      ]
    : [];
  const queries = [...screen, withOwnColumns(table)];
  const macros = macrosCalled(table.macros ?? [], queries);
  const standIns = standInsFor(pipeline, table, [table.sql, ...macros].join("\n"));
  const statements = [...macros, ...queries].map((sql) => withConstants(withStandIns(sql, standIns), variables));
  const stored = release?.tables[name]?.fingerprint;
  const isOutdated = stored !== undefined && compareFingerprint(stored, table, variables) === "outdated";
  return [
    comment(
      `${name}, one row per ${table.grain}.`,
      ...(table.inputs.length > 0 ? [`Made from ${table.inputs.join(", ")}.`] : []),
      ...(isOutdated
        ? ["The lake's rows were made by another query or setting. `f1lake rebuild` applies this one."]
        : []),
    ),
    ...[...standIns.map(({ statement }) => statement), ...statements].map(terminated),
  ].join("\n\n");
}

function originOf({ sources }: Pipeline, table: TableShape | undefined): string {
  if (!table) return "It is a log that f1lake adds to as it runs.";
  if (table.kind === "gathered")
    return "Each build gathers its rows from what the other tables' checks and rules find.";
  if (table.kind === "written") return "`f1lake train` works out its rows from the models, and writes them.";
  if (table === ledgerTable) return "f1lake adds a row for each reply or file that it stores in Bronze.";
  const source = sources.find(({ tables }) => tables.some(({ name }) => name === table.name));
  return `Its rows are stored as the source ${source?.name} gave them, and \`source_url\` says where each came from.`;
}

function withOwnColumns({ sql, columns }: Table): string {
  const casts = Object.entries(columns).map(
    ([name, { type }]) => `    ${quoteName(name)}::${type} as ${quoteName(name)}`,
  );
  return `from (\n${sql}\n)\n-- The table keeps these columns. \`select *\` also shows any that they were worked out from.\nselect\n${casts.join(",\n")}`;
}

function withConstants(sql: string, variables: Variables): string {
  return sql.replace(/getvariable\('(\w+)'\)/g, (found, name) =>
    Object.hasOwn(variables, name) ? `(${literal(variables[name] ?? null)} /* ${name} */)` : found,
  );
}

/** A last line that is a comment would swallow the semicolon. */
function terminated(statement: string): string {
  const text = statement.trim();
  return withoutTextAndComments(`${text};`).endsWith(";") ? `${text};` : `${text}\n;`;
}

function comment(...lines: string[]): string {
  return lines.map((line) => `-- ${printable(line)}`).join("\n");
}
