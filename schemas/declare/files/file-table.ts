import { UsageError } from "../../../common/errors.js";
import { defineBronzeTable, LINEAGE_COLUMNS } from "../bronze-table.js";
import { type Columns, column } from "../column.js";
import type { TableShape } from "../table.js";

/** What a column's cells mean. Bronze holds them all as text; the kind tells the reader what to settle. */
export type CellKind = "text" | "integer" | "number" | "boolean" | "date" | "time" | "timestamp" | "duration";

export interface FileField {
  readonly kind: CellKind;
  readonly description: string;
  /** A file without this column is still read, and the column is null. */
  readonly optional?: boolean;
  /** For dates: the first of the hundred years in which a two-digit year falls. Without it they are refused. */
  readonly earliestYear?: number;
}

type FieldOptions = Pick<FileField, "optional" | "earliestYear">;

function fieldOf(kind: CellKind): (description: string, options?: FieldOptions) => FileField {
  return (description, options) => ({ kind, description, ...options });
}

export const field = {
  text: fieldOf("text"),
  integer: fieldOf("integer"),
  number: fieldOf("number"),
  boolean: fieldOf("boolean"),
  date: fieldOf("date"),
  time: fieldOf("time"),
  timestamp: fieldOf("timestamp"),
  duration: fieldOf("duration"),
};

export interface FileTableDeclaration {
  readonly name: `bronze.${string}`;
  readonly description: string;
  /**
   * The file's name without extension, or a SQLite table's name. With a `*`, as in `deaths_*`, the table collects
   * many files and each replaces only its own earlier version. Without one, any file read replaces the table.
   */
  readonly file: string;
  /** Other names that copies of the file go by. */
  readonly otherNames?: readonly string[];
  /** The fields in order, for a copy without a header: one list for each number of columns that it may have. */
  readonly withoutHeader?: readonly (readonly string[])[];
  /** Columns under the source's own names. Others are kept as they arrive. */
  readonly fields: Readonly<Record<string, FileField>>;
  /** The data set is usable without this file. */
  readonly optional?: boolean;
  /** Words such as `NA` always mean "no value", even in a file whose numbers and dates never use them. */
  readonly nullWordsInText?: boolean;
  readonly caveats?: readonly string[];
}

export interface FileTable
  extends TableShape,
    Pick<FileTableDeclaration, "file" | "otherNames" | "withoutHeader" | "fields" | "optional"> {
  readonly nullWordsInText?: boolean;
  /** Only the columns in use are declared, so the others are no news. */
  readonly hasUndeclaredFields?: boolean;
}

/** The reader adds these to every row. */
export const READER_COLUMNS: Columns = {
  file_notation: column.text(
    "A JSON object of what was settled for the whole file, such as day-first dates. Null for a plain file.",
  ),
  malformed_line: column.text("The text of a line that could not be split into the file's columns. Usually null."),
};

/** Declares a Bronze table filled from CSV, Excel, Parquet, JSON or SQLite files. */
export function defineFileTable(declaration: FileTableDeclaration): FileTable {
  const { name, file, fields } = declaration;
  if (typeof file !== "string" || file === "") {
    throw new UsageError(`Table ${name}: file must be the file's name without extension. Correct its declaration.`);
  }
  const columns = Object.entries(fields ?? {}).map(([fieldName, { kind, description }]) => {
    if (!Object.hasOwn(field, kind))
      throw new UsageError(`Table ${name}: declare ${fieldName} with field.text() or the like.`);
    if (Object.hasOwn({ ...READER_COLUMNS, ...LINEAGE_COLUMNS }, fieldName.toLowerCase())) {
      throw new UsageError(`Table ${name}: the lake fills ${fieldName} itself. Declare it as ${fieldName}_2.`);
    }
    return [fieldName, column.text(description)];
  });
  if (columns.length === 0) throw new UsageError(`Table ${name}: it declares no fields. Correct its declaration.`);
  const stranger = declaration.withoutHeader?.flat().find((each) => !Object.hasOwn(fields, each));
  if (stranger)
    throw new UsageError(`Table ${name}: withoutHeader names ${stranger}, which is not a field. Declare it.`);
  return {
    ...declaration,
    ...defineBronzeTable({ ...declaration, columns: { ...Object.fromEntries(columns), ...READER_COLUMNS } }),
  };
}
