import { afterAll, describe, expect, it } from "vitest";
import { chooseColumns } from "../../../ml/choose-columns.js";
import { allRows } from "../../../ml/data/frame.js";
import { loadColumns } from "../../../ml/data/load-columns.js";
import { defineModel } from "../../../ml/define-model.js";
import { loadDataset } from "../../../ml/load-dataset.js";
import { trainerFor } from "../../../ml/predictor.js";
import { column } from "../../../schemas/declare/column.js";
import { openSynthetic, synthetic } from "./synthetic.js";

const tables = await openSynthetic();
afterAll(() => tables.db.close());

const MODEL = { name: "m", table: synthetic.name, label: "pack" };

describe("loading", () => {
  it("keeps odd text, nulls and huge numbers apart", async () => {
    const query = `from (values (1, 'it''s, "x"', 1e300), (2, '', 'nan'), (3, null, null), (4, 'null', 2.5),
      (5, 'a' || chr(0), 1)) t(id, word, size)`;
    const requests = [
      { name: "word", kind: "category" },
      { name: "size", kind: "number" },
    ];
    const [word, size] = await loadColumns(tables.db, query, requests, ["id"]);
    expect(Array.from(word.codes, (code) => word.levels[code])).toEqual([`it's, "x"`, "", null, "null", undefined]);
    expect([...size.values]).toEqual([Number.NaN, Number.NaN, Number.NaN, 2.5, 1]);
  });

  it("takes a category with thousands of levels, or none", async () => {
    const query = "select range as id, 'n' || range as name, null::varchar as empty from range(5000)";
    const requests = ["name", "empty"].map((name) => ({ name, kind: "category" }));
    const features = await loadColumns(tables.db, query, requests, ["id"]);
    const rows = allRows(5000);
    const set = { features, labels: Uint8Array.from(rows, (row) => row % 2), classes: ["a", "b"] };
    const model = trainerFor(set, rows, { algorithm: "logistic" })();
    expect(model.inputs.map(({ levels }) => levels.length)).toEqual([255, 1]);
  });

  it("does not depend on how a table without a key is stored", async () => {
    const backwards = { ...tables, select: async () => "from gold.synthetic order by id desc" };
    const keyless = { ...synthetic, key: [] };
    expect(await loadDataset(backwards, keyless, MODEL)).toEqual(await loadDataset(tables, keyless, MODEL));
  });

  it.each([
    [{ label: "id", task: "classification" }, /more than 100 different values.*the task classification needs classes/],
    [{ label: "lap_s", algorithm: "logistic" }, /the linear model for a number is the algorithm linear/],
    [{ algorithm: "linear" }, /the algorithm linear needs a numeric label, and pack is not one/],
    [{ where: "pack = 'back'" }, /only one value of pack/],
    [{ where: "false" }, /no rows with a pack/],
    [{ where: "sped > 1" }, /Cannot use the condition/],
    [{ where: "true); drop table gold.synthetic; select (1" }, /Cannot use the condition/],
    [{ label: undefined }, /marks wins, pack as labels/],
    [{ exclude: ["sped"] }, /has no column sped. Choose from: id, speed/],
    [{ features: ["speed", "pack"] }, /pack is the label/],
  ])("refuses %j", async (change, message) => {
    await expect(loadDataset(tables, synthetic, { ...MODEL, ...change })).rejects.toThrow(message);
  });

  it("refuses text with too many values", async () => {
    const names = { ...tables, select: async () => "select * replace ('n' || id as pack) from gold.synthetic" };
    await expect(loadDataset(names, synthetic, MODEL)).rejects.toThrow(
      /more than 100 different values, which is too many classes/,
    );
  });

  it("without roles, learns from all but keys, dates and lists", () => {
    const columns = {
      id: column.integer(""),
      code: column.integer(""),
      day: column.date(""),
      tags: column.textList(""),
    };
    const table = { ...synthetic, columns: { ...columns, wet: column.boolean(""), pack: column.text("") } };
    expect(chooseColumns({ ...MODEL, categorical: ["code"] }, table).features).toEqual([
      { name: "code", kind: "category" },
      { name: "wet", kind: "number" },
    ]);
  });
});

it.each([
  [{ name: "My model" }, /snake_case/],
  [{ algoritm: "tree" }, /algoritm/],
  [{ algorithm: "tree", grid: { trees: [10] } }, /tree has no setting trees, only depth, minLeaf/],
  [{ settings: { depth: 2.5 } }, /depth must be a whole number from 1 to 30/],
  [
    { algorithm: "linear", balance: "weights" },
    /balancing is for classification, so it does not go with the algorithm linear/,
  ],
  [{ task: "classification", search: { score: "mae" } }, /the score mae is for regression/],
  [{ split: { testShare: 25 } }, /split.testShare/],
])("a declaration with %j is refused", (change, message) => {
  expect(() => defineModel({ ...MODEL, ...change })).toThrow(message);
});
