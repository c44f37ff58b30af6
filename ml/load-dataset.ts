import { LakeError, messageOf, UsageError } from "../common/errors.js";
import { quoteName } from "../common/sql-text.js";
import type { TableShape } from "../schemas/declare/table.js";
import { chooseColumns } from "./choose-columns.js";
import type { Dataset, FrameColumn, NumberColumn } from "./data/frame.js";
import { type ColumnRequest, loadColumns } from "./data/load-columns.js";
import { type ModelDeclaration, taskNeeds } from "./define-model.js";
import type { Tables } from "./results/tables.js";

export interface LabelledData extends Dataset {
  readonly label: string;
  /** Each row's place in the order of `split.orderBy`. */
  readonly times?: Float32Array;
}

const MAX_CLASSES = 100;
const NUMERIC_TYPES = ["INTEGER", "BIGINT", "DOUBLE"];

export async function loadDataset(tables: Tables, table: TableShape, model: ModelDeclaration): Promise<LabelledData> {
  const { db } = tables;
  const { label, features } = chooseColumns(model, table);
  const labelled = await rowsQuery(tables, table, `${quoteName(label)} is not null`, model.where);
  const found = await db.rows<{ name: string }>(
    `with classes as (select distinct ${quoteName(label)} as value from (${labelled}))
    select value::varchar as name from classes order by value limit ${MAX_CLASSES + 1}`,
  );
  const classes = found.map(({ name }) => name);
  if (classes.length < 2) {
    const lack = classes.length === 0 ? `has no rows with a ${label}` : `has only one value of ${label}`;
    const remedy = model.where ? "Widen the condition on its rows" : "Load more data first";
    throw new LakeError(`Model ${model.name}: ${table.name} ${lack}, so there is nothing to learn. ${remedy}.`);
  }
  const isNumber = isRegression(model, label, NUMERIC_TYPES.includes(table.columns[label]!.type), classes.length);
  const query = isNumber ? `from (${labelled}) where isfinite(try_cast(${quoteName(label)} as float))` : labelled;
  const orderBy = model.split?.orderBy;
  const time: ColumnRequest[] = orderBy
    ? [{ name: orderBy, kind: "number", sql: `dense_rank() over (order by ${quoteName(orderBy)} nulls first)` }]
    : [];
  const requests: ColumnRequest[] = [...features, { name: label, kind: isNumber ? "number" : "category" }, ...time];
  const columns = await loadColumns(db, query, requests, table.key);
  const [target, times] = columns.splice(features.length) as [FrameColumn, NumberColumn?];
  const common = { label, features: columns, times: times?.values };
  if (target.kind === "number") {
    return { ...common, classes: [], labels: new Uint8Array(target.values.length), values: target.values };
  }
  const places = target.levels.map((level) => (level === null ? -1 : classes.indexOf(level)));
  return { ...common, classes, labels: (target.codes as Uint8Array).map((code) => places[code]!) };
}

/** The declaration decides, or else the number of different values. */
function isRegression(model: ModelDeclaration, label: string, isNumeric: boolean, valueCount: number): boolean {
  const refuse = (problem: string): never => {
    throw new UsageError(`Model ${model.name}: ${problem}.`);
  };
  const [need] = taskNeeds(model);
  if (need?.task === "regression") {
    return (
      isNumeric ||
      refuse(`${need.choice} needs a numeric label, and ${label} is not one. Leave it out, or choose another label`)
    );
  }
  if (valueCount <= MAX_CLASSES) return false;
  const tooMany = `${label} has more than ${MAX_CLASSES} different values`;
  if (!isNumeric) refuse(`${tooMany}, which is too many classes. Group them into fewer first`);
  if (need) {
    refuse(
      `${tooMany}, so it can only be predicted as a number, and ${need.choice} needs classes. Leave that out; the linear model for a number is the algorithm linear`,
    );
  }
  return true;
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
