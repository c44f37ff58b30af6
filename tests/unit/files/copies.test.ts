import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ergastSource } from "../../../bronze/ergast/source.js";
import { pick } from "../history/support.js";
import {
  bronzeOf,
  TRACKS_CSV as CSV,
  fileOf,
  folderOf,
  readTracks,
  recordingIntake,
  TRACKS,
  zipOf,
} from "./support.js";

const [HEADER, ...LINES] = CSV.trim().split("\n");
const part = (...lines) => [HEADER, ...lines].join("\n");

async function importHistory(path, options = {}) {
  const intake = recordingIntake();
  await ergastSource.import(intake, path, options);
  const read = { said: intake.messages.join("\n") };
  for (const parcel of intake.parcels) read[parcel.loads[0].slice] = await bronzeOf(parcel);
  return read;
}

describe("a file without a header", () => {
  test("is read in the order that its name and width point to, from its first row", async () => {
    const result = '7,18,1,2,22,3,1,"1",1,10,58,"1:34:50.616",5690616,39';
    const read = await importHistory(
      folderOf({
        "driver.csv": '\uFEFF1,"arce",\\N,"ARC","Ana","Arce","1985-01-07","Irish",""\n',
        "races.csv": "Calendar\n\n18;2008;1;1;Name;2008-03-16;04:30:00;\n",
        "results.csv": `${result},2,"1:27.452","218.300",11\n`,
        "sprint_results.csv": `${result},"1:27.452",11\n`,
        "status.csv": "0,1\n1,Finished\n",
      }),
    );
    expect(read.drivers).toMatchObject([{ driverId: "1", surname: "Arce" }]);
    expect(read.races).toMatchObject([
      { malformed_line: "Calendar" },
      { raceId: "18", name: "Name", time: "04:30:00", fp1_date: null },
    ]);
    expect(read.results).toMatchObject([{ rank: "2", fastestLapSpeed: "218.300", statusId: "11" }]);
    expect(read.sprint_results).toMatchObject([{ rank: null, fastestLapTime: "1:27.452", statusId: "11" }]);
    expect(read.status).toMatchObject([{ statusId: "1", status: "Finished" }]);
    expect(read.said).toContain("status.csv has no header, and is read as statusId, status.");
  });

  test("is never guessed from another width, a foreign header or a name that says nothing", async () => {
    for (const content of ["1,Finished,x\n", "id,text\n1,Finished\n"]) {
      await expect(importHistory(fileOf("status.csv", content))).rejects.toThrow(/needs the columns statusId, status/);
    }
    const unnamed = fileOf("export.csv", "1,Finished\n");
    expect((await importHistory(unnamed)).status).toBeUndefined();
    expect((await importHistory(unnamed, { table: "status" })).status).toHaveLength(1);
  });
});

describe("a table in numbered parts", () => {
  test("is one load, in a folder or a zip, with or without headers", async () => {
    const files = {
      "raw/lap_times/lap_times_split_1.csv": '841,20,1,1,"1:38.109",98109\n',
      "raw/lap_times/lap_times_split_2.csv": '841,20,2,1,"1:33.006",93006\n',
      "raw/status/part-00000-4f2a-c000.csv": "1,Finished\n",
      "raw/status/part-00001-4f2a-c000.csv": "2,Engine\n",
      "raw/status/_SUCCESS": "",
      "raw/seasons1.json": '[{"year": 2008, "url": "a"}]',
      "raw/seasons2.csv": "url,year\nb,2009\n",
    };
    for (const path of [folderOf(files), fileOf("copy.zip", await zipOf(files))]) {
      const read = await importHistory(path);
      expect(pick(read.lap_times, "milliseconds")).toEqual(["98109", "93006"]);
      expect(read.lap_times[1].source_url).toMatch(/split_2.csv$/);
      expect(pick(read.status, "status")).toEqual(["Finished", "Engine"]);
      expect(pick(read.seasons, "year", "url").flat()).toEqual(["2008", "a", "2009", "b"]);
      expect(read.said).not.toMatch(/Skipped|skip number/);
    }
    expect((await importHistory(join(folderOf(files), "raw/status"))).status).toHaveLength(2);
  });

  test("gives the same rows however they are dealt out, with dates settled by any part", async () => {
    const dayFirst = LINES.map((line) => line.replace(/(\d{4})-(\d\d)-(\d\d)/, "$3/$2/$1"));
    for (const owners of fc.sample(fc.array(fc.nat(2), { minLength: 3, maxLength: 3 }), { seed: 3, numRuns: 3 })) {
      const parts = [0, 1, 2].map((at) => [
        `tracks-${at + 9}.csv`,
        part(...dayFirst.filter((_, row) => owners[row] === at)),
      ]);
      const { rows } = await readTracks(folderOf(Object.fromEntries(parts)));
      expect(rows.sort((a, b) => a[0] - b[0])).toEqual(TRACKS);
    }
  });

  test("is never silently short of a part, nor made of copies", async () => {
    const gap = await readTracks(folderOf({ "tracks_1.csv": part(LINES[0]), "tracks_3.csv": part(LINES[1]) }));
    expect(gap.intake.messages.join()).toContain("The parts of tracks skip number 2.");
    await expect(readTracks(folderOf({ "tracks_1.csv": CSV, "tracks_2.csv": "" }))).rejects.toThrow(
      /tracks_2.csv: the file is empty/,
    );
    for (const [one, other] of [
      ["tracks (1).csv", "tracks (2).csv"],
      ["tracks_1.csv", "tracks_1.txt"],
      ["a/tracks_1.csv", "b/tracks_2.csv"],
    ]) {
      await expect(readTracks(folderOf({ [one]: CSV, [other]: CSV }))).rejects.toThrow(/would each fill/);
    }
  });
});

test("fields nested in JSON are found, but not an optional one among another thing's", async () => {
  const driver = { driverId: 1, name: { forename: "Ana", surname: "Arce" }, team: { id: 4, url: "the team's" } };
  const { drivers } = await importHistory(
    fileOf("drivers.json", `${JSON.stringify(driver)}\n{"driverId": 2, "name": null}`),
  );
  expect(pick(drivers, "forename", "surname", "url")).toEqual([
    ["Ana", "Arce", null],
    [null, null, null],
  ]);
  const { rows } = await readTracks(
    fileOf("tracks.json", '{"track": {"id": 1, "name": "Ring", "x": 0}, "length": {"m": 5}}'),
  );
  expect(rows).toEqual([[1, "Ring", 5, null]]);
});

test("every skipped file is named, with the reason", async () => {
  const { said } = await importHistory(
    folderOf({
      "status.csv": "statusId,status\n1,Finished\n",
      "status_2.csv": "statusId,status\n2,Engine\n",
      "notes.xlsx": await zipOf({ "xl/workbook.xml": "<" }),
      "dump.sql": "",
      "a/b/c/d/races.csv": "",
    }),
  );
  expect(said).toContain("Skipped status_2.csv: for no table, or for one that another file fills.");
  expect(said).toMatch(/notes.xlsx: the workbook is damaged.*It was skipped/);
  expect(said).toContain("Skipped a/b/c/d/, dump.sql: not a kind of file");
});
