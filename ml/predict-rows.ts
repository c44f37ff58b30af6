import { LakeError, UsageError } from "../common/errors.js";
import { nameList, quoteName } from "../common/sql-text.js";
import type { Row } from "../common/values.js";
import { counted } from "../common/wording.js";
import type { TableShape } from "../schemas/declare/table.js";
import { requestFor } from "./choose-columns.js";
import { allRows } from "./data/frame.js";
import { loadColumns } from "./data/load-columns.js";
import { rowsQuery } from "./load-dataset.js";
import { type Predictor, predict } from "./predictor.js";
import { loadModel, StaleModelError } from "./results/store.js";
import type { Tables } from "./results/tables.js";

/** The answer is built in memory. */
const MAX_ROWS = 500_000;
const ROW_NUMBER = "#row";

/** Scores the rows of a saved model's table that meet `where`, or by default those without a label. */
export async function predictRows(
  tables: Tables,
  shapes: readonly TableShape[],
  name: string,
  where?: string,
): Promise<Row[]> {
  const { table, label, classifier } = await findModel(tables, shapes, name);
  const query = await rowsQuery(tables, table, where ? "true" : `${quoteName(label)} is null`, where);
  const { db } = tables;
  const { count } = await db.row<{ count: number }>(`select count(*) as count from (${query})`);
  if (count === 0) {
    const lack = where ? "meets the condition" : `lacks a ${label}`;
    throw new LakeError(`No row of ${table.name} ${lack}, so there is nothing to predict. Choose rows with --where.`);
  }
  if (count > MAX_ROWS) {
    throw new UsageError(
      `That is ${counted(count, "row")}, and the limit is ${counted(MAX_ROWS, "row")}. Choose fewer with --where.`,
    );
  }
  const order = nameList(table.key.length > 0 ? table.key : Object.keys(table.columns));
  await db.run(
    `create or replace temp table scored as select *, row_number() over (order by ${order}) as ${quoteName(ROW_NUMBER)} from (${query})`,
  );
  const requests = classifier.inputs.map((input) => requestFor(table, input.name, input.kind === "category"));
  const outputs = predict(
    classifier,
    await loadColumns(db, "from temp.scored", requests, [ROW_NUMBER]),
    allRows(count),
  );

  const ids = Object.keys(table.columns).filter(
    (each) => table.key.includes(each) || table.columns[each]!.role === "id",
  );
  const shown = [...(ids.length > 0 ? ids : requests.map((each) => each.name)), label];
  const rows = await db.rows(
    `select ${nameList([...new Set(shown)])} from temp.scored order by ${quoteName(ROW_NUMBER)}`,
  );
  const { classes } = classifier;
  return rows.map((row, at) => {
    if (classes.length === 0) return { ...row, [`predicted_${label}`]: Number(outputs[at]!.toPrecision(7)) };
    const own = outputs.subarray(at * classes.length, (at + 1) * classes.length);
    const byClass = classes.map((each, place) => [`probability_${each}`, Number(own[place]!.toFixed(4))]);
    return { ...row, [`predicted_${label}`]: classes[own.indexOf(Math.max(...own))], ...Object.fromEntries(byClass) };
  });
}

async function findModel(
  tables: Tables,
  shapes: readonly TableShape[],
  name: string,
): Promise<{ table: TableShape; label: string; classifier: Predictor }> {
  const known =
    tables.rowCount("gold.models") === 0
      ? []
      : await tables.db.rows<{ model_name: string; source_table: string; label: string }>(
          `select model_name, source_table, label from (${await tables.select("gold.models")}) order by 1`,
        );
  const model = known.find((each) => each.model_name === name);
  const saved = model && (await loadModel<Predictor>(tables, name));
  if (!model || !saved) {
    const others = known.map((each) => each.model_name).join(", ");
    throw new UsageError(
      `No model is named ${name}. ${others ? `Choose from: ${others}.` : "Make one with `f1lake train`."}`,
    );
  }
  const table = shapes.find((each) => each.name === model.source_table);
  const gone = [...saved.fitted.inputs, { name: model.label, kind: "category" }].filter(({ name: column, kind }) => {
    const type = table?.columns[column]?.type;
    return !type || (kind === "number" && type === "VARCHAR");
  });
  if (!table || gone.length > 0) {
    throw new StaleModelError(
      `The model ${name} uses ${gone.map((each) => each.name).join(", ")}, which ${model.source_table} no longer has in that form. Run \`f1lake train\` again.`,
    );
  }
  return { table, label: model.label, classifier: saved.fitted };
}
