import * as z from "zod";
import { LakeError } from "../../common/errors.js";
import { withAddresses } from "./addresses.js";
import { DamageError } from "./damage.js";
import { parseJson } from "./durable-file.js";
import type { Layout } from "./layout.js";
import { hasSeal, isSealValid, readIfIntact, sealJson } from "./seal.js";

/** Raise this, with a migration, only when an older program would misread or damage the lake. */
export const FORMAT_VERSION = 2;

const versioned = z.looseObject({ format_version: z.int().positive() });
const manifestSchema = versioned.extend({
  /** The name of the pipeline that the lake was built with. */
  pipeline: z.string(),
  /** The user's module, both as given and relative to the lake, so that either can move. */
  pipeline_paths: z.array(z.string()).optional(),
  /** Columns of Silver and Gold that queries compare without case or accents. */
  name_columns: z.array(z.string()).optional(),
  /** The lake holds the fictional sample, and must never take real data. */
  sample: z.boolean().optional(),
  /** The format that the lake began in, if that is an earlier one. */
  migrated_from: z.int().optional(),
  /** While `f1lake copy` fills the lake: the id of the ledger that it comes from. */
  copying: z.string().optional(),
});

export type Manifest = z.infer<typeof manifestSchema>;

/** From the spare copy, if `lake.json` is damaged or gone. */
export async function readManifest(layout: Layout): Promise<Manifest | undefined> {
  const bytes = await layout.store.read(layout.manifest);
  const manifest = parse(layout, bytes) ?? parse(layout, await readIfIntact(layout.spareManifest, layout.store));
  if (bytes && !manifest) throw new DamageError(layout.manifest);
  return manifest;
}

function parse(layout: Layout, bytes: Buffer | undefined): Manifest | undefined {
  const version = bytes && parseJson(String(bytes), versioned)?.format_version;
  if (!bytes || !version) return undefined;
  const isIntact = hasSeal(bytes) ? isSealValid(bytes) : version === 1;
  if (version <= FORMAT_VERSION) return isIntact ? parseJson(String(bytes), manifestSchema) : undefined;
  throw new LakeError(
    `The lake at ${layout.location} has format ${version}, which is newer than this f1lake reads (${FORMAT_VERSION}). ` +
      "Upgrade f1lake. The lake was not touched." +
      (hasSeal(bytes) && !isIntact
        ? ` If no newer f1lake wrote to it, copy ${withAddresses(layout.spareManifest)} over lake.json.`
        : ""),
  );
}

/** Writes whichever of `lake.json` and its spare copy differs. */
export async function writeManifest(layout: Layout, manifest: Manifest): Promise<void> {
  const bytes = sealJson(manifestSchema.parse(manifest), 2);
  for (const path of [layout.manifest, layout.spareManifest]) {
    if (!(await readIfIntact(path, layout.store))?.equals(bytes)) await layout.store.write(path, bytes);
  }
}
