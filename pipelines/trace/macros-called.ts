import { withoutTextAndComments } from "../../common/sql-text.js";

const MACRO = /\bcreate\s+(?:or\s+replace\s+)?(?:temp(?:orary)?\s+)?(?:macro|function)\s+(\w+)/i;

/**
 * The definitions, each with its comment, of the macros that `queries` call or that those call in turn. They are made
 * temporary, as a read-only query needs.
 */
export function macrosCalled(files: readonly string[], queries: readonly string[]): string[] {
  const called: string[] = [];
  // A macro can only call those before it.
  for (const statement of files.flatMap(splitStatements).toReversed()) {
    const found = MACRO.exec(withoutTextAndComments(statement));
    if (!found) continue;
    const call = new RegExp(`\\b${found[1]}\\s*\\(`, "i");
    if (![...queries, ...called].some((sql) => call.test(withoutTextAndComments(sql)))) continue;
    const [lead, rest] = [statement.slice(0, found.index), statement.slice(found.index + found[0].length)];
    called.unshift(`${lead}create or replace temp macro ${found[1]}${rest}`);
  }
  return called;
}

function splitStatements(sql: string): string[] {
  return [...withoutTextAndComments(sql).matchAll(/[^;]+/g)].map(({ 0: { length }, index }) =>
    sql.slice(index, index + length),
  );
}
