import { LakeError } from "../../common/errors.js";
import { isOneOf } from "../../common/sql-text.js";
import { fittedModels } from "../../gold/models/fitted_models.js";
import { modelClasses } from "../../gold/models/model_classes.js";
import { modelConfusion } from "../../gold/models/model_confusion.js";
import { modelFeatures } from "../../gold/models/model_features.js";
import { modelMetrics } from "../../gold/models/model_metrics.js";
import { modelSearch } from "../../gold/models/model_search.js";
import { models } from "../../gold/models/models.js";
import type { LakeReader } from "../../lake/read/reader.js";
import type { TableShape } from "../../schemas/declare/table.js";
import type { ModelRows } from "./model-rows.js";
import type { Tables, WritableTables } from "./tables.js";

export interface Saved<Fitted> {
  readonly fitted: Fitted;
  readonly release: number;
}

/** A saved model that this version of the program or of the tables cannot use. */
export class StaleModelError extends LakeError {}

/** Raise this when the JSON of a saved model would be read differently. */
export const MODEL_FORMAT_VERSION = 1;

export function tablesOf({ db, snapshot, release }: LakeReader): Tables {
  return { db, rowCount: (table) => release.tables[table]?.rows ?? 0, select: (table) => snapshot.select(table) };
}

/** Replaces these models' rows and keeps all others. They learned from the release before the one being written. */
export async function saveModels(tables: WritableTables, results: readonly ModelRows[]): Promise<void> {
  const learned = { learned_from_release: tables.release - 1 };
  const parts: [TableShape, (result: ModelRows) => readonly object[]][] = [
    [models, ({ model }) => [{ ...model, ...learned }]],
    [modelMetrics, ({ metrics }) => metrics],
    [modelClasses, ({ classes }) => classes],
    [modelConfusion, ({ confusion }) => confusion],
    [modelFeatures, ({ features }) => features],
    [modelSearch, ({ search }) => search],
    [
      fittedModels,
      ({ fitted }) => [{ ...learned, format_version: MODEL_FORMAT_VERSION, model_json: JSON.stringify(fitted) }],
    ],
  ];
  const isReplaced = isOneOf(
    "model_name",
    results.map(({ name }) => name),
  );
  for (const [table, rowsOf] of parts) {
    const kept = await tables.db.rows(`from (${await tables.select(table.name)}) where not ${isReplaced}`);
    const added = results.flatMap((result) => rowsOf(result).map((row) => ({ model_name: result.name, ...row })));
    await tables.write(table, [...kept, ...added]);
  }
}

export async function loadModel<Fitted>(tables: Tables, name: string): Promise<Saved<Fitted> | undefined> {
  if (tables.rowCount(fittedModels.name) === 0) return undefined;
  const [row] = await tables.db.rows<{ learned_from_release: number; format_version: number; model_json: string }>(
    `from (${await tables.select(fittedModels.name)}) where model_name = $1`,
    [name],
  );
  if (!row) return undefined;
  if (row.format_version !== MODEL_FORMAT_VERSION) {
    throw new StaleModelError(
      `The model ${name} was saved in format ${row.format_version}, and this f1lake reads format ${MODEL_FORMAT_VERSION}. Run \`f1lake train\` again.`,
    );
  }
  return { fitted: JSON.parse(row.model_json), release: row.learned_from_release };
}
