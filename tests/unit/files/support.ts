import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import yazl from "yazl";
import { defineFileSource } from "../../../bronze/files/file-source.js";
import { readSettings } from "../../../common/settings.js";
import { readParquet } from "../../../common/sql-text.js";
import { Database } from "../../../lake/duckdb/database.js";
import { column } from "../../../schemas/declare/column.js";
import { defineCleanFileTable } from "../../../schemas/declare/files/clean-file-table.js";
import { defineFileTable, field } from "../../../schemas/declare/files/file-table.js";
import { scratchDir } from "../../support/scratch.js";

export const db = await Database.open();
await db.run("create schema bronze");

export const tracksFile = defineFileTable({
  name: "bronze.tracks",
  description: "Tracks.",
  file: "tracks",
  fields: {
    trackId: field.integer("Id."),
    name: field.text("Name."),
    lengthM: field.number("Length."),
    opened: field.date("First race.", { optional: true }),
  },
});

export const tracksSource = defineFileSource({ name: "tracks", tables: [tracksFile], kaggle: "someone/tracks" });

const tracks = defineCleanFileTable({
  name: "silver.tracks",
  description: "Tracks.",
  grain: "track",
  key: ["trackId"],
  source: tracksFile,
  columns: {
    trackId: column.integer("Id."),
    name: column.text("Name."),
    lengthM: column.double("Length."),
    opened: column.date("First race."),
  },
});

/** An intake that keeps what a source delivers and says, so that reading is tested without building a lake. */
export function recordingIntake(env = {}) {
  const dir = scratchDir();
  const seen = { parcels: [], messages: [], drift: [] };
  const say = (message) => seen.messages.push(message);
  let files = 0;
  return {
    ...seen,
    db,
    log: { debug: say, info: say, warn: say },
    settings: readSettings({ HOME: dir, F1LAKE_RETRY_DELAY_S: "0.001", ...env }),
    signal: new AbortController().signal,
    force: false,
    scratchPath: (extension) => join(dir, `${files++}.${extension}`),
    statePath: (name) => join(dir, "state", name),
    loads: () => [],
    deliver: async (parcels) => {
      seen.parcels.push(...parcels);
      return new Set();
    },
    reportDrift: (_table, name) => seen.drift.push(name),
  };
}

export function folderOf(files) {
  const dir = scratchDir();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), content);
  }
  return dir;
}

export function fileOf(name, content) {
  return join(folderOf({ [name]: content }), name);
}

export function zipOf(files, options = {}) {
  const zip = new yazl.ZipFile();
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), name, options);
  zip.end();
  return buffer(zip.outputStream);
}

export function bronzeOf(parcel) {
  return db.rows(`select * exclude (load_id, ingested_at) from ${readParquet([parcel.file])}`);
}

/** Imports a copy of the tracks, and returns the rows Silver would keep and the reasons it would reject others. */
export async function readTracks(path, options = {}, intake = recordingIntake()) {
  await tracksSource.import(intake, path, options);
  await db.run(`create or replace view bronze.tracks as from ${readParquet([intake.parcels[0].file])}`);
  const screened = await db.rows(`select trackId, name, lengthM, opened, reject_reason from (${tracks.screen.sql})`);
  return {
    rows: screened.filter((row) => !row.reject_reason).map((row) => Object.values(row).slice(0, 4)),
    rejected: screened.flatMap((row) => row.reject_reason ?? []),
    intake,
  };
}

export const TRACKS = [
  [1, "São Bento, north", 4309.5, "1973-02-11"],
  [2, 'The "Ring"', 812.25, "1984-10-07"],
  [1003, "Ålesund", null, "2004-09-26"],
];

export const TRACKS_CSV = `trackId,name,lengthM,opened
1,"São Bento, north",4309.5,1973-02-11
2,"The ""Ring""",812.25,1984-10-07
1003,Ålesund,\\N,2004-09-26
`;
