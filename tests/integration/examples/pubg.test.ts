import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cliLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { exampleFolder, generate, importsOf, textsIn } from "./support.js";

const FILE = "kill_match_stats_final_4.csv";
const HEADER =
  "killed_by,killer_name,killer_placement,killer_position_x,killer_position_y,map,match_id,time,victim_name,victim_placement,victim_position_x,victim_position_y";
const DEATHS = `${HEADER}
AKM,ann,1.0,10.5,10.5,ERANGEL,m1,100,bob,51.0,7999.9,8000.0
AKM,ann,1.0,10.5,10.5,ERANGEL,m1,100,bob,51.0,7999.9,8000.0
AKM,ann,1.0,10.5,10.5,ERANGEL,m1,499,#unknown,2.0,0.0,15999.9
Bluezone,,,,,ERANGEL,m1,500,#unknown,,0.0,0.0
M416,None,5.0,1.0,1.0,MIRAMAR,m2,799,cy,100.0,800000.0,800000.0
M416,dee,2.0,1.0,1.0,MIRAMAR,m2,800,ed,2.0,800000.1,5.0
Pan,dee,2.0,1.0,1.0,MIRAMAR,m2,1100,flo,2.0,5.0,-0.1
AKM,ann,1.0,1.0,1.0,,m3,9000,gus,2.0,1.0,1.0
AKM,ann,1.0,1.0,1.0,ERANGEL,m4,-1,hal,2.0,1.0,1.0
AKM,ann,-1.0,1.0,1.0,ERANGEL,m4,5,ida,2.0,1.0,1.0
Drown,,,,,ERANGEL,m4,5,jo,-2.0,1.0,1.0
`;

test("the pipeline uses the public API only", () => {
  expect(importsOf("pubg")).toEqual(["f1lake"]);
});

test("a few deaths give the figures worked out by hand", async () => {
  const [lake, path] = [cliLake(), join(scratchDir(), FILE)];
  writeFileSync(path, DEATHS);
  await lake.ok("import", path, "--pipeline", exampleFolder("pubg"));
  const rows = async (sql) => (await lake.rows(sql)).map(Object.values);
  expect(await rows("select reason, count(*) from silver.quarantine group by all order by all")).toEqual([
    ["a placement is negative", 2],
    ["map is missing", 1],
    ["time is negative", 1],
  ]);
  expect(await rows("select killer_name from silver.deaths where time_s in (500, 799) order by time_s")).toEqual([
    [null],
    ["None"],
  ]);
  expect(await rows("from gold.scaled_deaths order by time_s")).toEqual([
    ["ERANGEL", 100, 0, 0, 0.5, "early"],
    ["ERANGEL", 499, 0.399, 0, 0, "early"],
    ["ERANGEL", 500, 0.4, null, null, "mid"],
    ["MIRAMAR", 799, 0.699, 1, 1, "mid"],
    ["MIRAMAR", 800, 0.7, 0.25, 0, "late"],
    ["MIRAMAR", 1100, 1, 0.25, 0, "late"],
  ]);
  expect(await rows("from gold.time_statistics")).toEqual([
    ["ALL", 6, 100, 499.25, 649.5, 799.75, 1100, 633, 344.46],
    ["ERANGEL", 3, 100, 299.5, 499, 499.5, 500, 366.33, 230.65],
    ["MIRAMAR", 3, 799, 799.5, 800, 950, 1100, 899.67, 173.49],
  ]);
  expect(await rows("from gold.top_causes")).toEqual([
    ["AKM", 2, 33.333, 1],
    ["Bluezone", 1, 16.667, 2],
    ["M416", 2, 33.333, 1],
    ["Pan", 1, 16.667, 2],
  ]);
  expect((await rows("from gold.kills_by_placement")).join(" ")).toBe("1,2 2,2 5,1");
  expect((await rows("from gold.deaths_by_minute")).join(" ")).toBe(
    "1,early,1 8,early,1 8,mid,1 13,late,1 13,mid,1 18,late,1",
  );
  expect(await rows("from gold.death_heat_map")).toEqual([
    ["ERANGEL", 0, 8000, 2],
    ["MIRAMAR", 792000, 792000, 1],
  ]);
});

test("generated deaths are seeded, and go through import, train and report", async () => {
  const paths = await Promise.all([1, 1, 2].map((seed) => generate("pubg", FILE, 3000, seed)));
  const [text, again, other] = paths.map((path) => readFileSync(path, "utf8"));
  expect([text === again, text === other]).toEqual([true, false]);
  const [header, ...lines] = text.trimEnd().split("\n");
  expect([header, lines.length]).toEqual([HEADER, 3000]);
  expect(lines.filter((line) => !/^[^,]+,([^,]+,\d+\.0,[^,]+,[^,]+|,,,),[A-Z]*,[\w-]{64},-?\d+,/.test(line))).toEqual(
    [],
  );

  const lake = cliLake();
  await lake.ok("import", paths[0], "--pipeline", exampleFolder("pubg"));
  const usable = lines.filter((line) => /,(ERANGEL|MIRAMAR),[^,]+,\d/.test(line));
  expect(new Set(usable).size).toBeLessThan(usable.length);
  expect(await lake.rows("select count(*) as n from silver.deaths")).toEqual([{ n: new Set(usable).size }]);

  const [map, phase] = JSON.parse((await lake.ok("train", "--format", "json")).stdout);
  expect(map).toMatchObject({ label: "map", algorithm: "forest", method: expect.stringMatching(/oversampl/) });
  expect([map.search.length, phase.search.length]).toEqual([4, 4]);
  expect(phase.features.map(({ feature }) => feature)).toEqual(["scaled_victim_placement", "scaled_killer_placement"]);
  expect(phase.metrics[0].accuracy).toBeGreaterThan(phase.metrics[0].majority_share + 0.1);

  expect((await lake.ok("report")).stderr).not.toMatch(/"level":"(warn|error)"/);
  const report = textsIn(join(lake.dir, "report"), /\.(js|html)$/).join();
  for (const words of ["Where players die on Miramar", "Down and Out", "The phase of the game"]) {
    expect(report.includes(words), words).toBe(true);
  }
});
