import { describe, expect, test } from "vitest";
import { column } from "../../../schemas/declare/column.js";
import { cell } from "../../../schemas/declare/files/cell.js";
import { defineCleanFileTable, unreadable } from "../../../schemas/declare/files/clean-file-table.js";
import { defineFileTable, field } from "../../../schemas/declare/files/file-table.js";
import { ERGAST } from "../../../schemas/ergast/files.js";
import { buildTables } from "../../support/build-table.js";
import { tablesIn } from "../../support/tables.js";
import { csv, pick } from "../history/support.js";

describe("any clean file table", async () => {
  const source = defineFileTable({
    name: "bronze.stops",
    description: "Stops.",
    file: "stops",
    fields: {
      stopId: field.integer("Id."),
      took: field.duration("Time."),
      crew: field.text("Crew."),
      tyres: field.integer("Tyres changed."),
    },
  });
  const table = defineCleanFileTable({
    name: "silver.stops",
    description: "Stops.",
    grain: "stop",
    key: ["stop_id"],
    source,
    columns: {
      stop_id: { ...column.integer("Id."), field: "stopId" },
      took_ms: { ...column.integer("Time."), field: "took", range: [1000, 62500] },
      crew: column.text("Crew."),
      tyres: { ...column.integer("Tyres changed."), from: `coalesce(${cell.integer("tyres")}, 0)` },
    },
    reject: [unreadable("tyres", "integer")],
  });
  const rows = [
    { stopId: "1.0", took: "1:02.5", crew: "#1" },
    { stopId: "2", took: " n/a " },
    { stopId: "3", took: "slow", crew: "#REF!" },
    { stopId: "4", took: "62.501" },
    { stopId: "5", took: "slow", tyres: "all" },
    { stopId: "99999999999", took: "slow" },
    { malformed_line: "4,5,6" },
    ...Array.from({ length: 21 }, (_, at) => ({ stopId: `${100 + at}`, took: `slow ${at}` })),
  ];
  const built = await buildTables([table], [[source, rows]]);

  test("keeps a row without its unusable cells", () => {
    expect(pick(built["silver.stops"].slice(0, 5), "stop_id", "took_ms", "crew")).toEqual([
      [1, 62500, "#1"],
      [2, null, null],
      [3, null, null],
      [4, null, null],
      [100, null, null],
    ]);
  });

  test("names table, row, column and value, and a fault of many rows once", () => {
    const doubts = built.doubts.filter(({ check_name }) => check_name === "every cell can be read");
    expect(pick(doubts, "doubt").sort()).toEqual([
      'In silver.stops (stop_id 100), took is not a duration ("slow 0"). The value is ignored and the row kept. The same goes for 20 more rows.',
      `In silver.stops (stop_id 3), took is not a duration ("slow") and crew is a spreadsheet's error ("#REF!"). The value is ignored and the row kept.`,
      'In silver.stops (stop_id 4), took is out of range ("62.501"). The value is ignored and the row kept.',
    ]);
  });

  test("quarantines a malformed line, a row without its key, and what the table rejects itself", () => {
    expect(pick(built.rejected, "reject_reason")).toEqual([
      "stopId is not a whole number",
      "the line is malformed",
      "tyres is not a whole number",
    ]);
  });
});

describe("the history", async () => {
  const given = {
    races: csv(`raceId,year,round,name,date,time
      1,2021,5,Harbour Grand Prix,2021-05-23,#VALUE!
      2,20211,6,Castle Grand Prix,2021-06-06
      3,2021,7,Lost Grand Prix,########`),
    drivers: csv(`driverId,forename,surname,dob,number
      1,Ana,Arce,1994-13-45
      2,#NAME?,Bell,\\N,-4
      3,Cy,Cole
      3,Cy,Cole
      4,Di,Dale
      4,Di,Dahl`),
    results: csv(`resultId,raceId,driverId,grid,position,positionText,positionOrder,points,laps,fastestLapSpeed,statusId
      1,1,1,4,2,2,2,18,78,#DIV/0!,1
      2,1,2,400,3,#REF!,#REF!,15,78
      3,1,3,3,1,1,1,-25,78
      4,1,4,5,4,0,4,0,0
      5,2,4,5,5,R,last,0,3
      6,3,1,1,1,1,1,25,50
      7,3,2,2,2,2,2,18,50`),
    lap_times: csv(`raceId,driverId,lap,position,time,milliseconds
      1,1,1,0,1:20.500,#NUM!
      1,1,2,1,\\N,#NUM!`),
    pit_stops: csv(`raceId,driverId,stop,lap,duration,milliseconds
      1,1,1,30,4:00.000,-1
      1,1,2,40,#REF!,#REF!`),
  };
  const isGiven = ({ name }) => name.replace("silver.", "") in given;
  const built = await buildTables(
    tablesIn("silver/history")
      .filter(({ screen }) => screen)
      .filter(isGiven),
    [
      ...Object.entries(given).map(([file, rows]) => [ERGAST[file], rows]),
      ...tablesIn("silver/history")
        .filter(({ screen }) => screen)
        .filter((table) => !isGiven(table))
        .map((table) => [table, []]),
    ],
  );

  test("a result outlives its bad cells, which are unknown unless the row tells them again", () => {
    expect(
      pick(built["silver.results"].slice(0, 4), "position", "position_order", "grid_position", "points", "is_start"),
    ).toEqual([
      [2, 2, 4, 18, true],
      [3, 3, null, 15, true],
      [1, 1, 3, null, true],
      [null, 4, 5, 0, null],
    ]);
    expect(built.doubts).toContainEqual(
      expect.objectContaining({
        race_id: 1,
        driver_id: 1,
        doubt:
          "2021 Harbour Grand Prix, Ana Arce: in silver.results (result_id 1), fastestLapSpeed is not a number " +
          '("#DIV/0!"). The value is ignored and the row kept.',
      }),
    );
  });

  test("so do the races, drivers, laps and stops", () => {
    expect(pick(built["silver.races"], "season", "race_time_utc")).toEqual([
      [2021, null],
      [2021, null],
    ]);
    expect(pick(built["silver.drivers"].slice(0, 2), "full_name", "birth_date", "permanent_number")).toEqual([
      ["Ana Arce", null, null],
      ["Bell", null, null],
    ]);
    expect(pick(built["silver.lap_times"], "running_position", "lap_duration_ms")).toEqual([[null, 80500]]);
    expect(pick(built["silver.pit_stops"], "lane_duration_ms", "is_suspension")).toEqual([
      [240000, true],
      [null, false],
    ]);
  });

  test("only what places a row costs it, and what referred to it is named once", () => {
    expect(pick(built.rejected, "reject_reason").sort()).toEqual([
      "date is not a date",
      "milliseconds is not a whole number",
      "positionOrder is not a whole number",
    ]);
    const others = built.doubts.filter(({ check_name }) => /is found|agree/.test(check_name));
    expect(pick(others, "doubt")).toEqual([
      "The history has 2 different drivers with the id 4; the fullest is kept.",
      "The history's races file has no usable race with the id 3, which 2 of its results refer to; they are kept without the race's details.",
    ]);
  });
});
