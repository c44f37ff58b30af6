import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { folderOf } from "../unit/files/support.js";

const copy = (...path) => join(RECORDINGS, "kaggle", ...path);

test.skipIf(!hasRecordings)(
  "real copies are read whole, and a spreadsheet's version of one gives the same Silver",
  async () => {
    const lake = cliLake();
    await lake.ok("import", copy("resaved-2022"));
    expect(await lake.rows("select race_date from silver.races where race_id = 2")).toEqual([
      { race_date: "2009-04-05" },
    ]);

    await lake.ok("import", copy("through-2024"));
    await lake.ok("import", copy("lap_times-1996-2020.csv.gz"));
    expect(
      await lake.rows(`select (select count(*) from silver.results) as results, (select count(*) from silver.races) as races,
      (select count(*) from silver.lap_times) as laps, (select count(*) from silver.quarantine) as quarantined`),
    ).toEqual([{ results: 26_759, races: 1125, laps: 490_904, quarantined: 0 }]);

    const silver = () =>
      Promise.all(["races", "drivers", "circuits"].map((name) => lake.rows(`from silver.${name} order by 1`)));
    const clean = await silver();
    const resaved = (name, encoding) => {
      const text = readFileSync(copy("through-2024", name), "utf8").replace(/"[^"]*"|[^",\r\n]+|,/g, (token) => {
        if (token === ",") return ";";
        if (token === "\\N") return "";
        return token.replace(/^"(\d{4})-(\d\d)-(\d\d)"$/, "$3.$2.$1").replace(/^(-?\d+)\.(\d+)$/, "$1,$2");
      });
      return [name, iconv.encode(`Export\r\n\r\n${text}`, encoding)];
    };
    const files = [
      resaved("races.csv", "windows-1252"),
      resaved("drivers.csv", "utf-16"),
      resaved("circuits.csv", "utf-8"),
    ];
    expect((await lake.ok("import", folderOf(Object.fromEntries(files)))).stdout).toContain("2,063 new rows in Bronze");
    expect(await silver()).toEqual(clean);
  },
);

test.skipIf(!hasRecordings)(
  "a dump without headers, with a table in parts, is the same load as the plain copy",
  async () => {
    const lake = cliLake();
    await lake.ok("import", copy("through-2024"));
    // The only values out of range: this copy has gaps in place of race times for Spa 2024.
    expect(
      await lake.rows(`select distinct json_extract_string(failing_row, 'race_id') as race
      from silver.failed_checks where check_name = 'every cell can be read'`),
    ).toEqual([{ race: "1134" }]);

    const files = readdirSync(copy("through-2024")).flatMap((name) => {
      const [, ...lines] = readFileSync(copy("through-2024", name), "utf8").split("\n");
      if (name !== "results.csv") return [[name.replace("drivers", "driver"), lines.join("\n")]];
      return [0, 1].map((part) => [
        `results/results_split_${part}.csv`,
        lines.filter((_, at) => at % 2 === part).join("\n"),
      ]);
    });
    const before = await lake.rows("select count(*) as loads from bronze.loads");
    const { stderr } = await lake.ok("import", folderOf(Object.fromEntries(files)));
    expect(stderr).toContain("Read 26,759 rows of results/results_split_0.csv to results/results_split_1.csv");
    expect(await lake.rows("select count(*) as loads from bronze.loads")).toEqual(before);
  },
);
