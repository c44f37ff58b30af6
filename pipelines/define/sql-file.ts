import { basename } from "node:path";
import { didYouMean, similarNames } from "../../common/similar.js";
import { lineAfter, withoutTextAndComments } from "../../common/sql-text.js";
import { type Check, check } from "../../schemas/declare/check.js";
import type { Table, TableName } from "../../schemas/declare/table.js";
import { SqlError } from "./sql-error.js";

const LABELS = ["description", "key", "check"];
const LABELLED = /^\s*--+\s*([a-z]+)\s*:(.*)$/i;

interface Remark {
  readonly label: string;
  readonly value: string;
  readonly line: number;
}

/** The table that a SQL file declares: its query, and the labelled comments above it. */
export function defineSqlFile(name: TableName, path: string, content: string): Table {
  const text = content.replace(/\r\n?/g, "\n");
  const code = withoutTextAndComments(text);
  const start = code.search(/[^\s;]/);
  if (start < 0)
    throw new SqlError("it holds no query. Write a select, or start the file's name with _ to leave it out.");
  const end = code.indexOf(";", start);
  const more = end < 0 ? -1 : code.slice(end).search(/[^\s;]/);
  // An escaped quote can hide where text ends. The parser counts the statements of such a file.
  if (more >= 0 && !text.includes("\\'")) {
    throw new SqlError(
      "a file holds one query, and a second statement starts here. Make the steps CTEs, or files of their own.",
      lineAfter(text.slice(0, end + more)),
    );
  }

  const remarks = remarksIn(text.slice(0, start));
  const labelled = (label: string): Remark[] => remarks.filter((remark) => remark.label === label);
  const [key, secondKey] = labelled("key");
  if (secondKey) throw new SqlError("a table has one key. List its columns on one line, with commas.", secondKey.line);
  const columns = key?.value.split(",").map((column) => column.replace(/^[\s"([]+|[\s")\];]+$/g, "")) ?? [];
  const checks = labelled("check");
  return {
    kind: "user",
    name,
    description:
      labelled("description")
        .map(({ value }) => value)
        .join(" ") || `Your query in ${basename(path)}.`,
    grain: columns.join(" and ") || "row of the query",
    key: columns,
    inputs: [],
    columns: {},
    sql: text.slice(0, more < 0 && end >= 0 ? end : undefined).trimEnd(),
    checks: checks.map(({ value }) => checkOf(value)),
    own: {
      infersInputs: true,
      infersColumns: true,
      file: { path, keyLine: key?.line, checkLines: checks.map(({ line }) => line) },
    },
  };
}

function remarksIn(comments: string): Remark[] {
  return comments.split("\n").flatMap((text, index) => {
    const [, word = "", rest = ""] = LABELLED.exec(text) ?? [];
    const [label, value, line] = [word.toLowerCase(), rest.trim(), index + 1];
    if (!LABELS.includes(label)) {
      // Any other comment is the author's own, but a misspelt check must not pass for one.
      const meant = similarNames(label, LABELS).filter((each) => Math.abs(each.length - label.length) <= 1);
      if (meant.length > 0)
        throw new SqlError(`"-- ${word}:" means nothing. ${didYouMean(meant.map((each) => `"-- ${each}:"`))}`, line);
      return [];
    }
    if (value === "" && label !== "description")
      throw new SqlError(`"-- ${label}:" is empty. Fill it in on that line.`, line);
    return { label, value, line };
  });
}

/** A condition that every row meets, or a query for the rows that are wrong. */
function checkOf(text: string): Check {
  const sql = text.replace(/;$/, "");
  return /^(select|from|with)\b/i.test(sql) ? { name: sql, sql } : check.holds(sql, `${sql}\n`);
}
