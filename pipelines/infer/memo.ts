import * as z from "zod";
import { duckdb } from "../../lake/duckdb/client.js";
import { replaceFile } from "../../lake/store/durable-file.js";
import { hashOf } from "../../lake/store/hash.js";
import type { Layout } from "../../lake/store/layout.js";
import { parseIfIntact, sealJson } from "../../lake/store/seal.js";

/** Raise this when an answer changes its form. */
const EDITION = 2;
const storedSchema = z.object({ answers: z.record(z.string(), z.unknown()) });

/** DuckDB's answers about users' queries, kept so that a run with nothing to do asks nothing. Losing them costs only time. */
export class Memo {
  private readonly used: Record<string, unknown> = {};
  private hasLearnt = false;

  private constructor(
    private readonly path: string,
    private readonly stored: Readonly<Record<string, unknown>>,
  ) {}

  static async open(layout: Layout): Promise<Memo> {
    const path = layout.state("inferred.json");
    return new Memo(path, (await parseIfIntact(path, storedSchema, layout.store))?.answers ?? {});
  }

  /** `question` holds all that the answer depends on. */
  async recall<T>(question: readonly unknown[], ask: () => Promise<T>): Promise<T> {
    const key = hashOf(JSON.stringify([EDITION, duckdb.version(), question])).slice(0, 32);
    this.used[key] ??= this.stored[key];
    if (this.used[key] === undefined) {
      this.used[key] = await ask();
      this.hasLearnt = true;
    }
    return this.used[key] as T;
  }

  /** Only for the lake's writer. */
  async save(): Promise<void> {
    if (this.hasLearnt) await replaceFile(this.path, sealJson({ answers: this.used })).catch(() => {});
  }
}
