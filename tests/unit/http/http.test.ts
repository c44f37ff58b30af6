import { once } from "node:events";
import { createServer } from "node:http";
import { Socket } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { proxyFor } from "../../../bronze/http/proxy.js";
import { readText, send } from "../../../bronze/http/request.js";
import { readSettings } from "../../../common/settings.js";
import { reportToWebhook } from "../../../jobs/notify/failures.js";
import { scratchDir } from "../../support/scratch.js";

async function listen(answer = (_request, response) => response.end("ok")) {
  const seen = [];
  const server = createServer(async (request, response) => {
    seen.push({ url: request.url, ...request.headers, body: Buffer.concat(await request.toArray()).toString() });
    answer(request, response);
  });
  server.on("connect", (request, socket) => {
    seen.push({ tunnel: request.url, ...request.headers });
    socket.end("HTTP/1.1 502 Bad Gateway\r\nContent-Length: 0\r\n\r\n");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { seen, host: `127.0.0.1:${server.address().port}`, url: `http://127.0.0.1:${server.address().port}` };
}

const get = (request, env = {}) =>
  send({ settings: readSettings(env) }, request, async (response) => [response.status, await readText(response, 99)]);

describe("a proxy", () => {
  test("gets a plain request whole, with its own login", async () => {
    const [proxy, site] = [await listen(), await listen()];
    const env = { http_proxy: `http://me:p%40ss@${proxy.host}` };
    expect(await get({ url: `${site.url}/laps?date%3C1` }, env)).toEqual([200, "ok"]);
    expect(proxy.seen).toMatchObject([
      { url: `${site.url}/laps?date%3C1`, host: site.host, "proxy-authorization": `Basic ${btoa("me:p@ss")}` },
    ]);
    await get({ url: site.url }, { ...env, NO_PROXY: "localhost" });
    expect([proxy.seen.length, site.seen.length, site.seen[0]["proxy-authorization"]]).toEqual([1, 1, undefined]);
  });

  test("is asked for a tunnel to a secure address, and sees no token", async () => {
    const [proxy, site] = [await listen(), await listen()];
    const request = { url: `https://${site.host}/v1/laps`, authorization: "Bearer SECRET" };
    expect(await get(request, { HTTPS_PROXY: `http://me:pw@${proxy.host}` })).toEqual([502, ""]);
    expect(proxy.seen).toMatchObject([{ tunnel: site.host, "proxy-authorization": `Basic ${btoa("me:pw")}` }]);
    expect(JSON.stringify(proxy.seen)).not.toContain("SECRET");
  });

  test.each([
    ["*", "https://api.example.org", false],
    ["other.org, .EXAMPLE.org", "https://api.example.org", false],
    ["*.example.org", "https://api.example.org", false],
    ["example.org", "https://api.example.org", false],
    [".example.org", "https://example.org", false],
    ["api.example.org", "https://example.org", true],
    ["ample.org", "https://example.org", true],
    ["example.org:443", "https://example.org", false],
    ["example.org:8443", "https://example.org", true],
    ["10.0.0.0/8", "http://10.2.3.4", false],
    ["10.0.0.0/8,10.0.0.0/99", "http://11.2.3.4", true],
    ["::1", "http://[::1]:80", false],
  ])("with no_proxy=%s is used for %s: %s", (no_proxy, url, isUsed) => {
    expect(proxyFor(new URL(url), { all_proxy: "proxy.test:3128", no_proxy })?.port).toBe(isUsed ? "3128" : undefined);
  });

  test("without a scheme speaks plain http, also for a secure address", async () => {
    const [proxy, site] = [await listen(), await listen()];
    await get({ url: `https://${site.host}/` }, { https_proxy: proxy.host });
    expect(proxy.seen).toMatchObject([{ tunnel: site.host }]);
  });

  test("is chosen again after a redirect, and its login goes no further", async () => {
    const site = await listen();
    const proxy = await listen((_request, response) => response.writeHead(302, { location: site.url }).end());
    const far = await listen();
    const env = { http_proxy: `me:100%@${proxy.host}`, no_proxy: site.host };
    expect(await get({ url: far.url }, env)).toEqual([200, "ok"]);
    expect([proxy, far, site].map(({ seen }) => seen.map((each) => each["proxy-authorization"]))).toEqual([
      [`Basic ${btoa("me:100%")}`],
      [],
      [undefined],
    ]);
  });

  test("of a kind that cannot be used is named, without its password", () => {
    expect(() => proxyFor(new URL("https://example.org"), { ALL_PROXY: "socks5://me:SECRET@proxy.test" })).toThrow(
      /^Set ALL_PROXY to an http or https address(?!.*SECRET)/,
    );
  });
});

test("a token follows a redirect within its service, and never once it has left", async () => {
  const moves = new Map();
  const answer = ({ url }, response) =>
    response.writeHead(moves.has(url) ? 302 : 200, { location: moves.get(url) ?? "" }).end();
  const [api, other] = [await listen(answer), await listen(answer)];
  moves.set("/v1/a", "/v1/b").set("/v1/b", `${other.url}/c`).set("/c", `${api.url}/v1/d`).set("/loop", "/loop");
  await get({ url: `${api.url}/v1/a`, service: `${api.url}/v1/`, authorization: "T" });
  expect([...api.seen, ...other.seen].map(({ authorization }) => authorization)).toEqual([
    "T",
    "T",
    undefined,
    undefined,
  ]);
  await expect(get({ url: `${api.url}/loop` })).rejects.toThrow(/in a loop/);
  expect(await get({ url: `${api.url}/v1/a`, body: "password" })).toEqual([302, ""]);
});

test("a token stays behind on a redirect to another service of the same host", async () => {
  const site = await listen(({ url }, response) =>
    response.writeHead(302, url === "/v1/a" ? { location: "/b" } : {}).end(),
  );
  await get({ url: `${site.url}/v1/a`, service: `${site.url}/v1/`, authorization: "T" });
  expect(site.seen.map(({ authorization }) => authorization)).toEqual(["T", undefined]);
});

test("a redirect to another protocol is refused, and its address is not repeated", async () => {
  const site = await listen(({ headers }, response) =>
    response.writeHead(302, { location: `ftp://${headers.host}/SECRET` }).end(),
  );
  await expect(get({ url: site.url })).rejects.toThrow(/^it redirected to an address that is not secure$/);
});

test("each address of a host has time to connect over a slow link", async () => {
  const [proxy, site] = [await listen(), await listen()];
  const connect = vi.spyOn(Socket.prototype, "connect");
  onTestFinished(() => connect.mockRestore());
  for (const env of [{}, { http_proxy: proxy.url }]) await get({ url: site.url }, env);
  const waits = connect.mock.calls.map((call) => call.flat()[0].autoSelectFamilyAttemptTimeout);
  expect(waits).toEqual([2500, 2500]);
});

describe("the webhook", () => {
  async function post(error, statuses = [204]) {
    const hook = await listen((_request, response) => response.writeHead(statuses.shift() ?? 500).end());
    const warnings = [];
    const settings = readSettings({
      F1LAKE_DIR: join(scratchDir(), "lake"),
      F1LAKE_WEBHOOK_URL: `${hook.url}/SECRET`,
      F1LAKE_RETRY_DELAY_S: "0.001",
    });
    await reportToWebhook(settings, { warn: (text) => warnings.push(text) }, { exitCode: 1, errors: [error] });
    return { posts: hook.seen.map(({ body }) => JSON.parse(body)), warnings };
  }

  test("escapes a source's words for Slack, and lets them mention nobody on Discord", async () => {
    const error = "<!channel> laps?a=1&b<2 @everyone";
    expect((await post(error)).posts).toMatchObject([
      {
        text: expect.stringContaining(": &lt;!channel&gt; laps?a=1&amp;b&lt;2 @everyone"),
        content: expect.stringContaining(error),
        allowed_mentions: { parse: [] },
        errors: [error],
      },
    ]);
  });

  test.each(["<", "🏁", "x🏁&"])(
    "is cut to 2,000 characters after escaping %s, and between characters",
    async (piece) => {
      const [{ text, content }] = (await post(piece.repeat(2500))).posts;
      for (const message of [text, content]) {
        expect(message.length).toBeGreaterThan(1990);
        expect(message.length).toBeLessThanOrEqual(2000);
        expect(message.isWellFormed()).toBe(true);
      }
      expect(text).toMatch(/(&lt;|&amp;|🏁|x)…$/);
    },
  );

  test("is tried again when it is busy, but not when it refuses", async () => {
    expect(await post("x", [429, 503, 200])).toMatchObject({ posts: { length: 3 }, warnings: [] });
    expect(await post("x", [404])).toMatchObject({
      posts: { length: 1 },
      warnings: [expect.stringMatching(/^(?!.*SECRET).*HTTP 404/)],
    });
  });
});

test("a reply that is refused unread is hung up on, so that it cannot keep the process alive", async () => {
  let closed;
  const site = await listen((request, response) => {
    closed = once(request.socket, "close");
    response.writeHead(502).write("<html>");
  });
  const refuse = () => {
    throw new Error("refused");
  };
  await expect(send({ settings: readSettings({}) }, { url: site.url }, refuse)).rejects.toThrow("refused");
  await closed.catch(() => {});
}, 20_000);
