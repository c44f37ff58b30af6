import { existsSync } from "node:fs";
import { localPath } from "../files/file-source.js";
import { importFiles } from "../files/import-files.js";
import type { Source } from "../source.js";
import { F1DB_RELEASE } from "./archive.js";
import { followReleases, importLatest } from "./follow.js";

/** F1DB, the curated record of every race since 1950. */
export const f1dbSource: Source = {
  name: F1DB_RELEASE.name,
  tables: F1DB_RELEASE.tables,
  poll: followReleases,
  async import(intake, target, options = {}) {
    if (target === F1DB_RELEASE.name && !existsSync(target)) return importLatest(intake).then(() => true);
    if (!existsSync(target) || options.table !== undefined) return false;
    return (await importFiles(intake, F1DB_RELEASE, { path: localPath(target) }, options)) !== "nothing to read";
  },
  async health(snapshot) {
    const [last] = await snapshot.db.rows<{ race: string }>(
      `select season || ' ' || race_name as race
      from (${await snapshot.select("silver.f1db_races")}) semi join (${await snapshot.select("silver.f1db_results")}) using (season, round)
      order by season desc, round desc limit 1`,
    );
    return { newest: last?.race, gaps: [] };
  },
};
