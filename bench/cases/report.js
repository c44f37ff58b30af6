import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { threeSeasonLake } from "./growth.js";
import { lastRace } from "./sessions.js";

const ASSETS = "f1lake-assets";
const MB = 1e6;
/** A race's page loads the two laps that it compares. */
const LAPS_SHOWN = 2;

const sum = (files) => files.reduce((total, { bytes }) => total + bytes, 0);

async function reportedLake(bench) {
  const [server, lake] = [await bench.world(), bench.folder(await threeSeasonLake(bench))];
  await bench.f1lake(lake, ["backfill", "--session", lastRace(server).session_key], { server });
  await bench.f1lake(lake, ["import", server.f1dbRelease(bench.folder())]);
  if (!bench.quick) await bench.f1lake(lake, ["train"]);
  return lake;
}

/** An upper bound: what every page loads, with the largest page's data and the largest laps. */
function heaviestPage(files) {
  const isShared = ({ name }) => /^(index\.html|report\.)/.test(name);
  const isLap = ({ name }) => name.startsWith("lap-");
  const data = files.filter((file) => !isShared(file) && file.name.endsWith(".js")).sort((a, b) => b.bytes - a.bytes);
  return sum([
    ...files.filter(isShared),
    data.find((file) => !isLap(file)),
    ...data.filter(isLap).slice(0, LAPS_SHOWN),
  ]);
}

export async function report(bench) {
  const lake = await reportedLake(bench);
  const work = "The report of three seasons and the history";
  const [ours] = await bench.compare(work, { f1lake: (site) => bench.f1lake(lake, ["report", "--output", site]) });
  const sized = (folder, name) => ({ name, bytes: statSync(join(ours.folder, folder, name)).size });
  const files = [sized("", "index.html"), ...readdirSync(join(ours.folder, ASSETS)).map((name) => sized(ASSETS, name))];

  const [{ races }] = await bench.rows(lake, "select count(distinct session_key) as races from gold.race_laps");
  const pages = (prefix) => files.filter(({ name }) => name.startsWith(prefix)).length;
  if (pages("race-") < races || pages("result-") === 0) throw new Error("The report lacks pages.");
  bench.target(work, { atMost: 8, measured: ours.seconds, unit: "s" });
  bench.target(`${work}: its files`, { atMost: 40, measured: sum(files) / MB, unit: "MB" });
  bench.target(`${work}: what its heaviest page loads`, { atMost: 1, measured: heaviestPage(files) / MB, unit: "MB" });
}
