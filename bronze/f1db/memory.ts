import * as z from "zod";
import { readJsonIfValid, replaceFile } from "../../lake/store/durable-file.js";
import { declarationDigest } from "../kaggle/seen-versions.js";
import type { Intake } from "../source.js";
import { F1DB_RELEASE } from "./archive.js";

const MEMORY = z.object({
  /** The last release that was read, and the loads that were then current. One that changes no row leaves no load. */
  read: z.object({ version: z.string(), loads: z.string() }).optional(),
  /** An archive that could not be read, so that it is not downloaded again at every run. */
  refused: z.object({ sha256: z.string(), error: z.string(), at: z.number() }).optional(),
  /** `run` has warned that F1DB is turned off. */
  isOff: z.boolean().optional(),
});

export type Memory = z.infer<typeof MEMORY>;

const pathOf = (intake: Intake): string => intake.statePath("f1db.json");

/** Losing this file costs one download. So does a change to the files or fields that the lake reads. */
export async function recall(intake: Intake): Promise<Memory> {
  const schema = MEMORY.extend({ declaration: z.literal(declarationDigest(F1DB_RELEASE.tables)) });
  return (await readJsonIfValid(pathOf(intake), schema)) ?? {};
}

export function remember(intake: Intake, memory: Memory): Promise<void> {
  return replaceFile(
    pathOf(intake),
    JSON.stringify({ ...memory, declaration: declarationDigest(F1DB_RELEASE.tables) }),
  );
}
