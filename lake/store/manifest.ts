import { z } from "zod";
import { LakeError } from "../../common/errors.js";
import { readRecord, replaceFile } from "./durable-file.js";
import type { Layout } from "./layout.js";

/** Raise this, with a migration, only when an older program would misread or damage the lake. */
export const FORMAT_VERSION = 1;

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
});

export type Manifest = z.infer<typeof manifestSchema>;

export async function readManifest(layout: Layout): Promise<Manifest | undefined> {
  const version = (await readRecord(layout.manifest, versioned))?.format_version ?? FORMAT_VERSION;
  if (version > FORMAT_VERSION) {
    throw new LakeError(
      `The lake at ${layout.root} has format ${version}, which is newer than this f1lake reads (${FORMAT_VERSION}). ` +
        "Upgrade f1lake. The lake was not touched.",
    );
  }
  return readRecord(layout.manifest, manifestSchema);
}

export async function writeManifest(layout: Layout, manifest: Manifest): Promise<void> {
  await replaceFile(layout.manifest, `${JSON.stringify(manifest, null, 2)}\n`);
}
