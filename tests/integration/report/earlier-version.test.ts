import { join } from "node:path";
import { expect, test } from "vitest";
import { cliLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { unzipLake } from "../../support/unzip.js";
import { browserTest, openReport } from "./browser.js";

browserTest("a lake of an earlier version gives a report before anything has rebuilt it", async () => {
  const lake = cliLake(undefined, { F1LAKE_DIR: join(await unzipLake("format-2.zip", scratchDir()), "formula1") });
  const folder = scratchDir();
  expect((await lake.ok("report", "--output", folder)).stderr).toContain("f1lake rebuild");
  const { page, visit, faults, brokenValues } = await openReport(folder);
  for (const route of ["race", "season", "history", "model", "health"]) {
    await visit(route);
    expect([await page.locator("main > .notice.problem").count(), ...faults, ...(await brokenValues())], route).toEqual(
      [0],
    );
  }
  const [{ driver_ref }] = await lake.rows("select min(driver_ref) as driver_ref from gold.driver_careers");
  await visit(`driver/${driver_ref}`);
  expect(await page.textContent("main")).toContain("f1lake rebuild");
});

test("a lake of the first version is told to rebuild, and then gives a report without a warning", async () => {
  const lake = cliLake(undefined, { F1LAKE_DIR: await unzipLake("format-1.zip", scratchDir()) });
  const report = ["report", "--output", scratchDir()];
  expect(await lake.run(...report)).toMatchObject({ code: 1, stderr: expect.stringContaining("`f1lake rebuild`") });
  await lake.ok("rebuild");
  expect((await lake.ok(...report)).stderr).toBe("");
});
