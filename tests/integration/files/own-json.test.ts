import { expect, test } from "vitest";
import { fileOf, imported } from "./own-support.js";

const read = (json, table) => imported(fileOf(JSON.stringify(json), "saved.json"), { read: { table } });
const race = (round) => ({
  round,
  time: "14:00",
  Results: [1, 2].map((place) => ({ place, time: `+${place}s`, Teams: [{ id: "a" }] })),
});
const reply = (...Races) => ({ MRData: { total: "2", RaceTable: { season: "2001", Races } } });
const resultsOf = (round) =>
  [1, 2].map((place) => ({ place, time: `+${place}s`, teams: '[{"id":"a"}]', round, races_time: "14:00" }));

test("the rows are found at any depth, with the members of the items around them", async () => {
  const { rows, notes } = await read(reply(race(1)));
  expect(rows).toEqual(resultsOf(1));
  expect(notes.join()).toContain("The rows are the items of MRData.RaceTable.Races.Results.");
});

test("several items are the rows, in one reply or in pages, until --table names the list in them", async () => {
  for (const json of [reply(race(1), race(2)), [reply(race(1)), reply(race(2))]]) {
    const races = await read(json);
    expect(races.rows.map(({ round }) => round)).toEqual([1, 2]);
    expect(races.notes.join()).toContain("import it with --table Results");
    expect((await read(json, "results")).rows).toEqual([...resultsOf(1), ...resultsOf(2)]);
  }
});

test.each([
  [{ a: 1, b: "x" }, [{ a: 1, b: "x" }]],
  [[{ a: 1, tags: ["x"] }], [{ a: 1, tags: '["x"]' }]],
  [{ schema: { fields: [{ name: "a" }] }, errors: [], data: [{ a: 1 }, { a: 2 }] }, [{ a: 1 }, { a: 2 }]],
  [{ data: [{ a: 1, cars: [{ no: 1 }] }] }, [{ a: 1, cars: '[{"no":1}]' }]],
  [{ data: [{ a: 1 }, 7, { a: 2 }] }, [{ a: 1 }, { a: 2 }]],
  [JSON.parse('{"__proto__": {"constructor": [{"a": 1}, {"a": 2}]}}'), [{ a: 1 }, { a: 2 }]],
])("%j is read", async (json, rows) => {
  expect((await read(json)).rows).toEqual(rows);
});

test.each([
  [reply(), "no list in it holds objects"],
  [{ code: { 0: "VER", 1: "NOR" }, price: { 0: 1, 1: 2 } }, 'orient="records"'],
  [{ code: ["VER", "NOR"], price: [1, 2] }, 'orient="records"'],
  [{ columns: ["code", "price"], data: [["VER", 1]] }, 'orient="records"'],
  [{ season: { drivers: [{ a: 1 }], teams: [{ b: 2 }] } }, '--table: "season.drivers", "season.teams".'],
  [reply(race(1)), "no list of objects named Laps", "Laps"],
])("%j is refused with the cause", async (json, cause, table) => {
  expect(await read(json, table)).toMatchObject({ release: undefined, errors: [expect.stringContaining(cause)] });
});
