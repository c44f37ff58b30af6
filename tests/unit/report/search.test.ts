import fc from "fast-check";
import { expect, test } from "vitest";
import { rank, wordsOf } from "../../../report/browser/formula1/search/rank.js";

const entry = (title, related, seasons, fame) => ({
  title,
  names: wordsOf(title),
  related: wordsOf(related),
  seasons,
  fame,
});
const ALL = [
  entry("Ana Dravonic", "Valdorian", [1960, 1964], 0.4),
  entry("Jørn Dravonic", "Ostrelian", [1990, 2001], 1.9),
  entry("Zoë O'Drav", "Valdorian", [1991, 1991], 0.1),
  entry("Cap Lumé", "Valdoria", [1950, 2020], 1.5),
  entry("1991 Valdorian Grand Prix", "Cap Lumé Valdoria", [1991, 1991], 0.2),
];
const found = (query) => rank(ALL, query).map(({ title }) => title);

test.each([
  ["dravonic", ["Jørn Dravonic", "Ana Dravonic"]],
  ["dravonic 1962", ["Ana Dravonic"]],
  ["  DRAV, jorn ", ["Jørn Dravonic"]],
  ["zoe odrav", ["Zoë O'Drav"]],
  ["lume", ["Cap Lumé", "1991 Valdorian Grand Prix"]],
  ["1991 valdoria cap", ["1991 Valdorian Grand Prix", "Cap Lumé"]],
  ["dravonic lume", []],
  ["", []],
  [".*", []],
])("%j finds %j", (query, titles) => {
  expect(found(query)).toEqual(titles);
});

test("one slip is forgiven in a long word, and only when nothing else fits", () => {
  for (const slip of ["dravnic", "dravonnic", "dravonik", "dravoinc"]) expect(found(slip)).toEqual(found("dravonic"));
  expect(found("drafonik")).toEqual([]);
  expect(found("lune")).toEqual([]);
  expect(found("valdorian")).not.toContain("Cap Lumé");
});

test("a name is found by the starts of its words, in any order and case", () => {
  const word = fc.stringMatching(/^[a-zéüøłñ]{1,8}$/u);
  fc.assert(
    fc.property(fc.array(word, { minLength: 1, maxLength: 4 }), fc.integer({ min: 1, max: 8 }), (words, length) => {
      const wanted = entry(words.join(" "), "", [0, 0], 0);
      const typed = words.toReversed().map((each) => each.slice(0, length).toUpperCase());
      expect(rank([...ALL, wanted], typed.join(" "))).toContain(wanted);
    }),
    { seed: 28 },
  );
});
