import { existsSync } from "node:fs";
import { localPath } from "../files/file-source.js";
import { importFiles } from "../files/import-files.js";
import type { Source } from "../source.js";
import { F1DB_RELEASE } from "./archive.js";

/** F1DB, the curated record of every race since 1950. */
export const f1dbSource: Source = {
  name: F1DB_RELEASE.name,
  tables: F1DB_RELEASE.tables,
  async import(intake, target, options = {}) {
    if (!existsSync(target) || options.table !== undefined) return false;
    return (await importFiles(intake, F1DB_RELEASE, { path: localPath(target) }, options)) !== "nothing to read";
  },
};
