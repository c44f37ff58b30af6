import { join } from "node:path";
import { expect, test } from "vitest";
import { isData, newLake } from "./machines.js";

test("a diff downloads only the files that differ", async () => {
  const lake = await newLake();
  const writer = await lake.machine();
  await writer.load({ 10: [1], 20: [2], 30: [3] });
  await writer.load({ 20: [5] });
  const machine = await lake.machine({ F1LAKE_PIPELINE: join(import.meta.dirname, "../interop/toy-pipeline.js") });
  const diff = async (...words) => JSON.parse((await machine.cli("diff", ...words, "--format", "json")).stdout);
  const fetched = () =>
    machine.proxy.requests.splice(0).flatMap((each) => (isData(each) ? each.key.split("-")[0] : []));

  expect(await diff("sensors")).toEqual([{ change: "changed", sensor: 20, column: "total", before: 2, after: 5 }]);
  expect(fetched()).toEqual(["f1/gold/sensors/2", "f1/gold/sensors/2"]);
  expect(await diff()).toContainEqual(expect.objectContaining({ table: "bronze.readings", added: 1, removed: 0 }));
  expect(new Set(fetched())).toEqual(new Set(["f1/silver/readings/2", "f1/bronze/loads/part"]));
});
