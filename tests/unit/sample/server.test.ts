import { afterAll, expect, test } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { withServer } from "./support.js";

const TINY = { races: 2, drivers: 6, laps: 8 };
const server = await startSampleServer(TINY);
afterAll(() => server.close());

async function get(query, from = server, headers = {}) {
  const response = await fetch(`${from.openf1Url}/${query}`, { headers });
  return { status: response.status, headers: response.headers, body: await response.json() };
}
const values = async (query, field) => (await get(query)).body.map((row) => row[field]);
const LAPS = "laps?session_key=2025016&driver_number=1";

test("serves its rows, compressed only when asked, and logs the request", async () => {
  const zipped = await get(LAPS);
  expect(zipped.body).toEqual(server.rows("laps", "session_key=2025016&driver_number=1"));
  expect(zipped.headers.get("content-encoding")).toBe("gzip");
  expect((await get(LAPS, server, { "accept-encoding": "identity" })).headers.get("content-encoding")).toBeNull();
  expect(server.requests.at(-1)).toMatchObject({ method: "GET", url: `/v1/${LAPS}`, status: 200 });
});

test.each([
  ["lap_number=2&lap_number=4", [2, 4]],
  ["lap_number%3C3", [1, 2]],
  ["lap_number%3C=3", [1, 2, 3]],
  ["lap_number%3E%3D2&lap_number%3C4", [2, 3]],
  ["lap_number%3E=3&lap_number%3C=3", [3]],
  ["lap_number%3C3&is_pit_out_lap=True", [1]],
])("filters by %s", async (filter, laps) => {
  expect(await values(`${LAPS}&${filter}`, "lap_number")).toEqual(laps);
});

test("a reversed range is an OR", async () => {
  expect((await values(`${LAPS}&lap_number%3E4&lap_number%3C2`, "lap_number")).slice(0, 2)).toEqual([1, 5]);
});

test("reads dates with an offset, Z, no zone or no time", async () => {
  const second = (await values(LAPS, "date_start"))[1];
  for (const date of [second, encodeURIComponent(second), second.replace("+00:00", "Z"), second.slice(0, -6)]) {
    expect(await values(`${LAPS}&date_start%3C=${date}`, "lap_number")).toEqual([1, 2]);
    expect(await values(`${LAPS}&date_start%3C${date}`, "lap_number")).toEqual([1]);
  }
  expect(await values("sessions?date_start%3E2025-03-08&date_start%3C=2025-03-09", "session_key")).toEqual([2025017]);
});

test.each([
  "laps?session_key=9839",
  "laps?session_key=2025027",
  "laps?sesion_key=2025017",
  "starting_grid?session_key=2025017",
  "weather?date%3E%3D=2025-01-01",
])("has no results for %s", async (query) => {
  expect(await get(query)).toMatchObject({ status: 404, body: { detail: "No results found." } });
});

test("data appears when a session ends, and `latest` follows the clock", () =>
  withServer(TINY, async (sample) => {
    const { end } = sample.sessions.find((session) => session.key === 2025017);
    sample.now = () => new Date(end - 1);
    expect((await get("laps?session_key=latest", sample)).status).toBe(404);
    sample.now = () => end;
    expect((await get("laps?session_key=latest", sample)).body[0].session_key).toBe(2025017);
  }));

test("refuses too many rows, and the halves of that query add up", () =>
  withServer(TINY, async (sample) => {
    const all = sample.rows("location", 2025017).length;
    sample.maxRows = all - 1;
    expect((await get("location?session_key=2025017", sample)).status).toBe(422);
    const low = await get("location?session_key=2025017&driver_number%3C5", sample);
    const high = await get("location?session_key=2025017&driver_number%3E=5", sample);
    expect(low.body.length + high.body.length).toBe(all);
  }));

test("merges rows that share a key across sessions, where the key holds no session", () =>
  withServer(TINY, async (sample) => {
    sample.revise = (_endpoint, _key, rows) =>
      rows.slice(0, 1).map((row) => ({ ...row, date: "2025-01-01T00:00:00Z" }));
    const count = async (endpoint) =>
      (await get(`${endpoint}?session_key=2025016&session_key=2025017`, sample)).body.length;
    expect([await count("weather"), await count("laps")]).toEqual([1, 2]);
    expect((await get("weather?session_key=2025017", sample)).body).toHaveLength(1);
  }));

test("limits the rate", () =>
  withServer({ ...TINY, rateLimit: { perMinute: 2 } }, async (sample) => {
    const replies = [await get("meetings", sample), await get("meetings", sample), await get("meetings", sample)];
    expect(replies.map((reply) => reply.status)).toEqual([200, 200, 429]);
    expect(replies[2].body.detail).toContain("Max 2 requests/minute");
    expect(Number(replies[2].headers.get("retry-after"))).toBeGreaterThan(0);
  }));

test("a live session locks out all but those who log in, for an hour", () =>
  withServer({ ...TINY, liveLockOut: true, account: { username: "a", password: "b" } }, async (sample) => {
    const { start } = sample.sessions[4];
    sample.now = () => start;
    expect(await get("meetings", sample)).toMatchObject({
      status: 401,
      body: { detail: expect.stringContaining("session in progress") },
    });
    const logIn = (password) =>
      fetch(new URL("/token", sample.openf1Url), {
        method: "POST",
        body: new URLSearchParams({ username: "a", password }),
      });
    expect((await logIn("wrong")).status).toBe(401);
    const { access_token, expires_in } = await (await logIn("b")).json();
    expect(expires_in).toBe("3600");
    const headers = { authorization: `Bearer ${access_token}` };
    expect((await get("meetings", sample, headers)).status).toBe(200);
    sample.now = () => start + 3_600_000;
    expect((await get("meetings", sample, headers)).body.detail).toContain("expired");
  }));

test("hooks revise rows and take over requests, and leave nothing behind", () =>
  withServer(TINY, async (sample) => {
    const before = (await get("pit?meeting_key=202501", sample)).body;
    sample.revise = (endpoint, key, rows) => (endpoint === "pit" && key === 2025017 ? rows.splice(0, 1) : []);
    expect((await get("pit?meeting_key=202501", sample)).body).toHaveLength(1);
    sample.revise = undefined;
    sample.intercept = (request, response) => request.url.includes("laps") && !!response.writeHead(502).end("{}");
    expect((await get(LAPS, sample)).status).toBe(502);
    expect((await get("pit?meeting_key=202501", sample)).body).toEqual(before);
    expect(sample.requests.map((request) => request.status)).toEqual([200, 200, 502, 200]);
  }));
