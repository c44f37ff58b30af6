import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { pipeline, type Readable } from "node:stream";
import { codeOf, LakeError } from "../../common/errors.js";
import { connect } from "./connect.js";
import { type HttpContext, PassingFault } from "./retry.js";

const MOST_REDIRECTS = 5;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

export interface Request {
  readonly url: string;
  readonly headers?: Readonly<Record<string, string>>;
  /** Makes it a POST, which follows no redirect. */
  readonly body?: string;
  /** The start of the service's addresses. Once a redirect has left them, `authorization` is no longer sent. */
  readonly service?: string;
  readonly authorization?: string;
  /** Asks for the body compressed, and unpacks it. */
  readonly gzip?: boolean;
  /** A body that trickles never falls silent, so it can be given this many timeouts in all. */
  readonly timeoutsInAll?: number;
}

export interface Response {
  readonly status: number;
  /** It came from the service itself, not from where that redirected to. */
  readonly isFromService: boolean;
  header(name: string): string | undefined;
  /** Fails with a PassingFault when the connection breaks or falls silent. */
  readonly body: AsyncIterable<Buffer>;
}

/** Makes one attempt, and hands the response to `use`, whatever its status. */
export async function send<T>(
  { settings, signal }: HttpContext,
  request: Request,
  use: (response: Response) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const { timeoutMs, env } = settings;
  const connection = new AbortController();
  const hangUp = (why?: string) => (): void => connection.abort(why);
  const silence = setTimeout(hangUp(`no answer for ${timeoutMs / 1000} s`), timeoutMs);
  const deadline =
    request.timeoutsInAll && setTimeout(hangUp("the reply never ended"), timeoutMs * request.timeoutsInAll);
  const stop = hangUp();
  signal?.addEventListener("abort", stop);

  // An error's own message can hold the address, which may be signed or secret, so only its code is passed on.
  const broken = (what: string, error: unknown): never => {
    signal?.throwIfAborted();
    if (error instanceof LakeError) throw error;
    const { aborted, reason } = connection.signal;
    throw new PassingFault(aborted ? reason : `${what} (${codeOf(error) ?? "the connection failed"})`);
  };
  async function* watched(message: IncomingMessage): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of request.gzip ? await unpacked(message) : message) {
        yield chunk;
        silence.refresh();
      }
      // A body that is delimited by the connection's end looks whole when it is hung up on.
      connection.signal.throwIfAborted();
    } catch (error) {
      broken("the reply was cut off", error);
    }
  }
  async function open(url: URL, authorization?: string): Promise<IncomingMessage> {
    const headers = {
      "User-Agent": "f1lake",
      "Accept-Encoding": request.gzip ? "gzip" : "identity",
      ...request.headers,
      ...(authorization && { Authorization: authorization }),
    };
    const method = request.body === undefined ? "GET" : "POST";
    const outgoing = await connect(url, { method, headers, signal: connection.signal }, env);
    const answered = once(outgoing, "response", { signal: connection.signal });
    outgoing.on("error", () => {}).end(request.body);
    return (await answered)[0].on("error", () => {});
  }

  try {
    let url = new URL(request.url);
    let isFromService = true;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const login = isFromService ? request.authorization : undefined;
      const message = await open(url, login).catch((error: unknown) => broken("no answer", error));
      silence.refresh();
      const status = message.statusCode ?? 0;
      const header = (name: string): string | undefined => message.headers[name]?.toString();
      const location = REDIRECTS.has(status) && request.body === undefined ? header("location") : undefined;
      try {
        if (location === undefined) return await use({ status, isFromService, header, body: watched(message) });
      } finally {
        message.destroy();
      }
      url = redirected(url, location);
      isFromService &&= request.service !== undefined && url.href.startsWith(new URL(request.service).href);
    }
    throw new PassingFault("it redirected in a loop");
  } finally {
    clearTimeout(silence);
    clearTimeout(deadline);
    signal?.removeEventListener("abort", stop);
  }
}

/** A body that is not data, or its first `mostBytes` and a little more. */
export async function readText({ body }: Response, mostBytes: number): Promise<string> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of body) {
    chunks.push(chunk);
    bytes += chunk.length;
    if (bytes > mostBytes) break;
  }
  return Buffer.concat(chunks).toString();
}

async function unpacked(message: IncomingMessage): Promise<Readable> {
  if (!/gzip|deflate/i.test(message.headers["content-encoding"] ?? "")) return message;
  const { createUnzip } = await import("node:zlib");
  return pipeline(message, createUnzip({ chunkSize: 256 * 1024 }), () => {});
}

function redirected(from: URL, location: string): URL {
  const next = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (next && (next.protocol === "https:" || next.protocol === from.protocol)) return next;
  throw new PassingFault("it redirected to an address that is not secure");
}
