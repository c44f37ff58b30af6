import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Layout } from "../../dist/lake/store/layout.js";
import { scratchDir } from "../support/scratch.js";
import { isData, newLake, TOTALS } from "./machines.js";
import { LOGIN } from "./servers.js";

const ONE = [{ sensor: 10, total: 1 }];

/** Every other request for each address meets the fault. */
function everyOther(fault) {
  const struck = new Set();
  return ({ method, url }) => (struck.delete(method + url) ? undefined : struck.add(method + url) && fault);
}

test.each([
  ["throttling", { status: 503, code: "SlowDown" }],
  ["a server error", { status: 500, code: "InternalError" }],
  ["a conflict of conditions", { status: 409, code: "ConditionalRequestConflict" }],
  ["a cut connection", "cut"],
  ["a lost answer", "lose"],
])("%s on every request is retried, and nothing is done twice", async (_, fault) => {
  const lake = await newLake();
  const [writer, reader] = [await lake.machine(), await lake.machine()];
  const strike = everyOther(fault);
  writer.proxy.fault = (request) => (fault.status === 409 && request.method !== "PUT" ? undefined : strike(request));
  expect(await writer.load({ 10: [1] })).toMatchObject({ errors: [], release: 1 });
  expect(await reader.rows()).toEqual(ONE);
  const [log] = (await lake.names()).filter((name) => name.startsWith("_ops/runs"));
  expect(String((await lake.objects.get(log)).content).match(/"status":"\w+"/g)).toHaveLength(2);
});

test.each(["halve", "stall", "flip"])("a download that meets %s is made again", async (fault) => {
  const lake = await newLake();
  await (await lake.machine()).load({ 10: [1] });
  const reader = await lake.machine({ F1LAKE_TIMEOUT_S: "1" });
  const strike = everyOther(fault);
  reader.proxy.fault = (request) => (isData(request) ? strike(request) : undefined);
  expect(await reader.rows()).toEqual(ONE);
  expect(reader.proxy.requests.filter(isData).length).toBeGreaterThan(1);
});

test("a missing bucket, a denial and an outage are named, and no credential is repeated", async () => {
  const lake = await newLake();
  const machine = await lake.machine();
  await machine.load({ 10: [1] });
  const missing = await machine.cli("status", "--dir", "s3://no-such-bucket/f1");
  expect(missing).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: There is no bucket "no-such-bucket"/),
  });
  const login = await machine.cli("sql", "select 1", "--dir", `s3://id:${LOGIN.AWS_SECRET_ACCESS_KEY}@bucket/f1`);
  expect(login.code).toBe(2);

  machine.proxy.fault = (request) => (isData(request) ? { status: 403, code: "AccessDenied" } : undefined);
  const denied = await machine.load({ 10: [2] });
  expect(denied).toMatchObject({ exitCode: 1, errors: [expect.stringMatching(/s3:\/\/.* was denied .*s3:PutObject/)] });
  machine.proxy.fault = () => ({ status: 403, code: "InvalidAccessKeyId" });
  const refused = await machine.rows().catch(({ message }) => message);
  expect(refused).toContain("refused the credentials");
  machine.proxy.fault = () => ({ status: 503, code: "SlowDown" });
  await expect(machine.rows()).rejects.toMatchObject({
    exitCode: 75,
    message: expect.stringContaining("503 SlowDown"),
  });

  // An outage is no damage.
  machine.proxy.fault = (request) => (isData(request) && request.key.includes("gold") ? "cut" : undefined);
  expect(await machine.problems()).toEqual([]);
  machine.proxy.fault = undefined;
  const said = JSON.stringify([missing, login, denied, refused, await machine.rows("from ops.runs")]);
  for (const secret of [LOGIN.AWS_ACCESS_KEY_ID, LOGIN.AWS_SECRET_ACCESS_KEY]) expect(said).not.toContain(secret);
});

test("a denied read names the right to list too, without which AWS denies a missing object", async () => {
  const machine = await (await newLake()).machine();
  machine.proxy.fault = () => ({ status: 403, code: "AccessDenied" });
  await expect(machine.load({ 10: [1] })).rejects.toThrow(/lake.json was denied .* s3:GetObject and s3:ListBucket/);
});

test("an endpoint from an AWS profile is addressed by path", async () => {
  const lake = await newLake();
  const { env, proxy, load, cli } = await lake.machine();
  await load({ 10: [1] });
  // By name, since the SDK addresses a number by path anyway.
  const endpoint = new URL(proxy.url.replace("127.0.0.1", "localhost"));
  Object.assign(env, { AWS_PROFILE: "lake", AWS_CONFIG_FILE: join(scratchDir(), "config") });
  writeFileSync(
    env.AWS_CONFIG_FILE,
    `[profile lake]
endpoint_url = ${endpoint}
aws_access_key_id = ${LOGIN.AWS_ACCESS_KEY_ID}
aws_secret_access_key = ${LOGIN.AWS_SECRET_ACCESS_KEY}
`,
  );
  for (const name of ["AWS_ENDPOINT_URL", "AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"]) delete env[name];
  // Before any request, which would go to AWS if the profile were not understood.
  const script = `import("./dist/lake/bucket/client.js").then(async ({ findAddress }) =>
    process.stdout.write((await findAddress(process.env)).endpoint))`;
  expect(String(execFileSync(process.execPath, ["-e", script], { env }))).toBe(endpoint.href);

  proxy.requests.length = 0;
  expect(JSON.parse((await cli("sql", "--format", "json", TOTALS)).stdout)).toEqual(ONE);
  expect(new Set(proxy.requests.map(({ headers }) => headers.host))).toEqual(new Set([endpoint.host]));
});

test("a prefix that holds somebody else's tables is refused", async () => {
  const lake = await newLake();
  await lake.objects.put("gold/theirs/part-0.parquet", Buffer.from("theirs"));
  await expect((await lake.machine()).load({ 10: [1] })).rejects.toThrow("holds gold but no lake.json");
});

test("a large file goes up in parts, through cut connections, and comes back the same", async () => {
  const lake = await newLake();
  const { env, proxy } = await lake.machine();
  const { store: bucket, root } = new Layout(lake.dir, env);
  const [content, path] = [randomBytes(9 * 2 ** 20), join(scratchDir(), "large")];
  writeFileSync(path, content);
  proxy.fault = everyOther("lose");
  await bucket.copyIn(path, join(root, "large"));
  await bucket.fetch([{ path: join(root, "large") }]);
  expect(readFileSync(join(root, "large")).equals(content)).toBe(true);
  expect(proxy.requests.filter(({ url }) => url.includes("partNumber"))).toHaveLength(4);
  await bucket.close();
});
