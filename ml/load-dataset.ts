import { LakeError, messageOf, UsageError } from "../common/errors.js";
import { quoteName } from "../common/sql-text.js";
import type { TableShape } from "../schemas/declare/table.js";
import { chooseColumns } from "./choose-columns.js";
import type { CategoryColumn, Dataset, NumberColumn } from "./data/frame.js";
import { type ColumnRequest, loadColumns } from "./data/load-columns.js";
import type { ModelDeclaration } from "./define-model.js";
import type { Tables } from "./results/tables.js";

export interface LabelledData extends Dataset {
  readonly label: string;
  /** Each row's place in the order of `split.orderBy`. */
  readonly times?: Float32Array;
}

const MAX_CLASSES = 100;

export async function loadDataset(tables: Tables, table: TableShape, model: ModelDeclaration): Promise<LabelledData> {
  const { db } = tables;
  const { label, features } = chooseColumns(model, table);
  const query = await rowsQuery(tables, table, `${quoteName(label)} is not null`, model.where);
  const found = await db.rows<{ name: string }>(
    `with classes as (select distinct ${quoteName(label)} as value from (${query}))
    select value::varchar as name from classes order by value limit ${MAX_CLASSES + 1}`,
  );
  const classes = found.map(({ name }) => name);
  if (classes.length > MAX_CLASSES) {
    throw new UsageError(
      `Model ${model.name}: ${label} has more than ${MAX_CLASSES} different values. Models predict classes, so group the values into some first.`,
    );
  }
  if (classes.length < 2) {
    const lack = classes.length === 0 ? `has no rows with a ${label}` : `has only one value of ${label}`;
    const remedy = model.where ? "Widen the condition on its rows" : "Load more data first";
    throw new LakeError(`Model ${model.name}: ${table.name} ${lack}, so there is nothing to learn. ${remedy}.`);
  }
  const orderBy = model.split?.orderBy;
  const time: ColumnRequest[] = orderBy
    ? [{ name: orderBy, kind: "number", sql: `dense_rank() over (order by ${quoteName(orderBy)} nulls first)` }]
    : [];
  const columns = await loadColumns(db, query, [...features, { name: label, kind: "category" }, ...time], table.key);
  const [{ codes, levels }, times] = columns.splice(features.length) as [CategoryColumn, NumberColumn?];
  const places = levels.map((level) => (level === null ? -1 : classes.indexOf(level)));
  return {
    label,
    classes,
    features: columns,
    labels: (codes as Uint8Array).map((code) => places[code]!),
    times: times?.values,
  };
}

/** Selects the rows that meet our condition and the user's, which must be one SQL expression over the table. */
export async function rowsQuery(tables: Tables, table: TableShape, ours: string, theirs?: string): Promise<string> {
  const query = `select * from (${await tables.select(table.name)}) where ${ours}`;
  if (!theirs) return query;
  const narrowed = `${query} and (\n${theirs}\n)`;
  try {
    // Preparing refuses a second statement without running anything.
    (await tables.db.connection.prepare(narrowed)).destroySync();
  } catch (error) {
    throw new UsageError(
      `Cannot use the condition "${theirs}" on ${table.name}: ${messageOf(error).split("\n")[0]} Correct it.`,
    );
  }
  return narrowed;
}
