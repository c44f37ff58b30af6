import { plainName, uniqueNames } from "../../bronze/files/names.js";
import { quoteName } from "../../common/sql-text.js";
import { type ColumnType, isColumnType, type ScalarType } from "../../schemas/declare/column.js";
import { COLUMN_NAME } from "../../schemas/declare/table.js";

/** Any other type, such as TIME, INTERVAL or ENUM, is stored as the text that casts back to it. */
const WIDER: readonly (readonly [RegExp, ScalarType])[] = [
  [/^U?(TINY|SMALL)INT$|^"?NULL"?$/, "INTEGER"],
  [/^(UINTEGER|HUGEINT|DECIMAL\((\d|1[0-8]),0\))$/, "BIGINT"],
  [/^(FLOAT|DECIMAL\(\d+,\d+\))$/, "DOUBLE"],
  [/^TIMESTAMP(_S|_MS|_NS)?$/, "TIMESTAMPTZ"],
];
const LIST = /\[\d*]$/;
const NESTED = /^(STRUCT|MAP|UNION)\(|]\[\d*]$/;

export interface Storable {
  /** A query whose columns can be cast to their types. */
  readonly sql: string;
  readonly columns: readonly { readonly name: string; readonly type: ColumnType; readonly resultType: string }[];
}

/** Gives the columns of a query names and types that Delta Lake has. */
export function storable(sql: string, described: readonly (readonly [name: string, type: string])[]): Storable {
  const names = uniqueNames(described.map(([name]) => (COLUMN_NAME.test(name) ? name : plainName(name))));
  const columns = described.map(([, type], at) => ({ name: String(names[at]), ...converted(`c${at}`, type) }));
  const isAsGiven = columns.every(({ name, value }, at) => name === described[at]?.[0] && value === `c${at}`);
  const values = columns.map(({ name, value }) => `result.${value} as ${quoteName(name)}`);
  const places = columns.map((_, at) => `c${at}`);
  return {
    columns,
    sql: isAsGiven ? sql : `select ${values.join(", ")} from (\n${sql}\n) as result(${places.join(", ")})`,
  };
}

function converted(value: string, from: string): { value: string; type: ColumnType; resultType: string } {
  if (NESTED.test(from)) return { value: `${value}.to_json()`, type: "VARCHAR", resultType: "JSON" };
  const [element, list] = [from.replace(LIST, ""), LIST.test(from) ? ("[]" as const) : ("" as const)];
  const scalar = isColumnType(element) ? (element as ScalarType) : WIDER.find(([types]) => types.test(element))?.[1];
  const type: ColumnType = `${scalar ?? "VARCHAR"}${list}`;
  // By way of its digits, a FLOAT's 0.1 does not become 0.10000000149.
  if (element === "FLOAT") return { value: `${value}::varchar${list}::${type}`, type, resultType: type };
  return { value, type, resultType: from };
}
