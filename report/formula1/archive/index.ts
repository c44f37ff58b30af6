import type { LakeReader } from "../../../lake/read/reader.js";
import type { Page } from "../../page-data.js";
import { CIRCUIT_PAGES } from "./circuits.js";
import { DRIVER_PAGES, TEAM_PAGES } from "./competitors.js";
import { RESULT_PAGES } from "./results.js";
import { searchIndex } from "./search-index.js";
import { type Shelves, type Subject, volumeId } from "./shelf.js";
import { type Pages, readVolumes } from "./volumes.js";

/** Adds the pages of every driver, team, circuit and Grand Prix, and the index that finds them. */
export async function writeArchive(
  reader: LakeReader,
  add: (id: string, page: Page) => Promise<void>,
): Promise<Shelves> {
  const shelve = async (subject: Subject, pages: Pages): Promise<string[]> => {
    const volumes = await readVolumes(reader, pages);
    for (const [number, page] of [...volumes.values()].entries()) await add(volumeId(subject, number), page);
    return [...volumes.keys()];
  };
  await add("search", await searchIndex(reader));
  return {
    driver: await shelve("driver", DRIVER_PAGES),
    team: await shelve("team", TEAM_PAGES),
    circuit: await shelve("circuit", CIRCUIT_PAGES),
    result: await shelve("result", RESULT_PAGES),
  };
}
