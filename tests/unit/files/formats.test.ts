import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import sqlite from "node-sqlite3-wasm";
import { describe, expect, test } from "vitest";
import { ergastSource } from "../../../bronze/ergast/source.js";
import { defineFileSource } from "../../../bronze/files/file-source.js";
import { literal } from "../../../common/sql-text.js";
import { defineFileTable } from "../../../schemas/declare/files/file-table.js";
import { scratchDir } from "../../support/scratch.js";
import {
  bronzeOf,
  TRACKS_CSV as CSV,
  db,
  fileOf,
  folderOf,
  readTracks,
  recordingIntake,
  TRACKS,
  tracksFile,
  tracksSource,
  zipOf,
} from "./support.js";

const OBJECTS = TRACKS.map(([id, name, length, opened]) => ({ track_id: id, name, length_m: length, opened }));
const rowsOf = async (path) => (await readTracks(path)).rows;

function sqliteFile(setUp = "") {
  const path = join(scratchDir(), "racing.sqlite");
  const file = new sqlite.Database(path);
  file.exec(`${setUp}; create table other (x);
    create table tracks ("Track ID" integer primary key, name text, lengthM real, opened text, logo blob) without rowid`);
  for (const row of TRACKS) file.run("insert into tracks values (?, ?, ?, ?, x'00ff')", row);
  return { path, file };
}

describe("formats", () => {
  test.each([
    ["tracks.csv.gz", gzipSync(CSV)],
    ["TRACKS.CSV", gzipSync(CSV)],
    ["[2024] it's = here?/tracks.txt", CSV],
    ["tracks.json", JSON.stringify(OBJECTS, null, 2)],
    ["tracks.jsonl", OBJECTS.map((row) => JSON.stringify(row)).join("\n")],
    ["wrapped/tracks.json", JSON.stringify({ count: 3, "the/data": OBJECTS })],
    ["utf-16/tracks.json", iconv.encode(JSON.stringify(OBJECTS), "utf-16le", { addBOM: true })],
  ])("%s", async (name, content) => {
    expect(await rowsOf(fileOf(name, content))).toEqual(TRACKS);
  });

  test("JSON keeps late keys, nested values and records that are not objects", async () => {
    const records = [...OBJECTS, { track_id: 4, corners: [{ n: 1 }] }, 7];
    const { rejected, intake } = await readTracks(fileOf("tracks.json", JSON.stringify(records)));
    expect((await bronzeOf(intake.parcels[0])).slice(3)).toMatchObject([
      { corners: '[{"n":1}]' },
      { malformed_line: "7" },
    ]);
    expect(rejected).toEqual(["the line is malformed"]);
    await expect(rowsOf(fileOf("tracks.json", JSON.stringify(OBJECTS).slice(0, -9)))).rejects.toThrow(/damaged or cut/);
  });

  test("Parquet", async () => {
    const path = join(scratchDir(), "tracks.parquet");
    await db.run(`copy (select *, [1, 2] as corners from read_csv(${literal(fileOf("t.csv", CSV))}, nullstr = '\\N'))
      to ${literal(path)}`);
    expect(await rowsOf(path)).toEqual(TRACKS);
    await expect(rowsOf(fileOf("tracks.parquet", readFileSync(path).subarray(0, 200)))).rejects.toThrow(
      /damaged or cut/,
    );
  });

  test("SQLite keeps awkward text and exact numbers, alone or zipped, and leaves its folder untouched", async () => {
    const { path, file } = sqliteFile();
    const awkward = [[2000, "it's, two\r\nlines", 0.1 + 0.2, null]];
    file.run("insert into tracks values (?, ?, ?, ?, 'NULL')", awkward[0]);
    file.close();
    const { rows, intake } = await readTracks(path);
    expect(rows).toEqual([...TRACKS, ...awkward]);
    expect((await bronzeOf(intake.parcels[0])).map((row) => row.logo)).toEqual(["00FF", "00FF", "00FF", "NULL"]);
    expect(readdirSync(dirname(path))).toEqual(["racing.sqlite"]);
    expect(await rowsOf(fileOf("a.zip", await zipOf({ "racing.db": readFileSync(path) })))).toEqual(rows);
    await expect(rowsOf(fileOf("cut.db", readFileSync(path).subarray(0, 5000)))).rejects.toThrow(/damaged or cut/);
  });

  test("SQLite in write-ahead mode is read once its journal is empty", async () => {
    const { path, file } = sqliteFile("pragma locking_mode = exclusive; pragma journal_mode = wal");
    await expect(rowsOf(path)).rejects.toThrow(/still in its journal/);
    file.close();
    expect(await rowsOf(path)).toEqual(TRACKS);
  });
});

describe("archives", () => {
  test("a zip's folders and clutter do not matter, nor does Zip64", async () => {
    const files = { "data/tracks.csv": CSV, "__MACOSX/data/._tracks.csv": "x", "README.md": "x" };
    expect(await rowsOf(fileOf("archive.zip", await zipOf(files, { forceZip64Format: true })))).toEqual(TRACKS);
    expect(await rowsOf(folderOf({ "tracks.csv.zip": await zipOf({ "tracks.csv": CSV }) }))).toEqual(TRACKS);
  });

  test("damaged, unsafe and foreign archives are refused", async () => {
    const stored = await zipOf({ "aa/tracks.csv": CSV }, { compress: false });
    const edited = (from, to) => Buffer.from(stored.toString("latin1").replaceAll(from, to), "latin1");
    const refusals = [
      [stored.subarray(0, 100), /damaged, cut short or unsafe/],
      [gzipSync(CSV).subarray(0, 100), /damaged, cut short or unsafe/],
      [edited("4309.5", "4309.6"), /wrong checksum/],
      [edited("aa/", "../"), /invalid relative path/],
      [await zipOf({ "[Content_Types].xml": "x" }), /Save each sheet as CSV/],
      [gzipSync(gzipSync(CSV)), /packed twice/],
    ];
    for (const [content, message] of refusals) await expect(rowsOf(fileOf("a.zip", content))).rejects.toThrow(message);
  });

  test("unpacking stops at the limits", async () => {
    const small = defineFileSource({ name: "small", tables: [tracksFile], maxUnpackedBytes: 100 });
    for (const content of [gzipSync(CSV), await zipOf({ "tracks.csv": CSV })]) {
      await expect(small.import(recordingIntake(), fileOf("tracks.csv", content))).rejects.toThrow(/source's limit/);
    }
    const bomb = await zipOf({ "tracks.csv": "x" });
    bomb.writeUInt32LE(3e9, bomb.indexOf("PK\x01\x02") + 24);
    await expect(rowsOf(fileOf("a.zip", bomb))).rejects.toThrow(/more than 200 times its size/);
  });
});

describe("which file fills which table", () => {
  const RESULT = "resultId,raceId,driverId,constructorId,grid,positionText,positionOrder,points,laps,statusId";
  const STATUS = "statusId,status\n1,Finished\n";
  async function filled(path, options = {}, source = ergastSource) {
    const intake = recordingIntake();
    await source.import(intake, path, options);
    return intake.parcels.map(({ table, loads }) => `${table} ${loads[0].slice}`.replace("bronze.", ""));
  }

  test("a file under another name is known by its name and columns, and replaces the usual one", async () => {
    expect(await filled(fileOf("Sprint Results.CSV", RESULT))).toEqual(["ergast_sprint_results sprint_results"]);
    expect(await filled(fileOf("sprint_results (1).csv", RESULT))).toEqual(["ergast_sprint_results sprint_results"]);
    expect(await filled(fileOf("export.csv", `${RESULT},fastestLapSpeed`))).toEqual(["ergast_results results"]);
    await expect(filled(fileOf("export.csv", RESULT))).rejects.toThrow(/--table results or --table sprint_results/);
    expect(await filled(fileOf("export.csv", RESULT), { table: "results" })).toEqual(["ergast_results results"]);
    expect(await filled(fileOf("films.csv", "title,year,url,rating,length\n"))).toEqual([]);
  });

  test("in a folder proper names win, strangers are skipped and equal rivals refused", async () => {
    const files = { "status.csv": STATUS, "status copy.csv": STATUS, "old/status.csv": "", "notes.txt": "" };
    expect(await filled(folderOf(files))).toEqual(["ergast_status status"]);
    const rivals = folderOf({ "a/status.csv": STATUS, "b/status.csv": STATUS });
    await expect(filled(rivals)).rejects.toThrow(/a\/status.csv and b\/status.csv would each fill/);
  });

  test("a pattern gives each file a slice of its own", async () => {
    const parts = defineFileTable({ ...tracksFile, file: "tracks_*" });
    const source = defineFileSource({ name: "parts", tables: [parts] });
    const folder = folderOf({ "tracks_0.csv": CSV, "more/Tracks_1.csv.gz": gzipSync(CSV), "other.csv": CSV });
    expect(await filled(folder, {}, source)).toEqual(["tracks tracks_1", "tracks tracks_0"]);
  });

  test("one unreadable file stops the whole copy", async () => {
    const intake = recordingIntake();
    const folder = folderOf({ "results.csv": RESULT, "status.csv": STATUS });
    writeFileSync(join(folder, "status.csv"), "");
    await expect(ergastSource.import(intake, folder)).rejects.toThrow(/status.csv: the file is empty/);
    expect(intake.parcels).toEqual([]);
    await expect(tracksSource.import(intake, join(folder, "nowhere"))).rejects.toThrow(/no file or folder/);
  });
});
