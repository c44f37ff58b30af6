import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { pino } from "pino";
import { expect, test } from "vitest";
import { OpenF1Client } from "../../../bronze/openf1/client.js";
import { Pacer, timeFor } from "../../../bronze/openf1/pacer.js";
import { split, targetOf } from "../../../bronze/openf1/query.js";
import { withOpenF1 } from "../../../bronze/openf1/settings.js";
import { readSettings } from "../../../common/settings.js";
import { isolatedEnv } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { answering, reply, setClock, startLake } from "./harness.js";

const LAPS = "laps?session_key=2025017";
const LOGIN = { OPENF1_USERNAME: "fictional-user", OPENF1_PASSWORD: "pass&word=1" };

async function startClient(serverOptions = {}, env = {}) {
  const { server } = await startLake(serverOptions);
  const settings = withOpenF1(readSettings({ ...isolatedEnv(server), ...env }));
  const folder = scratchDir();
  const logged = [];
  const log = pino({ level: "debug" }, { write: (line) => logged.push(line) });
  const open = async () =>
    new OpenF1Client(settings, await Pacer.open(settings.openf1Rate, join(folder, "pace.json")), log);
  const client = await open();
  const path = join(folder, "reply.json");
  return { server, logged, open, path, ask: async (target = LAPS) => (await client.download(target, path)).answer };
}

test("rows stream to a file; 404 and [] both mean no rows", async () => {
  const { server, ask, path } = await startClient();
  expect(await ask()).toBe("rows");
  expect(JSON.parse(readFileSync(path, "utf8"))).toEqual(server.rows("laps", 2025017));
  expect(await ask("laps?session_key=1")).toBe("no rows");
  server.intercept = answering(/laps/, reply(200, " [ ]\n"));
  expect(await ask()).toBe("no rows");
});

const FAULTS = {
  "a 502 page": reply(502, "<html>Bad gateway</html>"),
  "a proxy's 404 page": reply(404, "<html>Not found</html>"),
  "a gateway's 404": reply(404, { code: 404, message: "No such route." }),
  "a 404 with another detail": reply(404, { detail: "Service is being deployed." }),
  "a 422 for a small query": reply(422, { detail: "You're likely asking for too much data at once." }),
  "an HTML page with status 200": reply(200, "<html>Sign in to the network</html>"),
  "an object with status 200": reply(200, { detail: "busy" }),
  "an empty body": reply(200, ""),
  "a body cut after an inner list": reply(200, '[{"segments": [1, 2]'),
  "a cut-off gzip body": (response) =>
    response
      .writeHead(200, { "content-encoding": "gzip" })
      .end(gzipSync(JSON.stringify([{ a: "b".repeat(9) }])).subarray(0, 18)),
  "a dropped connection": (response) =>
    response.writeHead(200, { "content-length": 99 }).write('[{"a": 1}', () => response.destroy()),
  "no answer": () => {},
  "a stalled body": (response) => response.writeHead(200).write("[{"),
  "a body that trickles for ever": (response) => {
    response.writeHead(200).write("[{");
    const drip = setInterval(() => response.write(" "), 5);
    response.on("close", () => clearInterval(drip));
  },
};

test.each(Object.keys(FAULTS))("%s is tried five times and then reported, never taken for no rows", async (name) => {
  const { server, ask } = await startClient({}, { F1LAKE_TIMEOUT_S: "0.04" });
  server.intercept = answering(/laps/, FAULTS[name]);
  await expect(ask()).rejects.toMatchObject({ exitCode: 75, message: expect.stringContaining("OpenF1 failed on") });
});

test("a passing fault is retried until it passes", async () => {
  const { server, ask } = await startClient();
  server.intercept = answering(/laps/, FAULTS["a 502 page"], 4);
  expect(await ask()).toBe("rows");
  expect(server.requests).toHaveLength(5);
});

test("an endless body is refused at the size limit, without a retry", async () => {
  const { server, ask } = await startClient();
  const block = gzipSync(Buffer.alloc(8_000_000, " "));
  server.intercept = answering(/laps/, (response) => {
    response.writeHead(200, { "content-encoding": "gzip" }).write(gzipSync("[{"));
    for (let count = 0; count < 40; count++) response.write(block);
  });
  await expect(ask()).rejects.toThrow(/passed the limit of 256.0 MB/);
  expect(server.requests).toHaveLength(1);
});

test("Retry-After is waited out, unless it is longer than a run should wait", async () => {
  const { server, ask } = await startClient();
  const times = [];
  const refuseOnce = answering(/laps/, reply(429, { detail: "Rate limit exceeded." }, { "retry-after": "1" }), 1);
  server.intercept = (request, response) => times.push(performance.now()) && refuseOnce(request, response);
  expect(await ask()).toBe("rows");
  expect(times[1] - times[0]).toBeGreaterThan(990);
  server.intercept = answering(/laps/, reply(429, {}, { "retry-after": "3600" }));
  await expect(ask()).rejects.toMatchObject({ exitCode: 75, message: expect.stringContaining("pause of 60 min") });
});

test.each([
  ["3/s,30/min", false],
  ["1/s,10/min", false],
  ["3/s", true],
  ["6/s,60/min", true],
])("a lasting 429 at %s asks for a lower rate: %s", async (rate, asksForLess) => {
  const { server } = await startLake();
  server.intercept = answering(/laps/, reply(429, { detail: "Rate limit exceeded." }));
  const settings = withOpenF1(readSettings({ ...isolatedEnv(server), F1LAKE_OPENF1_RATE: rate }));
  const client = new OpenF1Client(settings, await Pacer.open([]), pino({ level: "silent" }));
  const { exitCode, message } = await client.download(LAPS, join(scratchDir(), "reply")).catch((error) => error);
  expect([exitCode, message.includes("Lower F1LAKE_OPENF1_RATE")]).toEqual([75, asksForLess]);
});

test("a wrong address and the live lock-out each say what they are, at the first answer", async () => {
  const { server, ask } = await startClient();
  server.intercept = answering(/laps/, reply(404, { detail: "Not Found" }));
  await expect(ask()).rejects.toThrow(/Check F1LAKE_OPENF1_URL/);
  for (const detail of ["Session in progress, access is restricted.", "Live F1 session in progress."]) {
    server.intercept = answering(/laps/, reply(401, { detail }));
    await expect(ask()).rejects.toMatchObject({ exitCode: 75, message: expect.stringContaining("live session") });
  }
  expect(server.requests).toHaveLength(3);
});

test("it logs in once, again before the token expires or when it is refused, and never tells the secrets", async () => {
  const { server, ask, logged } = await startClient(
    { account: { username: LOGIN.OPENF1_USERNAME, password: LOGIN.OPENF1_PASSWORD } },
    LOGIN,
  );
  const logins = () => server.requests.filter(({ url }) => url === "/token").length;
  await ask();
  await ask();
  expect(logins()).toBe(1);
  const { authorization } = server.requests.at(-1).headers;
  expect(authorization).toMatch(/^Bearer /);

  setClock(Date.now() + 3550_000);
  await ask();
  expect(logins()).toBe(2);
  server.intercept = answering(/laps/, reply(401, { detail: "Token expired" }), 1);
  expect(await ask()).toBe("rows");
  expect(logins()).toBe(3);

  server.intercept = answering(/laps/, (response) => response.destroy());
  const error = await ask().catch((thrown) => thrown);
  const told = JSON.stringify([logged, error, error.message]);
  expect(told).toContain("no answer");
  expect(told).not.toMatch(new RegExp(`${authorization.slice(7)}|pass&word`));
});

test("a refused login fails, and one that is down falls back to anonymous access", async () => {
  const refused = await startClient({ account: { username: "other", password: "other" } }, LOGIN);
  await expect(refused.ask()).rejects.toMatchObject({
    exitCode: 1,
    message: expect.stringContaining("refused the login"),
  });
  const { server, ask } = await startClient({}, LOGIN);
  server.intercept = answering(/token/, reply(502, "down"));
  expect(await ask()).toBe("rows");
});

test("back-to-back clients stay under the server's rate limit together", async () => {
  const { server, open, path } = await startClient(
    { rateLimit: { perSecond: 3, perMinute: 100 } },
    { F1LAKE_OPENF1_RATE: "3/s,100/min" },
  );
  for (let invocation = 0; invocation < 4; invocation++) {
    const client = await open();
    await client.download(LAPS, path);
    await client.download(LAPS, path);
  }
  expect(server.requests.map(({ status }) => status)).toEqual(Array(8).fill(200));
});

test("the time for a backfill follows from the limits", () => {
  const { openf1Rate } = withOpenF1(readSettings({}));
  expect([3, 4, 30, 31, 350].map((requests) => timeFor(requests, openf1Rate) / 1000)).toEqual([0, 1, 9, 60, 666]);
});

test("however a query is split, every instant falls in exactly one part", () => {
  const session = {
    session_key: 1,
    meeting_key: 1,
    date_start: "2025-01-01T12:00:00.000Z",
    date_end: "2025-01-01T14:00:00.000Z",
  };
  const offset = fc.oneof(
    fc.integer({ min: -1e9, max: 1e9 }),
    fc.integer({ min: -8, max: 16 }).map((quarter) => quarter * 900_000),
  );
  const property = fc.property(fc.array(fc.nat(), { maxLength: 30 }), offset, (choices, after) => {
    let parts = [{ endpoint: "location", sessions: [session] }];
    for (const choice of choices) {
      const chosen = parts[choice % parts.length];
      if (split(chosen).length > 0) parts = [...parts.filter((part) => part !== chosen), ...split(chosen)];
    }
    const instant = new Date(Date.parse(session.date_start) + after).toISOString();
    const covering = parts.map(targetOf).filter((target) => {
      const [from = "", to = "9"] = [/date%3E=([^&]+)/, /date%3C(\d[^&]+)/].map((bound) => bound.exec(target)?.[1]);
      return from <= instant && instant < to;
    });
    expect(covering).toHaveLength(1);
  });
  fc.assert(property, { seed: 1 });
});
