import { ERGAST } from "../../schemas/ergast/files.js";
import { isF1dbFile } from "../f1db/archive.js";
import { fileSource } from "../files/file-source.js";
import { ERGAST_IDS } from "./shared-ids.js";

/** The history since 1950, in the layout of the Ergast database. */
export const ergastSource = fileSource(
  {
    name: "ergast",
    tables: Object.values(ERGAST),
    kaggle: "jtrotman/formula-1-race-data",
    kaggleVariable: "F1LAKE_KAGGLE_DATASET",
    maxUnpackedBytes: 1e9,
  },
  { mayOwn: (path) => !isF1dbFile(path), ids: ERGAST_IDS },
);
