import { UsageError } from "../../common/errors.js";

export const SCALAR_TYPES = ["BOOLEAN", "INTEGER", "BIGINT", "DOUBLE", "VARCHAR", "DATE", "TIMESTAMPTZ"] as const;
export type ScalarType = (typeof SCALAR_TYPES)[number];

/** The DuckDB types that Delta Lake holds without loss. */
export type ColumnType = ScalarType | `${ScalarType}[]`;

export function isColumnType(type: string): type is ColumnType {
  return SCALAR_TYPES.some((known) => type === known || type === `${known}[]`);
}

/** What a model may do with a column: carry it along, learn from it, or predict it. */
export type ColumnRole = "id" | "feature" | "label";

export interface Column {
  readonly type: ColumnType;
  readonly description: string;
  /** A null here fails a blocking check. Key columns are always required. */
  readonly required?: boolean;
  readonly role?: ColumnRole;
}

export type Columns = Readonly<Record<string, Column>>;
export type ColumnOptions = Pick<Column, "required" | "role">;

function columnOf(type: ColumnType): (description: string, options?: ColumnOptions) => Column {
  return (description, options) => ({ type, description, ...options });
}

export const column = {
  boolean: columnOf("BOOLEAN"),
  integer: columnOf("INTEGER"),
  bigint: columnOf("BIGINT"),
  double: columnOf("DOUBLE"),
  text: columnOf("VARCHAR"),
  date: columnOf("DATE"),
  timestamp: columnOf("TIMESTAMPTZ"),
  integerList: columnOf("INTEGER[]"),
  doubleList: columnOf("DOUBLE[]"),
  textList: columnOf("VARCHAR[]"),
};

/** Reuses the type and description of columns described elsewhere, in the order named. */
export function columnsOf(source: Columns, ...names: string[]): Columns {
  return Object.fromEntries(
    names.map((name) => {
      const found = Object.hasOwn(source, name) ? source[name] : undefined;
      if (!found) throw new UsageError(`No column "${name}" to reuse. Choose from: ${Object.keys(source).join(", ")}.`);
      return [name, { type: found.type, description: found.description }];
    }),
  );
}

/** Gives every column the same role, or makes them all required. */
export function marked(options: ColumnOptions, columns: Columns): Columns {
  return Object.fromEntries(Object.entries(columns).map(([name, each]) => [name, { ...each, ...options }]));
}
