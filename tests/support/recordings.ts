import { existsSync } from "node:fs";
import { resolve } from "node:path";

/** Real recordings are not ours to redistribute, so they live outside the repository. */
export const RECORDINGS = resolve(process.env.F1LAKE_RECORDINGS ?? "../shared/data");
export const hasRecordings = existsSync(RECORDINGS);
