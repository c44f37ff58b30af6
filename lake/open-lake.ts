import { resolve } from "node:path";
import type { Scalar } from "../schemas/sql-text.js";
import { type Row, toPlainValue } from "./plain-value.js";
import { explainQueryError, LakeReader } from "./reader.js";
import { tablesOf } from "./releases.js";

/** One release of a lake. Later runs do not change what it shows. */
export interface Lake {
  readonly release: number;
  readonly tables: readonly string[];
  /** Runs read-only SQL, with `$1`, `$2` or `?` bound to `parameters`. Dates and times come back as ISO text. */
  query<T = Row>(sql: string, parameters?: readonly Scalar[]): Promise<T[]>;
  close(): void;
}

export async function openLake(dir: string, options: { readonly asOf?: number | string | Date } = {}): Promise<Lake> {
  const { asOf } = options;
  const reader = await LakeReader.open(resolve(dir), {
    asOf: asOf instanceof Date ? asOf.toISOString() : asOf?.toString(),
  });
  return {
    release: reader.release.release,
    tables: tablesOf(reader.release).sort(),
    async query<T>(sql: string, parameters: readonly Scalar[] = []): Promise<T[]> {
      const statement = await reader.prepare(sql);
      try {
        statement.bind([...parameters]);
        return (await statement.runAndReadAll()).convertRowObjects(toPlainValue) as T[];
      } catch (error) {
        throw explainQueryError(error);
      } finally {
        statement.destroySync();
      }
    },
    close: () => reader.close(),
  };
}
