import fc from "fast-check";
import { expect, test } from "vitest";
import { ergastSource } from "../../../bronze/ergast/source.js";
import { pick } from "../history/support.js";
import { bronzeOf, fileOf, folderOf, readTracks, recordingIntake, TRACKS, TRACKS_CSV, zipOf } from "./support.js";
import { styled, workbookOf } from "./workbooks.js";

const error = (text) => ({ xml: `t="e"><f>1/0</f><v>${text}</v>` });
const clock = (milliseconds) => styled("clock", (milliseconds / 86_400_000).toPrecision(17));

const tracks = (daysLess = 0) => [
  ["Tracks of the world"],
  [null],
  [null, "Track ID", "Name", "Length (m)", "Opened"],
  ...TRACKS.map(([id, name, length], at) => [
    null,
    id,
    name,
    length && styled("decimals", length),
    styled("date", [26706, 30962, 38256][at] - daysLess),
  ]),
];

test("a workbook reads like the CSV file: alone, among sheets, in a zip, and with dates from 1904", async () => {
  const book = await workbookOf({ Sheet1: tracks(), Sheet2: [] });
  for (const path of [
    fileOf("tracks.xlsx", book),
    fileOf("a.zip", await zipOf({ "data/tracks.xlsx": book })),
    folderOf({ "all.xlsx": await workbookOf({ Notes: [["Read me"]], Tracks: tracks(1462) }, 'date1904="1"') }),
  ]) {
    expect(await readTracks(path)).toMatchObject({ rows: TRACKS, rejected: [] });
  }
});

test("each sheet fills its table, times keep every millisecond, and errors stay errors", async () => {
  const times = fc.sample(
    fc.integer({ min: 60_001, max: 119_999 }).filter((ms) => ms % 1000),
    { seed: 1, numRuns: 200 },
  );
  const book = await workbookOf({
    "Lap times": times.map((ms, lap) => [1, 1, lap, 1, clock(ms), ms]),
    pit_stops: [
      ["raceId", "driverId", "stop", "lap", "time", "duration", "milliseconds"],
      [1, 1, 1, 1, clock(6 * 3_600_000), styled("decimals", "26.897999999999999"), error("#DIV/0!")],
      [1, 1, 2, 2, null, clock(25 * 3_600_000 + 1), 1],
    ],
  });
  const intake = recordingIntake();
  await ergastSource.import(intake, fileOf("f1.xlsx", book));
  const [laps, stops] = await Promise.all(intake.parcels.map(bronzeOf));
  expect(pick(laps, "time")).toEqual(times.map((ms) => `0:01:${((ms - 60_000) / 1000).toFixed(3).padStart(6, "0")}`));
  expect(pick(stops, "time", "duration", "milliseconds")).toEqual([
    ["06:00:00", "26.898", "#DIV/0!"],
    [null, "25:00:00.001", "1"],
  ]);
});

test("a date and time keeps its minute, and a workbook gives way to a CSV file beside it", async () => {
  const minutes = Array.from({ length: 60 }, (_, minute) => minute);
  const rows = minutes.map((minute) => [minute, "x", 1, styled("date", 45000 + (14 * 60 + minute) / 1440)]);
  const book = await workbookOf({ Sheet1: [["trackId", "name", "lengthM", "opened"], ...rows] });
  const { intake } = await readTracks(fileOf("tracks.xlsx", book));
  expect(pick(await bronzeOf(intake.parcels[0]), "opened")).toEqual(
    minutes.map((minute) => `2023-03-15 14:${String(minute).padStart(2, "0")}:00`),
  );
  expect((await readTracks(folderOf({ "tracks.xlsx": book, "tracks.csv": TRACKS_CSV }))).rows).toEqual(TRACKS);
});

test("a workbook past a limit, damaged, empty or of an older kind is refused with the remedy", async () => {
  const huge = await workbookOf({ tracks: tracks() });
  huge.writeUInt32LE(201e6, huge.lastIndexOf("PK\x01\x02") + 24);
  const refusals = [
    [huge, /more than the limit of 200.0 MB. Save each sheet as CSV/],
    [await workbookOf({ tracks: [[{ address: "XFD1048576", xml: "><v>1</v>" }]] }), /limit of 20,000,000 cells/],
    [await workbookOf({ tracks: [[{ xml: "><v>one</v><" }]] }), /tracks.xlsx: the workbook is damaged/],
    [await workbookOf({ tracks: [] }), /the workbook is empty/],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), /\.xls, .* or the workbook as .xlsx/],
  ];
  for (const [content, message] of refusals) {
    await expect(readTracks(folderOf({ "tracks.xlsx": content }))).rejects.toThrow(message);
  }
});
