import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { startAssistant } from "../../support/assistant.js";
import { CLI, isolatedEnv } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { load } from "../../support/toy.js";
import { filesOf, flipBit, vacuum } from "../../support/toy-upkeep.js";

const TOTALS = "select sensor, total from sensors order by 1";
/** One call of one function, which DuckDB cannot interrupt. It would take many minutes. */
const ENDLESS = "select levenshtein(repeat('a', 900000), repeat('b', 900000))";
const PATIENTLY = { timeout: 30_000 };
const onLinux = test.runIf(existsSync("/proc/self/task"));

const pipeline = join(scratchDir(), "pipeline.js");
const env = {
  ...isolatedEnv(undefined, join(scratchDir(), "it's [my] lake")),
  F1LAKE_PIPELINE: pipeline,
  F1LAKE_MEMORY: "100MB",
  TMPDIR: scratchDir(),
  AWS_SECRET_ACCESS_KEY: "medlar",
};
const dir = env.F1LAKE_DIR;
let assistant;

beforeAll(async () => {
  const toy = pathToFileURL(resolve(import.meta.dirname, "../../support/toy.js"));
  writeFileSync(
    pipeline,
    `import { toyPipeline } from "${toy}"; console.log("chatter"); export default toyPipeline();`,
  );
  assistant = await startAssistant(env);
});
afterAll(() => assistant.close());

const workersOf = (pid) => readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
const stateOf = (pid) => (existsSync(`/proc/${pid}`) ? readFileSync(`/proc/${pid}/stat`, "utf8").split(" ")[2] : "Z");
const contentsOf = (folder) => filesOf(folder).map((name) => [name, statSync(join(folder, name)).mtimeMs]);

test("it starts before the lake exists, and keeps what a pipeline prints out of the protocol", async () => {
  const { tools } = await assistant.client.listTools();
  expect(tools.map(({ name }) => name)).toEqual(["find_tables", "describe_table", "query", "chart", "status"]);
  expect(tools.every(({ annotations }) => annotations.readOnlyHint)).toBe(true);
  expect(assistant.client.getInstructions()).toMatch(/data lake of toy\..*gold\.sensors: Totals\./s);
  expect(assistant.client.getInstructions()).not.toMatch(/Formula|driver/);
  expect((await assistant.query("select 1")).text).toMatch(/no data yet.*f1lake run/);
  expect(existsSync(dir)).toBe(false);
  expect(assistant.stderr).toContain("chatter");
  expect(assistant.faults).toEqual([]);
});

test("it sees each release, holds none back from a vacuum, and notices a lake that is replaced", async () => {
  await load(dir, { 10: [1, 2] });
  expect((await assistant.query(TOTALS)).text).toBe("sensor,total\n10,3\n\n1 row. Release 1.");
  rmSync(dir, { recursive: true });
  await load(dir, { 10: [4, 4] });
  expect(await assistant.lines(TOTALS)).toEqual(["10,8"]);
  await load(dir, { 10: [5, 5], 20: [1] });
  expect(readdirSync(env.TMPDIR), "a reader's lease").toEqual([]);
  await vacuum(dir);
  expect(await assistant.lines("select release from ops.releases")).toEqual(["2"]);
  expect(await Promise.all([1, 2, 3].map(() => assistant.lines(TOTALS)))).toEqual(Array(3).fill(["10,10", "20,1"]));
});

test("a query reads no file, address, setting or secret, and leaves everything as it was", async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(`word\n${++requests}\n`));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = `http://127.0.0.1:${server.address().port}`;
  writeFileSync(join(env.HOME, "private.csv"), "word\nquince\n");
  const inLake = (name) => `'${join(dir, name).replaceAll("'", "''")}'`;
  const dataFile = inLake(filesOf(dir).find((name) => /^gold.sensors.[^_]*\.parquet$/.test(name)));
  const before = [contentsOf(dir), contentsOf(env.HOME), contentsOf(env.TMPDIR)];
  for (const sql of [
    "from 'private.csv'",
    `from sensors, read_csv('${env.HOME}/private.csv')`,
    `from read_text(${inLake("lake.json")})`,
    `from ops.releases, read_text(${inLake("_releases/*")})`,
    `from sensors, ${dataFile}`,
    `from read_csv('${address}/a.csv')`,
    `install words from '${address}'`,
    "select getenv('AWS_SECRET_ACCESS_KEY')",
    "select current_setting('allowed_paths') from sensors",
    "from duckdb_secrets()",
    "from sensors, duckdb_views",
    "set enable_external_access = true",
    `copy sensors to ${dataFile}`,
    `from enable_logging(storage = 'file', storage_path = '${env.HOME}/log.csv')`,
    "create temp table kept as select 1",
  ]) {
    for (const tool of ["query", "chart"]) {
      const { isError, text } = await assistant.call(tool, { sql });
      expect({ isError, text }, `${tool}: ${sql}`).toEqual({
        isError: true,
        text: expect.stringMatching(/nothing else|read-only/),
      });
      expect(text).not.toMatch(/quince|medlar|f1lake-test/);
    }
  }
  server.close();
  expect(requests).toBe(0);
  expect([contentsOf(dir), contentsOf(env.HOME), contentsOf(env.TMPDIR)]).toEqual(before);
});

onLinux("the process that runs the SQL has none of the server's environment", () => {
  const environments = workersOf(assistant.pid()).map((pid) => readFileSync(`/proc/${pid}/environ`, "utf8"));
  expect(environments.length).toBeGreaterThan(0);
  expect(environments.join()).not.toMatch(/medlar|HOME|F1LAKE/);
});

test("nothing outlives a call", async () => {
  const afterSeeding = async () => {
    await assistant.lines("select setseed(0.5)");
    return assistant.lines("select random()");
  };
  expect(await afterSeeding()).not.toEqual(await afterSeeding());
});

test.each([
  ["from range(500)", /\n499\n\n500 rows\./],
  ["from range(100000000000)", /\n499\n\nTruncated: only the first 500 rows .* at most 500 rows/],
  ["select repeat('é', 1000) from range(100)", /Truncated: only the first 19 rows .* 40,000 bytes/],
  ["select repeat('x', 10000000) as a, range(5000) as b", /1 row\. 2 values are truncated to 2,000 characters/],
  [`select 1 as ${"n".repeat(49_000)}`, /Truncated to 48,000 bytes/],
  ["select error(repeat('x', 1000000))", /Truncated to 4,000 bytes/],
])("reply %# is capped, and says so", async (sql, said) => {
  const { text } = await assistant.query(sql);
  expect(text).toMatch(said);
  expect(Buffer.byteLength(text)).toBeLessThan(48_100);
});

test("errors suggest a name, and a damaged file is named without its folder", async () => {
  expect((await assistant.query("from sensor")).text).toMatch(/Did you mean gold\.sensors\?/);
  expect((await assistant.call("describe_table", { table: "sensor" })).text).toMatch(/Did you mean gold\.sensors\?/);
  expect((await assistant.query("select totl from sensors")).text).toMatch(/Did you mean total\?/);
  expect((await assistant.query("select total from silver.readings")).text).toMatch(/It is in gold\.sensors/);
  const restore = flipBit(
    join(
      dir,
      filesOf(dir).find((name) => /^gold.sensors.[^_]*\.parquet$/.test(name)),
    ),
  );
  const { text } = await assistant.query(TOTALS).finally(restore);
  expect(text).toMatch(/\[lake\].*does not match its hash/);
  expect(text).not.toContain("f1lake-test");
});

test.each(["from range(50000000) order by hash(range)", "select len(range(200000000))"])(
  "%s stops at the memory limit",
  async (sql) => {
    expect((await assistant.query(sql)).text).toMatch(/stopped at its memory limit of 100MB/);
    expect(await assistant.lines(TOTALS)).toHaveLength(2);
  },
);

onLinux("a slow query holds no other up, and cancelling it ends its process", async () => {
  const cancel = new AbortController();
  const slow = assistant.query(ENDLESS, { signal: cancel.signal });
  expect(await assistant.lines(TOTALS)).toHaveLength(2);
  const workers = workersOf(assistant.pid());
  cancel.abort();
  await expect(slow).rejects.toThrow();
  await vi.waitFor(() => expect(workers.filter((pid) => stateOf(pid) === "Z")).toHaveLength(1), PATIENTLY);
  expect(await assistant.lines(TOTALS)).toHaveLength(2);
});

onLinux("a worker that dies costs only its query", async () => {
  const slow = assistant.query(ENDLESS);
  await assistant.lines(TOTALS);
  for (const pid of workersOf(assistant.pid())) process.kill(Number(pid), "SIGKILL");
  expect((await slow).text).toMatch(/ended unexpectedly/);
  await vi.waitFor(async () => expect(await assistant.lines(TOTALS)).toHaveLength(2), PATIENTLY);
});

test("a query stops at the time limit, and without its pipeline the lake can still be queried", async () => {
  const other = await startAssistant({ ...env, F1LAKE_PIPELINE: join(env.HOME, "gone") }, ["--timeout", "2s"], {
    versionNegotiation: { mode: "auto" },
  });
  try {
    expect(other.client.getProtocolEra()).toBe("modern");
    expect((await other.query(ENDLESS)).text).toMatch(/stopped after 2 s/);
    expect(await other.lines(TOTALS)).toHaveLength(2);
    expect((await other.call("find_tables")).text).toMatch(/^There is no pipeline at gone\./);
  } finally {
    await other.close();
  }
});

onLinux.each([
  ["stdin closes", (server) => server.stdin.end(), 0],
  ["it is killed", (server) => server.kill("SIGKILL"), null],
])("when %s in the middle of a query, no process is left", async (_, end, code) => {
  const server = spawn(process.execPath, [CLI, "mcp"], { env: { ...env, TMPDIR: scratchDir() } });
  let stdout = "";
  server.stdout.on("data", (chunk) => (stdout += chunk));
  const clientInfo = { name: "test", version: "1" };
  server.stdin.write("this is no message\n");
  for (const message of [
    { id: 1, method: "initialize", params: { protocolVersion: "2025-06-18", capabilities: {}, clientInfo } },
    { id: 2, method: "tools/call", params: { name: "query", arguments: { sql: ENDLESS } } },
    { id: 3, method: "tools/call", params: { name: "query", arguments: { sql: TOTALS } } },
  ]) {
    server.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);
  }
  await vi.waitFor(() => expect(stdout).toContain("2 rows"), PATIENTLY);
  const workers = workersOf(server.pid);
  end(server);
  expect((await once(server, "exit"))[0]).toBe(code);
  await vi.waitFor(() => expect(workers.map(stateOf)).toEqual(["Z", "Z"]), PATIENTLY);
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).id),
  ).toEqual([1, 3]);
});

test("it leaves no temporary file", () => {
  expect(readdirSync(env.TMPDIR)).toEqual([]);
  expect(assistant.faults).toEqual([]);
});
