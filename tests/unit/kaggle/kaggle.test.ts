import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { ergastSource } from "../../../bronze/ergast/source.js";
import { defineFileSource } from "../../../bronze/files/file-source.js";
import { findCredentials } from "../../../bronze/kaggle/credentials.js";
import { parseDataSet } from "../../../bronze/kaggle/data-set.js";
import { LakeError, TryLaterError } from "../../../common/errors.js";
import {
  TRACKS_CSV as CSV,
  folderOf,
  readTracks,
  recordingIntake,
  TRACKS,
  tracksFile,
  tracksSource,
  zipOf,
} from "../files/support.js";

const ARCHIVE = await zipOf({ "tracks.csv": CSV });
const md5 = (bytes) => `crc32c=AAAAAA==, md5=${createHash("md5").update(bytes).digest("base64")}`;

async function listen(requests, answer) {
  const server = createServer((request, response) => {
    requests.push({ url: request.url, ...request.headers });
    answer(request, response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** Sends the archive, or the range asked for, breaking off after `bytes`. */
function send(request, response, bytes = ARCHIVE.length, end = () => response.destroy()) {
  const from = Number(/\d+/.exec(request.headers.range ?? "0")[0]);
  const range = from > 0 ? { "Content-Range": `bytes ${from}-${ARCHIVE.length - 1}/${ARCHIVE.length}` } : {};
  const headers = { "x-goog-hash": md5(ARCHIVE), "Content-Length": ARCHIVE.length - from, ...range };
  response.writeHead(from > 0 ? 206 : 200, headers);
  if (from + bytes >= ARCHIVE.length) response.end(ARCHIVE.subarray(from));
  else response.write(ARCHIVE.subarray(from, from + bytes), () => setTimeout(end, 30));
}

/** Kaggle's API and, on another port, its file store. */
async function startKaggle({ store = send, api = () => false, env = {} } = {}) {
  const kaggle = { version: 3, asked: [], fetched: [] };
  const storeUrl = await listen(kaggle.fetched, (request, response) => store(request, response));
  const apiUrl = await listen(kaggle.asked, (request, response) => {
    if (api(request, response)) return;
    if (request.url.includes("/view/")) response.end(JSON.stringify({ currentVersionNumber: kaggle.version }));
    else response.writeHead(302, { Location: `${storeUrl}/archive.zip?signature=SIGNED` }).end();
  });
  kaggle.intake = recordingIntake({ F1LAKE_KAGGLE_URL: `${apiUrl}/api/v1`, ...env });
  kaggle.read = async () => (await readTracks("kaggle:someone/tracks", {}, kaggle.intake)).rows;
  return kaggle;
}

test("a version is downloaded once, and later checked with one request", async () => {
  const kaggle = await startKaggle();
  for (const version of [3, 3, 4, 4]) {
    kaggle.version = version;
    await tracksSource.poll(kaggle.intake);
  }
  const [view, download] = ["view/someone/tracks", "download/someone/tracks?dataset_version_number="];
  const asked = kaggle.asked.map(({ url }) => url.replace("/api/v1/datasets/", ""));
  expect(asked).toEqual([view, `${download}3`, view, view, `${download}4`, view]);
  expect(kaggle.intake.parcels.map(({ loads }) => loads[0].sourceVersion)).toEqual(["3", "4"]);
  await tracksSource.poll({ ...kaggle.intake, force: true });
  expect(kaggle.fetched).toHaveLength(3);
});

test("a version that failed its checks is fetched again", async () => {
  const kaggle = await startKaggle();
  await tracksSource.poll({ ...kaggle.intake, deliver: async () => new Set(["tracks"]) });
  await tracksSource.poll(kaggle.intake);
  expect(kaggle.fetched).toHaveLength(2);
});

test("the history's data set can be changed, pinned or turned off", async () => {
  const off = await startKaggle({ env: { F1LAKE_KAGGLE_DATASET: "none" } });
  await ergastSource.poll(off.intake);
  expect(off.asked).toEqual([]);
  const pinned = await startKaggle({ env: { F1LAKE_KAGGLE_DATASET: "someone/tracks/versions/2" } });
  await expect(ergastSource.poll(pinned.intake)).rejects.toThrow(/someone\/tracks has none of the files of ergast/);
  expect(pinned.asked[0].url).toMatch(/download.*=2$/);
  expect(parseDataSet("https://www.kaggle.com/datasets/a/b-1/data?select=x")).toEqual({ owner: "a", slug: "b-1" });
  for (const bad of ["kaggle:a", "kaggle:../b", "kaggle:a/b/c"]) expect(() => parseDataSet(bad)).toThrow(/owner\/slug/);
});

describe("credentials", () => {
  test("go to the API only, and neither they nor the signed link are recorded", async () => {
    const kaggle = await startKaggle({ env: { KAGGLE_API_TOKEN: "SECRET" } });
    expect(await kaggle.read()).toEqual(TRACKS);
    expect(kaggle.asked.map((request) => request.authorization)).toEqual(["Bearer SECRET", "Bearer SECRET"]);
    expect(kaggle.fetched.map((request) => request.authorization)).toEqual([undefined]);
    expect(JSON.stringify([kaggle.intake.parcels, kaggle.intake.messages])).not.toMatch(/SECRET|SIGNED/);
  });

  test("are found in Kaggle's usual places, in its order", () => {
    const keyFile = (key) => JSON.stringify({ username: "u", key });
    const basic = (key) => `Basic ${btoa(`u:${key}`)}`;
    const warnings = [];
    const found = (files, env = {}) =>
      findCredentials({ HOME: folderOf(files), ...env }, (text) => warnings.push(text))?.authorization;
    const pair = { KAGGLE_USERNAME: "u", KAGGLE_KEY: "pair" };
    const stored = { ".kaggle/access_token": "stored\n", ".kaggle/kaggle.json": keyFile("home") };
    expect(found({})).toBeUndefined();
    expect(found(stored, { ...pair, KAGGLE_API_TOKEN: join(folderOf({ t: "filed\n" }), "t") })).toBe("Bearer filed");
    expect(found(stored, pair)).toBe("Bearer stored");
    expect(found({ ".kaggle/kaggle.json": keyFile("home") }, pair)).toBe(basic("pair"));
    expect(found({ ".kaggle/kaggle.json": keyFile("home") })).toBe(basic("home"));
    expect(found({ ".config/kaggle/kaggle.json": keyFile("xdg") })).toBe(basic("xdg"));
    expect(found({}, { KAGGLE_CONFIG_DIR: folderOf({ "kaggle.json": keyFile("dir") }) })).toBe(basic("dir"));
    expect(found({ ".kaggle/kaggle.json": '{"path": "/data", "username": "u"}' })).toBeUndefined();
    expect(warnings).toEqual([]);
    expect(found({ ".kaggle/kaggle.json": "{key: SECRET" })).toBeUndefined();
    expect(warnings).toEqual([expect.stringMatching(/^(?!.*SECRET).*is not JSON/)]);
  });

  test.each([
    [/view/, 401, ""],
    [/download/, 403, ""],
    [/view/, 200, '{"code":401}'],
  ])("that are stale do not block a public data set (%s answers %i)", async (path, status, body) => {
    const api = ({ url, headers }, response) =>
      path.test(url) && headers.authorization && response.writeHead(status).end(body);
    const kaggle = await startKaggle({ api, env: { KAGGLE_API_TOKEN: "SECRET" } });
    expect(await kaggle.read()).toEqual(TRACKS);
    expect(kaggle.intake.messages.join()).toMatch(/refused the credentials in KAGGLE_API_TOKEN/);
  });
});

describe("a download", () => {
  test("resumes however often it is cut off", async () => {
    const kaggle = await startKaggle({ store: (request, response) => send(request, response, 40) });
    expect(await kaggle.read()).toEqual(TRACKS);
    // A cut can overtake the bytes before it, and then that part is asked for again.
    const ranges = [...new Set(kaggle.fetched.map(({ range }) => range))];
    expect(ranges.length).toBe(Math.ceil(ARCHIVE.length / 40));
    expect(ranges[2]).toBe("bytes=80-");
  });

  test("resumes after a stall", async () => {
    const store = (request, response) => send(request, response, request.headers.range ? undefined : 50, () => {});
    const kaggle = await startKaggle({ store, env: { F1LAKE_TIMEOUT_S: "0.5" } });
    expect(await kaggle.read()).toEqual(TRACKS);
    expect(kaggle.fetched.at(-1).range).toBe("bytes=50-");
  });

  test("starts again when the store ignores the range or the checksum is wrong", async () => {
    const answers = [
      (request, response) => send(request, response, 50),
      (_, response) => response.writeHead(200, { "x-goog-hash": md5(ARCHIVE) }).end(Buffer.from(ARCHIVE).reverse()),
      send,
    ];
    const kaggle = await startKaggle({ store: (request, response) => answers.shift()(request, response) });
    expect(await kaggle.read()).toEqual(TRACKS);
    expect(kaggle.fetched.map(({ range }) => range)).toEqual([undefined, "bytes=50-", undefined]);
  });

  test("may be one plain file, with no length or checksum", async () => {
    const kaggle = await startKaggle({ store: (_, response) => response.write(CSV, () => response.end()) });
    expect(await kaggle.read()).toEqual(TRACKS);
  });

  test("stops at the source's limit", async () => {
    const small = defineFileSource({ name: "small", tables: [tracksFile], maxUnpackedBytes: 100 });
    await expect(small.import((await startKaggle()).intake, "kaggle:a/b")).rejects.toThrow(/larger than this source's/);
  });
});

const answering =
  (status, body = "", headers = {}) =>
  (_, response) =>
    response.writeHead(status, headers).end(body);

test.each([
  ["an outage", { api: answering(503) }, TryLaterError, /answered 503/, 4],
  ["a long rate limit", { api: answering(429, "", { "Retry-After": "3600" }) }, TryLaterError, /429/, 1],
  ["a portal's page", { api: answering(200, "<p>", { "Content-Type": "text/html" }) }, TryLaterError, /web page/, 4],
  ["a dropped connection", { api: (_, response) => response.destroy() }, TryLaterError, /ECONNRESET/, 4],
  ["an expired link", { store: answering(403) }, TryLaterError, /file store answered 403/, 5],
  ["a bad checksum", { store: answering(200, "x", { "x-goog-hash": md5("y") }) }, TryLaterError, /checksum/, 5],
  ["a wrong name", { api: answering(404) }, LakeError, /no data set someone\/tracks/, 1],
  ["bad credentials", { api: answering(401) }, LakeError, /credentials in KAGGLE_API_TOKEN/, 2],
  ["an error in a 200", { api: answering(200, '{"code":403}') }, LakeError, /refused/, 2],
  ["an error in a download", { store: answering(200, '{"code":404}') }, LakeError, /no data set/, 2],
])("%s is reported, and nothing lands", async (_what, servers, kind, message, requests) => {
  const kaggle = await startKaggle({ ...servers, env: { KAGGLE_API_TOKEN: "SECRET" } });
  const error = await kaggle.read().catch((thrown) => thrown);
  expect([error.exitCode, error.message]).toEqual([new kind().exitCode, expect.stringMatching(message)]);
  expect([error.stack, error.cause, ...kaggle.intake.messages].join()).not.toMatch(/SECRET|SIGNED/);
  expect([kaggle.asked.length, kaggle.intake.parcels]).toEqual([requests, []]);
});
