import { basename } from "node:path";
import { F1DB } from "../../schemas/f1db/files.js";
import type { DataSet } from "../files/import-files.js";
import { nameKey } from "../files/names.js";

const TABLES = Object.values(F1DB);
const USED_FILES = new Set(TABLES.map(({ file }) => nameKey(file)));

/** Whether a file is named as F1DB names them, be it one that the lake reads or not. */
export function isF1dbFile(path: string): boolean {
  return /^f1db-[a-z0-9-]+\.csv$/.test(basename(path));
}

/** A release is known by the names of its files. It unpacks to about 30 MB. */
export const F1DB_RELEASE: DataSet = {
  name: "f1db",
  tables: TABLES,
  maxUnpackedBytes: 1e9,
  mayOwn: (path) => USED_FILES.has(nameKey(basename(path).split(".")[0] ?? "")),
  isIndivisible: true,
};
