import { readFileSync } from "node:fs";
import { join } from "node:path";
import { lastRace, seasonLake } from "./sessions.js";

/** A whole race's lap chart in team colours, which makes the command look those up too. */
export async function chart(bench) {
  const lake = await seasonLake(bench);
  const laps = `from race_laps where session_key = ${lastRace(await bench.world()).session_key}`;
  const sql = `select lap_number, running_position, driver_code ${laps}`;
  const draw = (name) => (folder) => bench.f1lake(lake, ["chart", sql, "--output", join(folder, name)]);
  const [svg, png] = await bench.compare("A chart of a race's positions", { SVG: draw("a.svg"), PNG: draw("a.png") });

  const drawn = readFileSync(join(svg.folder, "a.svg"), "utf8");
  const drivers = await bench.rows(lake, `select distinct driver_code ${laps} and running_position is not null`);
  if (drivers.length === 0 || !drivers.every(({ driver_code }) => drawn.includes(`>${driver_code}<`))) {
    throw new Error("The chart does not name every driver.");
  }
  if (readFileSync(join(png.folder, "a.png")).readUInt32BE(16) !== 1600)
    throw new Error("The PNG has the wrong width.");
  bench.target("A chart, as PNG", { atMost: 1.5, measured: png.seconds, unit: "s" });
}
