import { expect, test } from "vitest";
import { F1DB } from "../../../schemas/f1db/files.js";
import { f1dbResults } from "../../../silver/f1db/results.js";
import { buildTables } from "../../support/build-table.js";
import { FORMULA1_TABLES, tablesIn } from "../../support/tables.js";
import { csv, pick } from "../history/support.js";

const FILES = {
  races: csv(`year,round,date,circuitId
    2005,1,2005-03-06,melbourne
    2005,2,2005-03-20,new-town
    2005,3,2005-04-03,sakhir
    2006,1,2006-03-12,sakhir`),
  drivers: csv(`id,name,lastName,dateOfBirth
    ann-ash,Ann Ash,Ash,1980-01-01
    ann-ash-jr,Ann Ash Jr.,Ash Jr.,2000-01-01
    bo-birch,Bo Birch,Birch,1981-02-02
    cy-cedar,Cy Cedar,Cedar,1982-03-03
    di-elm,Di Elm,Elm,1983-04-04
    ed-fir,Ed Fir,Fir,1984-05-05
    gus-gum,Gus Gum,Gum,1997-09-30
    kimi-antonelli,Kimi Antonelli,Antonelli,2006-08-25`),
  results:
    csv(`year,round,positionDisplayOrder,positionText,driverNumber,driverId,constructorId,engineManufacturerId,gridPositionText
    2005,1,1,1,1,ann-ash,oak,ford,1
    2005,1,2,2,2,bo-birch,oak,ford,PL
    2005,1,3,3,3,cy-cedar,yew,ford,2
    2005,1,4,DNF,4,di-elm,yew,ford,3
    2005,3,1,1,1,ann-ash,oak,ford,1
    2005,3,2,2,4,ed-fir,yew,ford,2
    2006,1,1,1,1,ann-ash-jr,oak,honda,1
    2006,1,2,DNS,2,gus-gum,racing-bulls,honda,`),
};

// It lacks F1DB's second race, has Birch under a nickname, Cedar with another birth date, and Elm in the wrong team.
const HISTORY = {
  "silver.races": csv(`race_id,season,round,race_date,circuit_id
    71,2005,1,2005-03-06,1
    70,2005,2,2005-04-02,2`),
  "silver.circuits": csv("circuit_id,circuit_ref\n1,albert_park\n2,desert"),
  "silver.constructors": csv("constructor_id,constructor_ref\n1,team_oak\n2,yew"),
  "silver.drivers": csv(`driver_id,driver_ref,forename,surname,full_name,birth_date
    1,ash,Ann,Ash,Ann Ash,1980-01-01
    2,bobo,Prince,Bobo,Prince Bobo,1981-02-02
    3,cedar,Cy,Cédar,Cy Cédar,1982-03-30
    4,elm,Di,Elm,Di Elm,1983-04-04
    5,fir,Zed,Other,Zed Other,1960-01-01`),
  "silver.results": csv(`result_id,race_id,driver_id,constructor_id,driver_number,is_start
    1,71,1,1,1,true
    2,71,2,1,2,true
    3,71,3,2,3,true
    4,71,4,1,4,true
    5,70,1,1,1,true
    6,70,5,2,4,true`),
};

function build(history) {
  const needed = ["results", "sprint_results", "qualifying", "fastest_laps", "races", "drivers", "entries"];
  const tables = tablesIn("silver/f1db").filter(({ name }) => needed.includes(name.replace("silver.f1db_", "")));
  return buildTables(tables, [
    ...Object.entries(F1DB).map(([name, file]) => [file, FILES[name] ?? []]),
    ...Object.keys(HISTORY).map((name) => [FORMULA1_TABLES.find((table) => table.name === name), history[name] ?? []]),
  ]);
}

test("drivers, teams, circuits and races are matched to the history by their facts", async () => {
  const built = await build(HISTORY);
  expect(pick(built["silver.f1db_races"], "race_id", "circuit_ref")).toEqual([
    [71, "albert_park"],
    [null, "new_town"],
    [70, "desert"],
    [null, "desert"],
  ]);
  expect(
    pick(
      built["silver.f1db_entries"],
      "driver_ref",
      "constructor_ref",
      "grid_position",
      "is_pit_lane_start",
      "is_start",
    ),
  ).toEqual([
    ["ash", "team_oak", 1, false, true],
    ["bobo", "team_oak", null, true, true],
    ["cedar", "yew", 2, false, true],
    ["elm", "yew", 3, false, true],
    ["ash", "team_oak", 1, false, true],
    // One shared car proves nothing, and the history's `fir` is somebody else.
    ["ed_fir", "yew", 2, false, true],
    ["ann_ash_jr", "team_oak", 1, false, true],
    ["gum", "rb", null, false, false],
  ]);
  expect(built.doubts).toMatchObject([
    { driver_ref: "ed_fir", race_id: 70, severity: "marked", doubt: expect.stringMatching(/^Ed Fir .* Zed Other/) },
  ]);
});

test("without the history, refs are made by its conventions, and namesakes stay apart", async () => {
  const built = await build({});
  expect(pick(built["silver.f1db_drivers"], "driver_ref")).toEqual([
    "ann_ash",
    "ash",
    "birch",
    "cedar",
    "elm",
    "fir",
    "gum",
    "antonelli",
  ]);
  expect(pick(built["silver.f1db_races"], "circuit_ref")).toEqual(["albert_park", "new_town", "bahrain", "bahrain"]);
  expect(built.doubts).toEqual([]);
});

test("a grid slot that is neither a number nor the pit lane is a doubt", async () => {
  const built = await buildTables([f1dbResults], [[F1DB.results, [{ ...FILES.results[0], gridPositionText: "P1" }]]]);
  expect(built.doubts).toMatchObject([{ grid_position: null, doubt: expect.stringContaining('known code ("P1")') }]);
});
