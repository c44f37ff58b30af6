import { allOf } from "../../common/promises.js";
import { conditionsUnsupported } from "./errors.js";
import type { ObjectClient } from "./object-client.js";

const PROBE = "_commits/probe";

/** Throws unless the store refuses a PUT whose condition is false. */
export async function probeConditions(objects: ObjectClient, location: string): Promise<void> {
  const isRefused = async (condition: string | null): Promise<boolean> =>
    (await objects.put(PROBE, Buffer.from("probe\n"), condition)) === undefined;
  const [exists, matches] = await allOf([isRefused(null), isRefused(`"${"0".repeat(32)}"`)]);
  // The very first PUT finds no object, and rightly succeeds.
  if (!matches || !(exists || (await isRefused(null)))) throw conditionsUnsupported(location);
}
