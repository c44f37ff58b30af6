import { bareName } from "../../common/table-names.js";
import type { LakeReader } from "../../lake/read/reader.js";

const KEYWORDS = "select from where group order having qualify limit join using distinct describe summarize".split(" ");

/** What the last word of `typed`, the query so far, may become: a table where one is due, and else a column. */
export async function complete(
  reader: LakeReader,
  tables: readonly string[],
  typed: string,
  commands: readonly string[],
): Promise<[string[], string]> {
  const word = /[\w.]*$/.exec(typed)?.[0] ?? "";
  const among = (options: readonly string[], start = word): [string[], string] => {
    const matches = [...new Set(options)].filter((option) => option.toLowerCase().startsWith(start.toLowerCase()));
    return [matches.map((option) => start + option.slice(start.length)), start];
  };
  if (typed.startsWith(".") && word === typed) return among(commands);

  const before = typed.slice(0, typed.length - word.length);
  if (/(\b(from|join|describe|summarize)|^\.\w+)\s+$/i.test(before) || /^(gold|silver|bronze|ops)\./i.test(word)) {
    return among(word === "" ? tables : [...tables, ...tables.map(bareName)]);
  }

  const words = new Set(before.toLowerCase().match(/[\w.]+/g));
  const isNamed = (table: string): boolean =>
    words.has(table) ||
    (words.has(bareName(table)) && table === tables.find((each) => bareName(each) === bareName(table)));
  const named = tables.filter(isNamed);
  // SQL names its columns before their table, so until then any of Gold's will do.
  const shapes = await Promise.all(
    (named.length > 0 ? named : tables.filter((table) => table.startsWith("gold."))).map((table) =>
      reader.shapeOf(table),
    ),
  );
  const columns = shapes.flatMap((shape) => Object.keys(shape.columns));
  return among(
    [...columns, ...(word === "" || word.includes(".") ? [] : KEYWORDS)],
    word.slice(word.lastIndexOf(".") + 1),
  );
}
