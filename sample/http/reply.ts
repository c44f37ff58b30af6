import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";

export interface Reply {
  readonly status: number;
  readonly headers: OutgoingHttpHeaders;
  readonly body: readonly Buffer[];
}

export const JSON_TYPE = { "content-type": "application/json" };

export function json(status: number, value: unknown, headers: OutgoingHttpHeaders = {}): Reply {
  return { status, headers: { ...JSON_TYPE, ...headers }, body: [Buffer.from(JSON.stringify(value))] };
}

export const NOT_FOUND = json(404, { detail: "Not Found" });

export async function send(request: IncomingMessage, response: ServerResponse, reply: Reply): Promise<void> {
  const { status, headers, body } = reply;
  const isJson = headers["content-type"] === JSON_TYPE["content-type"];
  if (status === 200 && isJson && /\bgzip\b/.test(String(request.headers["accept-encoding"]))) {
    response.writeHead(status, { ...headers, "content-encoding": "gzip" });
    await pipeline(Readable.from(body), createGzip({ level: 1 }), response);
  } else {
    response.writeHead(status, { ...headers, "content-length": body.reduce((bytes, part) => bytes + part.length, 0) });
    await pipeline(Readable.from(body), response);
  }
}
