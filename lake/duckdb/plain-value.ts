import type { DuckDBValueConverter } from "@duckdb/node-api";
import type { Value } from "../../common/values.js";
import { duckdb } from "./client.js";

const { DuckDBDecimalValue, DuckDBTypeId, JSDuckDBValueConverter, JsonDuckDBValueConverter } = duckdb;

const INSTANTS: ReadonlySet<number> = new Set([
  DuckDBTypeId.TIMESTAMP,
  DuckDBTypeId.TIMESTAMP_TZ,
  DuckDBTypeId.TIMESTAMP_S,
  DuckDBTypeId.TIMESTAMP_MS,
  DuckDBTypeId.TIMESTAMP_NS,
]);

/** DuckDB's values as JSON's. An integer too large for a JavaScript number becomes text rather than lose digits. */
export const toPlainValue: DuckDBValueConverter<Value> = (value, type, converter) => {
  if (value === null) return null;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof DuckDBDecimalValue) return value.toDouble();
  if (type.typeId === DuckDBTypeId.INTERVAL) return String(value);
  if (INSTANTS.has(type.typeId) && typeof value === "object") {
    if ("isFinite" in value && !value.isFinite) return String(value);
    const instant = (JSDuckDBValueConverter(value, type, JSDuckDBValueConverter) as Date).toISOString();
    // A Date holds milliseconds; keep any finer digits.
    const finer = "micros" in value ? Number(((value.micros % 1000n) + 1000n) % 1000n) : 0;
    return finer === 0 ? instant : instant.replace("Z", `${String(finer).padStart(3, "0")}Z`);
  }
  return JsonDuckDBValueConverter(value, type, converter) as Value;
};
