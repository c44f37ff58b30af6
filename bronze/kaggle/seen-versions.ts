import { createHash } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import * as z from "zod";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import type { Intake } from "../source.js";
import { handleOf, type KaggleDataSet } from "./data-set.js";

const STATE = z.record(z.string(), z.object({ version: z.number(), declaration: z.string() }));

/**
 * The last version of each data set that a source has read. The ledger cannot tell: a new version with the same
 * content leaves no load. A source whose tables or fields have changed has seen nothing yet.
 */
export class SeenVersions {
  private readonly path: string;
  private readonly declaration: string;

  constructor(intake: Intake, source: string, tables: readonly FileTable[]) {
    this.path = intake.statePath(`kaggle-${source}.json`);
    this.declaration = declarationDigest(tables);
  }

  async has(dataSet: KaggleDataSet, version: number): Promise<boolean> {
    const seen = (await this.read())[handleOf(dataSet)];
    return seen?.version === version && seen.declaration === this.declaration;
  }

  async add(dataSet: KaggleDataSet, version: number): Promise<void> {
    const state = { ...(await this.read()), [handleOf(dataSet)]: { version, declaration: this.declaration } };
    await mkdir(dirname(this.path), { recursive: true });
    await writeFile(`${this.path}.new`, JSON.stringify(state));
    await rename(`${this.path}.new`, this.path);
  }

  /** Losing this file costs one download, so a missing or damaged one counts as empty. */
  private async read(): Promise<z.infer<typeof STATE>> {
    try {
      return STATE.parse(JSON.parse(await readFile(this.path, "utf8")));
    } catch {
      return {};
    }
  }
}

/** Changes when the files or fields that a source reads do. */
export function declarationDigest(tables: readonly FileTable[]): string {
  const shape = tables.map(({ name, file, fields }) => [
    name,
    file,
    Object.entries(fields).map(([n, f]) => [n, f.kind]),
  ]);
  return createHash("sha256").update(JSON.stringify(shape)).digest("hex").slice(0, 16);
}
