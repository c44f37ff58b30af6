import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { messageOf } from "../common/errors.js";
import type { EndpointName } from "../schemas/openf1/contracts.js";
import { f1dbFiles } from "./f1db/release.js";
import { historyFiles } from "./history/history.js";
import { F1dbReleases } from "./http/f1db-releases.js";
import { Gate, type GateOptions } from "./http/gate.js";
import { KaggleApi } from "./http/kaggle-api.js";
import { answerQuery, type Controls, matchingBatches } from "./http/openf1-api.js";
import { json, type Reply, send } from "./http/reply.js";
import { Feed } from "./openf1/feed.js";
import type { Row } from "./openf1/row.js";
import type { SampleOptions } from "./options.js";
import type { Meeting, Session } from "./world/calendar.js";
import { World } from "./world/world.js";

interface Hooks extends Controls {
  /** Sees each request first, and returns true if it takes over the answer. */
  intercept: ((request: IncomingMessage, response: ServerResponse) => boolean) | undefined;
}

export type SampleServerOptions = SampleOptions & GateOptions & Partial<Hooks>;

export interface LoggedRequest {
  readonly method: string;
  /** The path and query, as sent. */
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  /** Undefined until an answer has begun. */
  status: number | undefined;
}

export interface SampleServer extends Hooks {
  readonly openf1Url: string;
  readonly kaggleUrl: string;
  readonly f1dbUrl: string;
  readonly requests: LoggedRequest[];
  readonly meetings: readonly Meeting[];
  readonly sessions: readonly Session[];
  /** What the server would answer now, without HTTP or a row limit: for a session's key, a query, or everything. */
  rows(endpoint: EndpointName, sessionKeyOrQuery?: number | string): Row[];
  /** The text of each file in the archive that Kaggle would serve now, by name. */
  historyFiles(): Record<string, string>;
  /** The same for F1DB's latest release. */
  f1dbFiles(): Record<string, string>;
  close(): Promise<void>;
}

/**
 * Offers the fictional sample on 127.0.0.1 as OpenF1, Kaggle and F1DB would. By default the last race is yet to be run.
 * It has no `csv=true`, single-file Kaggle download, testing week or cancelled session, and its words for a wrong
 * password and an expired token are a guess.
 */
export async function startSampleServer(options: SampleServerOptions = {}): Promise<SampleServer> {
  const world = new World(options);
  const feed = new Feed(world);
  const gate = new Gate(options, feed.sessions);
  const http = createServer((request, response) => {
    serve(request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end(`The sample server failed: ${messageOf(error)}`);
    });
  });
  // A client that shares this process can stall past the usual timeout, and would then reuse a closing connection.
  http.keepAliveTimeout = 0;
  await once(http.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${(http.address() as AddressInfo).port}`;
  const kaggle = new KaggleApi(world, origin);
  const f1db = new F1dbReleases(world, `${origin}/f1db`);

  const server: SampleServer = {
    openf1Url: `${origin}/v1`,
    kaggleUrl: `${origin}/api/v1`,
    f1dbUrl: `${origin}/f1db`,
    requests: [],
    meetings: feed.meetings,
    sessions: feed.sessions,
    now: options.now ?? (() => world.eveOfLastRace),
    maxRows: options.maxRows ?? 100_000,
    intercept: options.intercept,
    revise: options.revise,
    rows: (endpoint, wanted = "") =>
      [
        ...matchingBatches(feed, server, endpoint, typeof wanted === "number" ? `session_key=${wanted}` : wanted),
      ].flat(),
    historyFiles: () => historyFiles(world, Number(server.now())),
    f1dbFiles: () => f1dbFiles(world, Number(server.now())),
    close: async () => {
      const closed = new Promise((resolve) => http.close(resolve));
      http.closeAllConnections();
      await closed;
    },
  };

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = "GET", url = "/", headers } = request;
    const logged: LoggedRequest = { method, url, headers, status: undefined };
    server.requests.push(logged);
    response.on("close", () => {
      if (response.headersSent) logged.status = response.statusCode;
    });
    if (server.intercept?.(request, response)) return;
    const reply = await route(request);
    logged.status = reply.status;
    await send(request, response, reply);
  }

  async function route(request: IncomingMessage): Promise<Reply> {
    const [path = "", query = ""] = (request.url ?? "").split(/\?(.*)/s);
    const now = Number(server.now());
    if (request.method === "POST" && path === "/token")
      return gate.logIn(new URLSearchParams(await text(request)), now);
    if (request.method !== "GET") return json(405, { detail: "Method Not Allowed" });
    if (path.startsWith("/f1db/")) return f1db.answer(path, now);
    if (!path.startsWith("/v1/")) return kaggle.answer(path, new URLSearchParams(query), request.headers.range, now);
    return gate.refusal(request.headers.authorization, now) ?? answerQuery(feed, server, path.slice(4), query);
  }

  return server;
}
