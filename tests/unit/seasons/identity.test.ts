import { beforeAll, expect, test } from "vitest";
import { pick } from "../history/support.js";
import { FIELD, World } from "./world.js";

const world = new World();
beforeAll(() => world.build("silver.session_entries"));
const entries = (season, where = {}) => world.rows("silver.session_entries", { season, ...where });
const raceRefs = (season) => pick(world.rows("silver.session_map", { season, session_name: "Race" }), "race_ref");
const NAMELESS = [null, null, null];
const WEEKEND = { names: ["Practice 1", "Qualifying", "Race"] };

world.weekend(2001, 1, { names: ["Day 1"] }).run("Day 1");
world.weekend(2001, 2, { is_cancelled: true });
world.weekend(2001, 3, { circuit: "Monte Carlo" }).run("Race", {
  order: [1, 11, 24, 21, 20, 16, 39, 29],
  cars: {
    24: ["ZHOU Guanyu", "ZHO", "Alfa Romeo"],
    21: ["Nyck DE VRIES", "DEV", "Racing Bulls"],
    20: ["Kevin MAGNUSSEN", "MAG", "Haas F1 Team"],
    16: ["Charles LECLERC", "LEC", "Kick Sauber"],
    39: ["Arthur LECLERC", "LEL", "Aston Martin"],
    29: ["Patricio O'WARD", "OWA", "New Venture Racing"],
  },
});
test("without the history, refs and spellings are Ergast's, and relatives stay apart", () => {
  expect(pick(entries(2001, { session_name: "Race" }), "driver_ref", "driver_name", "constructor_ref")).toEqual([
    ["max_verstappen", "Max Verstappen", "red_bull"],
    ["perez", "Sergio Pérez", "red_bull"],
    ["leclerc", "Charles Leclerc", "sauber"],
    ["kevin_magnussen", "Kevin Magnussen", "haas"],
    ["de_vries", "Nyck de Vries", "rb"],
    ["zhou", "Guanyu Zhou", "alfa"],
    ["patricio_oward", "Patricio O'Ward", "new_venture"],
    ["arthur_leclerc", "Arthur Leclerc", "aston_martin"],
  ]);
});
test("a test has drivers but no race, and neither it nor a cancelled weekend is a round", () => {
  expect(pick(entries(2001, { driver_number: 1 }), "driver_ref", "race_ref", "circuit_ref")).toEqual([
    ["max_verstappen", null, null],
    ["max_verstappen", "2001-01", "monaco"],
  ]);
});

for (const [round, car, name] of [
  [1, 12, "Anna Maria NOVAK"],
  [2, 12, "Mia NOVAK"],
  [3, 50, "Maria NOVAK"],
]) {
  world.weekend(2002, round).run("Race", { order: [car], cars: { [car]: [name, "NOV", "McLaren"] } });
}
test("a newcomer keeps one ref and spelling through respellings and a change of number", () => {
  expect(pick(entries(2002), "driver_ref", "driver_name", "full_name")).toEqual([
    ["anna_maria_novak", "Anna Maria Novak", "Anna Maria NOVAK"],
    ["anna_maria_novak", "Anna Maria Novak", "Mia NOVAK"],
    ["anna_maria_novak", "Anna Maria Novak", "Maria NOVAK"],
  ]);
});

for (const [index, names] of [
  ["Dino FIRST", "FIR", "Ferrari"],
  ["Tony SECOND", "SEC", "Ferrari"],
  NAMELESS,
].entries()) {
  world.weekend(2003, index + 1, WEEKEND).run("Practice 1", { order: [38], cars: { 38: names } });
}
test("reserves who share a number are two people, and a nameless car of that number is neither", () => {
  expect(pick(entries(2003), "driver_ref", "driver_name")).toEqual([
    ["dino_first", "Dino First"],
    ["tony_second", "Tony Second"],
    ["car_38_2003", null],
  ]);
});

world.weekend(2004, 1).run("Race", { cars: { 4: NAMELESS } });
world.weekend(2004, 2).run("Race");
world
  .weekend(2004, 3)
  .run("Qualifying", { cars: { 4: ["Lando NORRIS", "NOR", "Ferrari"] } })
  .run("Race", { cars: { 4: NAMELESS } });
world.weekend(2004, 4).run("Race", { cars: { 4: undefined } });
world.weekend(2004, 5).run("Race");
test("a missing name or team comes from the weekend, then from the season's weekend before", () => {
  const races = entries(2004, { driver_number: 4, session_name: "Race" });
  expect(new Set(pick(races, "full_name"))).toEqual(new Set(["Lando NORRIS"]));
  expect(pick(races, "constructor_ref")).toEqual(["mclaren", "mclaren", "ferrari", "ferrari", "mclaren"]);
});

const GUEST = ["Junior GUEST", "GUE", null];
world
  .weekend(2005, 1, WEEKEND)
  .run("Practice 1", { cars: { 99: GUEST } })
  .run("Qualifying")
  .run("Race", { cars: { 1: GUEST, 98: ["No SHOW", "SHO", "McLaren"] } });
world.weekend(2005, 2).run("Race");
world.weekend(2005, 3).run("Race", { cars: { 1: ["Other SERIES", "SER", null] } });
test("an entry that contradicts the weekend or the season, or that never ran, is no driver", () => {
  const regulars = ["max_verstappen", "norris", "perez", "piastri"];
  expect([...new Set(pick(entries(2005), "driver_ref"))]).toEqual(regulars);
  expect([...new Set(pick(world.rows("silver.driver_map", { season: 2005 }), "driver_ref"))]).toEqual(regulars);
  expect(pick(entries(2005, { driver_number: 1 }), "full_name", "name_acronym", "team_name")).toEqual(
    Array(5).fill(FIELD[1]),
  );
  expect(world.doubts(2005)).toEqual([
    expect.stringContaining("Round 1 Grand Prix, Race: OpenF1's entry list gives car 1 to Junior GUEST instead of Max"),
    expect.stringContaining("Other SERIES"),
  ]);
});

world.add("silver.circuits", { circuit_id: 7, circuit_ref: "circuit_1" });
world.weekend(2006, 1).listed({ round: 3, race_date: "2006-01-01", circuit_id: 7 });
world.weekend(2006, 2);
world.weekend(2006, 3).listed({ round: 4 });
world.weekend(2006, 4);
test("the history's rounds win, a moved race is found by its circuit, and no two races share a ref", () => {
  expect(raceRefs(2006)).toEqual(["2006-03", "2006-06", "2006-04", "2006-05"]);
  expect(world.doubts(2006)).toEqual([expect.stringContaining("2006 Round 2 Grand Prix: the other sources' calendar")]);
});

world.add(
  "silver.drivers",
  { driver_id: 1, driver_ref: "ray_old", forename: "Ray", surname: "Old", birth_date: "1915-10-26" },
  { driver_id: 2, driver_ref: "rookie", forename: "Joseph", surname: "Rookie", full_name: "Joseph Rookie" },
);
const NAMESAKES = { order: [7, 8], cars: { 7: ["Ray OLD", "OLD", "McLaren"], 8: ["Pepe ROOKIE", "ROO", "McLaren"] } };
world
  .weekend(2007, 1)
  .listed()
  .run("Race", { ...NAMESAKES, order: [8] })
  .recorded("Race", { order: [8], results: { 8: { driver_id: 2 } } });
world.weekend(2007, 2).run("Race", NAMESAKES);
test("a nickname found once by its number is followed on, and a dead namesake's ref is not taken", () => {
  expect(pick(entries(2007), "driver_ref", "driver_name", "driver_code")).toEqual([
    ["rookie", "Joseph Rookie", "ROO"],
    ["ray_old_2", "Ray Old", "OLD"],
    ["rookie", "Joseph Rookie", "ROO"],
  ]);
});

test("a season's entrants need no other season, but do need all of their own", async () => {
  const [part, whole] = await world.rebuildPart("silver.entrants", entries(2004)[0]);
  expect(part).toEqual(whole);
});
