import fc from "fast-check";
import { expect, test } from "vitest";
import { guessLayout } from "../../../bronze/files/own/guess-layout.js";

test.each([
  ["decimal commas between semicolons", "a;b\n1,5;2,5\n3,5;4,5", ["a", "b"]],
  ["a lone column", "name\nSmith, Jo\nLee\nKim", ["name"]],
  ["a lone column of decimal commas", "price\n28,5\n30,25", ["price"]],
  ["a lone column under a title", "Prices\n\nprice\n28\n30", ["price"]],
  ["Excel's hint", "sep=;\na;b\nx;y", ["a", "b"]],
  ["a title", "Prices, 2025\n\ncode,team,price\nVER,Red,1", ["code", "team", "price"]],
  ["a padded title", "Prices,\n,\ncode,price\nVER,1\nNOR,2", ["code", "price"]],
  ["a title as wide as the table", "Exported,2025-01-01\n\ncode,price\nVER,1", ["code", "price"]],
  ["a comment", "# prices, by hand\ncode,team\nVER,Red", ["code", "team"]],
  ["a column named #", "#,code\n1,VER\n2,NOR", ["#", "code"]],
  ["pandas' index", ",price\n0,5\n1,6", ["", "price"]],
  ["a header over sparse rows", "a,b,c,d\n1,,,\n2,,,", ["a", "b", "c", "d"]],
  ["years as headers", "driver,2024,2025\nVER,437,421", ["driver", "2024", "2025"]],
  ["rounds as headers", "driver,1,2,3\nVER,25,18,0", ["driver", "1", "2", "3"]],
  ["dates as headers", "driver,2025-01-01\nVER,25", ["driver", "2025-01-01"]],
  ["a first row of words", "code,price\nVER,unknown\nNOR,1\nPIA,2", ["code", "price"]],
  ["blank lines throughout", "code,price\n\nVER,unknown\n\nNOR,1\n\n", ["code", "price"]],
  ["rows that end with the separator", "a,b\nx,1,\ny,2,", ["a", "b"]],
  ["no header", "VER,28.5,2025-01-01\nNOR,30,2025-01-02", ["", "", ""]],
])("%s", (_what, text, headers) => {
  expect(guessLayout(text, true).headers).toEqual(headers);
});

test("the header is found under any titles, with any separator", () => {
  const title = fc.constantFrom("Season report", "", "Made by hand, in May", "Version; final");
  const shape = [fc.constantFrom(",", ";", "\t", "|"), fc.integer({ min: 3, max: 8 }), fc.integer({ min: 4, max: 9 })];
  fc.assert(
    fc.property(fc.array(title, { maxLength: 3 }), ...shape, (titles, separator, width, rows) => {
      const line = (cell) => Array.from({ length: width }, (_, at) => cell(at));
      const headers = line((at) => `field ${at}`);
      const body = Array.from({ length: rows }, (_, row) => line((at) => (at % 2 ? `${row}.5` : "word")));
      const text = [...titles, ...[headers, ...body].map((cells) => cells.join(separator))].join("\n");
      expect(guessLayout(text, true)).toMatchObject({ separator, headers, linesAbove: titles.length });
    }),
    { seed: 18 },
  );
});
