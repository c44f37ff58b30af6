// The benchmarks' inputs. A feed gives OpenF1's calendar, and one endpoint's rows for one session.
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { startSampleServer } from "../../dist/sample/server.js";
import { CONTRACTS } from "../../dist/schemas/openf1/contracts.js";

const RECORDINGS = resolve(process.env.F1LAKE_RECORDINGS ?? "../shared/data");
const CALENDAR = ["sessions", "meetings"];
export const TELEMETRY = ["car_data", "location"];
export const hasRecordings = existsSync(join(RECORDINGS, "openf1"));

export function recordedFeed() {
  const unzip = (...path) => gunzipSync(readFileSync(join(RECORDINGS, ...path)));
  const index = (name) =>
    readdirSync(join(RECORDINGS, "openf1/index"))
      .filter((file) => file.startsWith(name))
      .flatMap((file) => JSON.parse(unzip("openf1/index", file)));
  const moreLaps = new Map(
    readdirSync(join(RECORDINGS, "openf1/rebuilt")).flatMap((file) => [
      ...lapsBySession(String(unzip("openf1/rebuilt", file))),
    ]),
  );
  return {
    sessions: index("sessions"),
    meetings: index("meetings"),
    rows(endpoint, key) {
      if (endpoint === "laps" && moreLaps.has(key)) return moreLaps.get(key);
      const path = `openf1/sessions/${key}/${endpoint}.json.gz`;
      return existsSync(join(RECORDINGS, path)) ? JSON.parse(unzip(path)) : [];
    },
    writeHistory(folder) {
      cpSync(join(RECORDINGS, "kaggle/through-2026"), folder, { recursive: true });
      writeFileSync(join(folder, "lap_times.csv"), unzip("kaggle/lap_times-1996-2020.csv.gz"));
    },
    f1dbRelease: () => join(RECORDINGS, "f1db/f1db-csv-2026.11.tgz"),
  };
}

/** The laps that make the recorded seasons whole come as CSV without quotes, and have no mini-sectors. */
function lapsBySession(csv) {
  const [header, ...lines] = csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const typed = (name, text) => (name === "date_start" || text === "" ? text || null : JSON.parse(text.toLowerCase()));
  const sessions = new Map();
  for (const cells of lines) {
    const lap = Object.fromEntries(header.map((name, at) => [name, typed(name, cells[at])]));
    if (!sessions.has(lap.session_key)) sessions.set(lap.session_key, []);
    sessions.get(lap.session_key).push({ ...lap, segments_sector_1: [], segments_sector_2: [], segments_sector_3: [] });
  }
  return sessions;
}

export async function fictionalFeed(options) {
  const sample = await startSampleServer({ ...options, now: Date.now });
  await sample.close();
  return {
    sessions: sample.rows("sessions"),
    meetings: sample.rows("meetings"),
    rows: sample.rows,
    writeHistory: (folder) => writeFiles(folder, sample.historyFiles()),
    f1dbRelease: (folder) => writeFiles(folder, sample.f1dbFiles()),
  };
}

function writeFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

/** Serves a feed on loopback. `prepare` encodes replies beforehand, so that the server's time is not measured. */
export async function serve(feed) {
  const prepared = new Map();
  let unprepared;

  function prepare(sessions, endpoints = Object.keys(CONTRACTS).filter((name) => !TELEMETRY.includes(name))) {
    for (const { session_key } of sessions) {
      for (const endpoint of endpoints.filter((name) => !CALENDAR.includes(name))) {
        const name = `${endpoint} ${session_key}`;
        if (!prepared.has(name)) prepared.set(name, encode(feed.rows(endpoint, session_key), endpoint));
      }
    }
  }

  function partsFor({ pathname, searchParams }) {
    const endpoint = pathname.split("/").at(-1);
    const driver = searchParams.get("driver_number");
    const fields = [...searchParams.keys()].filter((field) => field !== "driver_number");
    const matching = (rows) =>
      rows.filter((row) => fields.every((field) => searchParams.getAll(field).includes(String(row[field]))));
    if (CALENDAR.includes(endpoint)) return [...encode(matching(feed[endpoint])).values()];
    return matching(feed.sessions).flatMap(({ session_key }) => {
      const parts = prepared.get(`${endpoint} ${session_key}`);
      if (!parts) unprepared = `${endpoint} of session ${session_key}`;
      return (driver ? parts?.get(Number(driver)) : parts && [...parts.values()]) ?? [];
    });
  }

  const server = createServer((request, response) => {
    const parts = partsFor(new URL(request.url, "http://127.0.0.1"));
    response.writeHead(parts.length > 0 ? 200 : 404, { "content-type": "application/json" });
    response.end(parts.length > 0 ? asArray(parts) : '{"detail":"No results found."}');
  });
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    ...feed,
    url: `http://127.0.0.1:${server.address().port}/v1`,
    prepare,
    /** The body of each car's reply. */
    replies: (endpoint, key) => [...prepared.get(`${endpoint} ${key}`).values()].map((part) => asArray([part])),
    close() {
      server.close().closeAllConnections();
      if (unprepared) throw new Error(`The benchmark asked for ${unprepared}, which it had not prepared.`);
    },
  };
}

/** Rows as JSON without the brackets, by car for telemetry. */
function encode(rows, endpoint) {
  const carOf = (row) => (TELEMETRY.includes(endpoint) ? row.driver_number : "all");
  const cars = [...new Set(rows.map(carOf))];
  return new Map(
    cars.map((car) => [car, Buffer.from(JSON.stringify(rows.filter((row) => carOf(row) === car)).slice(1, -1))]),
  );
}

function asArray(parts) {
  return Buffer.concat([...parts.flatMap((part, at) => [Buffer.from(at === 0 ? "[" : ","), part]), Buffer.from("]")]);
}
