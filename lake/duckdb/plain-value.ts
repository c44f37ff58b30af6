import type { DuckDBDecimalValue as Decimal, DuckDBValue, DuckDBValueConverter } from "@duckdb/node-api";
import { UsageError } from "../../common/errors.js";
import type { Value } from "../../common/values.js";
import { duckdb } from "./client.js";

const { DuckDBDateValue, DuckDBDecimalValue, DuckDBTypeId, JsonDuckDBValueConverter } = duckdb;

/** A JavaScript date reaches 100 million days either side of 1970. */
const FURTHEST_SECOND = 8_640_000_000_000n;
const NANOS_IN_SECOND = 1_000_000_000n;

/** DuckDB's values as JSON's. A number with more digits than JavaScript's holds becomes text rather than lose them. */
export const toPlainValue: DuckDBValueConverter<Value> = (value, type, converter) => {
  if (value === null) return null;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof DuckDBDecimalValue) return plainDecimal(value);
  if (type.typeId === DuckDBTypeId.INTERVAL) return String(value);
  if (value instanceof DuckDBDateValue && !value.isFinite) return infinity(value.days);
  if (type.typeId === DuckDBTypeId.STRUCT && type.entryNames.includes("__proto__")) {
    // DuckDB's client has dropped the field by now.
    throw new UsageError("A struct's field named __proto__ cannot be read. Rename it, or cast the struct to JSON.");
  }
  if (typeof value === "object" && "isFinite" in value) {
    const nanos = nanosOf(value);
    if (nanos !== undefined) return value.isFinite ? (isoInstant(nanos) ?? String(value)) : infinity(nanos);
  }
  return JsonDuckDBValueConverter(value, type, converter) as Value;
};

function plainDecimal(decimal: Decimal): number | string {
  const text = String(decimal);
  const digits = (written: string): string => written.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "");
  return digits(String(Number(text))) === digits(text) ? Number(text) : text;
}

function infinity(sign: number | bigint): string {
  return sign < 0 ? "-infinity" : "infinity";
}

/** A timestamp of any precision, counted from 1970. */
function nanosOf(value: DuckDBValue & object): bigint | undefined {
  if ("micros" in value) return value.micros * 1000n;
  if ("nanos" in value) return value.nanos;
  if ("millis" in value) return value.millis * 1_000_000n;
  return "seconds" in value ? value.seconds * NANOS_IN_SECOND : undefined;
}

/** With milliseconds, and any finer digits that it has. */
function isoInstant(nanos: bigint): string | undefined {
  const fraction = ((nanos % NANOS_IN_SECOND) + NANOS_IN_SECOND) % NANOS_IN_SECOND;
  const seconds = (nanos - fraction) / NANOS_IN_SECOND;
  if (seconds > FURTHEST_SECOND || seconds < -FURTHEST_SECOND) return undefined;
  const digits = String(fraction)
    .padStart(9, "0")
    .replace(/(000){1,2}$/, "");
  return new Date(Number(seconds) * 1000).toISOString().replace("000Z", `${digits}Z`);
}
