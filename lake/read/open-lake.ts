import {
  DOUBLE,
  type DuckDBPreparedStatement,
  DuckDBTimestampTZValue,
  type DuckDBType,
  type DuckDBValue,
} from "@duckdb/node-api";
import pLimit from "p-limit";
import { UsageError } from "../../common/errors.js";
import { toLocation } from "../../common/location.js";
import type { Row } from "../../common/values.js";
import { counted } from "../../common/wording.js";
import { toPlainValue } from "../duckdb/plain-value.js";
import { explainQueryError } from "./query-errors.js";
import { LakeReader } from "./reader.js";
import { tablesOf } from "./releases.js";

export type Parameter = string | number | bigint | boolean | Date | null;

/** One release of a lake. Later runs do not change what it shows. */
export interface Lake {
  readonly release: number;
  readonly tables: readonly string[];
  /** Runs read-only SQL, with `$1`, `$2` or `?` bound to `parameters`. Dates and times come back as ISO text. */
  query<T = Row>(sql: string, parameters?: readonly Parameter[]): Promise<T[]>;
  /** Lets the queries already asked for finish, and refuses later ones. */
  close(): Promise<void>;
}

export interface OpenLakeOptions {
  /** A release's number, or a time at which it was current. The latest release by default. */
  readonly asOf?: number | string | Date;
  /** DuckDB's working memory, such as `2GB`. */
  readonly memory?: string;
}

export async function openLake(dir: string, { asOf, memory }: OpenLakeOptions = {}): Promise<Lake> {
  const reader = await LakeReader.open(toLocation(dir), {
    asOf: asOf instanceof Date ? (asOf.toJSON() ?? String(asOf)) : asOf?.toString(),
    memory,
  });
  // Queries share a connection, and with it temporary tables, so they take turns. Each one uses every core.
  const serially = pLimit(1);
  let closed: Promise<void> | undefined;
  return {
    release: reader.release.release,
    tables: tablesOf(reader.release).sort(),
    async query<T>(sql: string, parameters: readonly Parameter[] = []): Promise<T[]> {
      if (closed) throw new UsageError("The lake is closed. Open it again with openLake.");
      const values = parameters.map(toDuckDB);
      return (await serially(async () => rowsOf(await reader.prepare(sql), values))) as T[];
    },
    close(): Promise<void> {
      closed ??= serially(() => reader.close());
      return closed;
    },
  };
}

async function rowsOf(statement: DuckDBPreparedStatement, values: DuckDBValue[]): Promise<Row[]> {
  try {
    if (statement.parameterCount !== values.length) {
      throw new UsageError(
        `The query takes ${counted(statement.parameterCount, "parameter")} but was given ${values.length}. Pass a list with one value for each.`,
      );
    }
    // Left to itself, the client takes any whole number for a BIGINT, however large.
    const isDouble = (value: DuckDBValue): boolean => typeof value === "number" && !Number.isSafeInteger(value);
    statement.bind(values, values.map((value) => (isDouble(value) ? DOUBLE : undefined)) as DuckDBType[]);
    return (await statement.runAndReadAll()).convertRowObjects(toPlainValue) as Row[];
  } catch (error) {
    throw explainQueryError(error);
  } finally {
    statement.destroySync();
  }
}

function toDuckDB(value: Parameter, index: number): DuckDBValue {
  if (value instanceof Date && !Number.isNaN(value.getTime())) {
    return new DuckDBTimestampTZValue(BigInt(value.getTime()) * 1000n);
  }
  if (value === null || ["string", "number", "bigint", "boolean"].includes(typeof value)) return value as DuckDBValue;
  throw new UsageError(`Parameter ${index + 1} is not text, a number, a boolean, a valid Date or null. Correct it.`);
}
