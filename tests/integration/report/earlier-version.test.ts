import { join } from "node:path";
import { expect } from "vitest";
import { cliLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { unzipLake } from "../../support/unzip.js";
import { browserTest, openReport } from "./browser.js";

browserTest("a lake of an earlier version gives a report before anything has rebuilt it", async () => {
  const lake = cliLake(undefined, { F1LAKE_DIR: join(await unzipLake("format-2.zip", scratchDir()), "formula1") });
  const folder = scratchDir();
  await lake.ok("report", "--output", folder);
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
