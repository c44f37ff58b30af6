import { counted } from "../../common/wording.js";
import type { OwnPages } from "../own-pages.js";
import { writeArchive } from "./archive/index.js";
import { FORECAST_QUERIES } from "./forecasts.js";
import { HEALTH_QUERIES } from "./health.js";
import { historyPage } from "./history.js";
import { PODIUM_QUERIES } from "./podium.js";
import { listRaces, racePages } from "./races.js";
import { listSeasons, seasonPages } from "./seasons.js";

const CREDIT = `Timing from <a href="https://openf1.org">OpenF1</a> (CC BY-NC-SA 4.0). History from the Ergast
database and its successor <a href="https://github.com/jolpica/jolpica-f1">Jolpica</a> (CC BY-NC-SA 4.0). Records and
corrections from <a href="https://github.com/f1db/f1db">F1DB</a> (CC BY 4.0), merged with the others.
Unofficial, and not associated with the Formula 1 companies.`;

export const formula1Pages: OwnPages = {
  views: "formula1",
  title: "f1lake",
  credit: CREDIT,
  queries: { model: { ...FORECAST_QUERIES, ...PODIUM_QUERIES }, health: HEALTH_QUERIES },

  async write(reader, add) {
    const [races, seasons] = [await listRaces(reader), await listSeasons(reader)];
    for await (const [id, page] of racePages(reader, races)) await add(id, page);
    for await (const [id, page] of seasonPages(reader, seasons)) await add(id, page);
    await add("history", await historyPage(reader));
    return {
      index: { races, seasons, shelves: await writeArchive(reader, add) },
      held: `${counted(races.length, "race")} and ${counted(seasons.length, "season")}`,
    };
  },
};
