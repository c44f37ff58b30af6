import { join } from "node:path";
import { seededRandom } from "../../dist/common/random.js";
import { allRows } from "../../dist/ml/data/frame.js";
import { randomSplit } from "../../dist/ml/data/split.js";
import { STUDY, STUDY_END } from "../../dist/ml/podium/study.js";
import { assertAgree } from "../support/bench.js";
import { historyLake } from "./history.js";

const WORK = "The study's three searches";
const MODELS = STUDY.map(({ withLaps }) => withLaps);
/** The libraries deal other folds, grow other trees and stop their solvers elsewhere. */
const SCORE_TOLERANCE = 0.02;

export async function study(bench) {
  bench.target(WORK, { atMost: 40, measured: (await ourSearches(bench)).seconds, unit: "s" });
  await against(bench, "scikit-learn", "study_sklearn.py", 1);
}

export function studyOnSpark(bench) {
  return against(bench, "Spark MLlib", "study_mllib.py", 10);
}

function ourSearches(bench) {
  return bench.once("searches", async () => {
    const lake = await historyLake(bench);
    const args = ["train", "--study", ...MODELS.map(({ name }) => name), "--format", "json"];
    return (await bench.compare(WORK, { f1lake: () => bench.f1lake(bench.folder(lake), args) }))[0];
  });
}

async function against(bench, library, script, atLeast) {
  if (bench.alone) return;
  const [ours, table] = [await ourSearches(bench), await studyTable(bench)];
  const trained = JSON.parse(ours.stdout);
  const grids = MODELS.map(({ algorithm, grid }) => [algorithm, bench.quick ? firstValues(grid) : grid]);
  const [theirs] = await bench.compare(WORK, {
    [library]: () => bench.python(script, table, JSON.stringify(Object.fromEntries(grids))),
  });
  const scores = trained.map(({ algorithm, metrics: [{ accuracy, roc_auc }] }) => ({ algorithm, accuracy, roc_auc }));
  const theirScores = JSON.parse(theirs.stdout);
  assertAgree("the scores", scores, theirScores, bench.quick ? 3 * SCORE_TOLERANCE : SCORE_TOLERANCE);
  const pairs = scores.map(
    ({ algorithm, roc_auc }, at) => `${algorithm} ${roc_auc.toFixed(3)} and ${theirScores[at].roc_auc.toFixed(3)}`,
  );
  bench.notes.push(`ROC-AUC on the same held-out rows, ours and ${library}'s: ${pairs.join("; ")}.`);
  bench.target(`${WORK}, against ${library}`, {
    atLeast,
    measured: theirs.seconds / ours.seconds,
    unit: "times as fast",
  });
}

function firstValues(grid) {
  return Object.fromEntries(Object.entries(grid).map(([name, values]) => [name, values.slice(0, 1)]));
}

/** The study's rows as Parquet, with `is_test` marking those that `train` holds out. */
function studyTable(bench) {
  return bench.once("study table", async () => {
    const lake = await historyLake(bench);
    const source = `from gold.podium_study where race_date <= '${STUDY_END}' order by result_id`;
    const rows = await bench.rows(lake, `select result_id, top_3 ${source}`);
    const labels = Uint8Array.from(rows, (row) => row.top_3);
    const { test } = randomSplit(allRows(rows.length), labels, MODELS[0].split.testShare, seededRandom(1));
    const heldOut = Array.from(test, (at) => rows[at].result_id);
    const path = join(bench.folder(), "study.parquet");
    await bench.f1lake(lake, ["sql", `select *, result_id in (${heldOut}) as is_test ${source}`, "--output", path]);
    return path;
  });
}
