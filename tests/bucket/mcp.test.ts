import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { startAssistant } from "../support/assistant.js";
import { scratchDir } from "../support/scratch.js";
import { newLake, TOTALS } from "./machines.js";
import { LOGIN } from "./servers.js";

test("an assistant follows a bucket through releases, a vacuum and an outage, and only ever reads", async () => {
  const lake = await newLake();
  const writer = await lake.machine();
  const { env, proxy } = await lake.machine({
    F1LAKE_PIPELINE: resolve(import.meta.dirname, "../interop/toy-pipeline.js"),
    TMPDIR: scratchDir(),
  });
  const assistant = await startAssistant(env);
  try {
    expect((await assistant.query(TOTALS)).text).toMatch(/no data yet/);
    await writer.load({ 10: [1, 2] });
    expect(await assistant.lines(TOTALS)).toEqual(["10,3"]);
    await writer.load({ 10: [5, 5], 20: [1] });
    await writer.vacuum();
    expect(await assistant.lines(TOTALS)).toEqual(["10,10", "20,1"]);
    expect(await assistant.lines("select release from ops.releases")).toEqual(["2"]);
    expect((await assistant.call("describe_table", { table: "sensors" })).text).toMatch(/^gold\.sensors \(2 rows\)/);
    expect((await assistant.call("status")).text).toMatch(/^Current\.\nRelease 2/);
    expect((await assistant.call("chart", { sql: TOTALS, kind: "bar" })).content[0].type).toBe("image");

    for (const source of [`${lake.dir}/lake.json`, `${proxy.url}/private.csv`, `${env.F1LAKE_CACHE_DIR}/*`]) {
      expect((await assistant.query(`from read_text('${source}')`)).text).toMatch(/nothing else/);
    }

    proxy.fault = () => ({ status: 403, code: "AccessDenied" });
    const { text } = await assistant.query(TOTALS);
    expect(text).toMatch(/^Access to \[lake\].* was denied/);
    for (const secret of [lake.dir, LOGIN.AWS_ACCESS_KEY_ID, LOGIN.AWS_SECRET_ACCESS_KEY])
      expect(text).not.toContain(secret);
    proxy.fault = undefined;
    expect(await assistant.lines(TOTALS)).toHaveLength(2);
  } finally {
    await assistant.close();
  }
  expect(proxy.requests.filter(({ method, key }) => !/GET|HEAD/.test(method) || key.includes("private"))).toEqual([]);
  expect(readdirSync(env.TMPDIR)).toEqual([]);
});
