import { join } from "node:path";
import { expect, it } from "vitest";
import { literal } from "../../../common/sql-text.js";
import { cliLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { openSynthetic } from "../../unit/ml/synthetic.js";

const lake = cliLake();
const values = async (sql) => (await lake.rows(sql)).map(Object.values);

it("trains a pipeline's models, and one that fails holds back no other", async () => {
  const file = join(scratchDir(), "cars.csv");
  const { db } = await openSynthetic();
  await db.run(
    `copy (select id, speed, tyre, if(id < 2000, pack, null) as pack from gold.synthetic) to ${literal(file)}`,
  );
  db.close();
  await lake.ok("import", file, "--pipeline", join(import.meta.dirname, "pipeline.ts"));

  const { code, stdout, stderr } = await lake.run("train");
  expect(code).toBe(1);
  expect(stderr).toMatch(/Model broken: silver.cars has only one value of pack/);
  expect(stdout).toMatch(/huberty_index.*as back +as front +as middle.*Grid search.*label_correlation.*if speed <= /s);
  expect(
    await values("select model_name, training_rows, learned_from_release, tree_text is null from gold.models"),
  ).toEqual([
    ["by_line", 1499, 1, true],
    ["by_tree", 1499, 1, false],
  ]);
  expect(await values("select distinct sum(tested_rows) from gold.model_confusion group by model_name")).toEqual([
    [501],
  ]);
});

it("trains from flags, replacing only the model of that name", async () => {
  const flags = "--table silver.cars --name by_line --algorithm forest --set trees=5 --set depth=2,4 --order-by id";
  const [result] = JSON.parse((await lake.ok("train", ...flags.split(" "), "--format", "json")).stdout);
  expect(result.method).toMatch(/last 25% by id.*5 time-ordered folds/);
  expect(result.search).toHaveLength(2);
  expect(await values("select algorithm, learned_from_release from gold.models")).toEqual([
    ["forest", 2],
    ["tree", 1],
  ]);
});

it("predicts the rows that have no label", async () => {
  const rows = JSON.parse((await lake.ok("predict", "--model", "by_line", "--format", "json")).stdout);
  expect(rows.map(({ id }) => id)).toEqual(Array.from({ length: 400 }, (_, at) => 2000 + at));
  const speeds = await lake.rows("select speed from silver.cars where pack is null order by id");
  const slow = rows.filter((_, at) => speeds[at].speed < -1);
  expect(slow.length).toBeGreaterThan(50);
  expect(slow.filter((row) => row.predicted_pack === "front")).toEqual([]);
  expect(rows[0].probability_back + rows[0].probability_front + rows[0].probability_middle).toBeCloseTo(1, 3);
});

it("trains a model of a number, and predicts it", async () => {
  const flags = "--table silver.cars --label speed --features pack --task regression --algorithm tree --name speed";
  const { stdout } = await lake.ok("train", ...flags.split(" "));
  expect(stdout).toMatch(/Errors on 600 test rows.*the model.*baseline: the median.*if pack in .*\(mean of /s);
  expect(
    await values(`select classes, mae < baseline_mae, mae < rmse, accuracy from gold.models
      join gold.model_metrics using (model_name) where model_name = 'speed'`),
  ).toEqual([[[], true, true, null]]);
  const predicted = async (pack) =>
    JSON.parse(
      (await lake.ok("predict", "--model", "speed", "--where", `pack = '${pack}'`, "--format", "json")).stdout,
    )[0].predicted_speed;
  expect(await predicted("front")).toBeGreaterThan((await predicted("back")) + 0.5);
});

it.each([
  ["train --label pack", /--label goes with --table/],
  ["train by_forest", /Choose from: by_tree, broken, by_line/],
  ["predict", /no built-in model. Name a model with --model/],
])("refuses %s", async (command, message) => {
  expect(await lake.run(...command.split(" "))).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});
