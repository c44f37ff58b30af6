export type Scalar = string | number | boolean | null;

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** For the places where DuckDB takes no bound parameter: views, COPY targets and reader options. */
export function literal(value: Scalar): string {
  return typeof value === "string" ? `'${value.replaceAll("'", "''")}'` : String(value);
}

export function literalList(values: readonly Scalar[]): string {
  return `[${values.map(literal).join(", ")}]`;
}

export function nameList(names: readonly string[]): string {
  return names.map(quoteName).join(", ");
}

/** `column in (...)`, except that a null among the values matches null, and the result is never null. */
export function isOneOf(column: string, values: Iterable<Scalar>): string {
  return equalsAny(quoteName(column), values);
}

/** As `isOneOf`, for any expression. */
export function equalsAny(name: string, values: Iterable<Scalar>): string {
  const all = [...values];
  const known = all.filter((value) => value !== null);
  const matches = known.length > 0 ? `${name} in (${known.map(literal).join(", ")})` : "false";
  return all.includes(null) ? `(${name} is null or ${matches})` : `(${name} is not null and ${matches})`;
}

/** DuckDB expands patterns in every path it reads, so a folder named `[2025]` has to be escaped. */
export function escapeGlob(path: string): string {
  return path.replace(/[*?[]/g, "[$&]");
}

/** Each argument costs DuckDB as much to bind as a small file does to open, so none is given without need. */
export function readParquet(paths: readonly string[], columnsDiffer = false): string {
  const files = paths.map(escapeGlob);
  const options = [
    ...(columnsDiffer ? ["union_by_name = true"] : []),
    // A folder named `season=1` above the lake must not overwrite a column.
    ...(paths.some((path) => path.includes("=")) ? ["hive_partitioning = false"] : []),
  ];
  return `read_parquet(${[files.length === 1 ? literal(String(files[0])) : literalList(files), ...options].join(", ")})`;
}

/** The SQL with comments blanked and quoted text filled in, at the same length, so that it can be searched for syntax. */
export function withoutTextAndComments(sql: string): string {
  return sql.replace(/'[^']*'|"[^"]*"|\$(\w*)\$[\s\S]*?\$\1\$|--.*|\/\*[\s\S]*?\*\//g, (found) =>
    (/^[-/]/.test(found) ? " " : "'").repeat(found.length),
  );
}

/** The line that the text after `before` starts on. */
export function lineAfter(before: string): number {
  return before.split("\n").length;
}
