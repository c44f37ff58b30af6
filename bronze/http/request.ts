import type { Readable } from "node:stream";
import type { AxiosRequestConfig } from "axios";
import { codeOf, LakeError } from "../../common/errors.js";
import { type HttpContext, TransientError } from "./retry.js";

const MOST_REDIRECTS = 5;

export interface Request {
  readonly url: string;
  readonly headers?: Readonly<Record<string, string>>;
  /** Makes it a POST, which follows no redirect. */
  readonly body?: string;
  /** Hands over a redirect as the response. */
  readonly stopsAtRedirect?: boolean;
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
  /** Fails with a TransientError when the connection breaks or falls silent. */
  readonly body: AsyncIterable<Buffer>;
}

/** Makes one attempt, and hands the response to `use`, whatever its status. */
export async function send<T>(
  { settings, signal }: HttpContext,
  request: Request,
  use: (response: Response) => Promise<T>,
): Promise<T> {
  // Most commands make no request, and should not wait for these to load.
  const [{ default: axios }, { agentsFor }] = await Promise.all([import("axios"), import("./agents.js")]);
  signal?.throwIfAborted();
  const { timeoutMs, env } = settings;
  const { url, body, service, authorization, gzip = false, timeoutsInAll } = request;
  const agents = agentsFor(new URL(url), env);
  const connection = new AbortController();
  const hangUp = (why: string) => (): void => connection.abort(new TransientError(why));
  const silence = setTimeout(hangUp(`no answer for ${timeoutMs / 1000} s`), timeoutMs);
  const deadline = timeoutsInAll && setTimeout(hangUp("the reply never ended"), timeoutMs * timeoutsInAll);
  const stop = (): void => connection.abort(signal?.reason);
  signal?.addEventListener("abort", stop);
  let isFromService = true;
  let reply: Readable | undefined;

  // An error's own message can hold the address, which may be signed or secret, so only its code is passed on.
  const broken = (what: string, error: unknown): never => {
    connection.signal.throwIfAborted();
    const cause = rootCause(error);
    if (cause instanceof LakeError || cause instanceof TransientError) throw cause;
    if (codeOf(error) === "ERR_FR_TOO_MANY_REDIRECTS") throw new TransientError("it redirected in a loop");
    throw new TransientError(`${what} (${codeOf(error) ?? "the connection failed"})`);
  };
  async function* watched(stream: Readable): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of stream) {
        yield chunk;
        silence.refresh();
      }
      // A body that is delimited by the connection's end looks whole when it is hung up on.
      connection.signal.throwIfAborted();
    } catch (error) {
      broken("the reply was cut off", error);
    }
  }
  const beforeRedirect: AxiosRequestConfig["beforeRedirect"] = (next, _response, previous) => {
    const to = new URL(next.href);
    if (to.protocol !== "https:" && to.protocol !== new URL(previous.url).protocol) {
      throw new TransientError("it redirected to an address that is not secure");
    }
    isFromService &&= service !== undefined && to.href.startsWith(new URL(service).href);
    if (!isFromService) delete next.headers.Authorization;
    next.agents = agentsFor(to, env);
    silence.refresh();
  };

  try {
    const { status, headers, data } = await axios<Readable>(url, {
      ...(body !== undefined && { method: "POST", data: body }),
      maxRedirects: body !== undefined || request.stopsAtRedirect ? 0 : MOST_REDIRECTS,
      headers: {
        "User-Agent": "f1lake",
        Accept: "*/*",
        "Accept-Encoding": gzip ? "gzip" : "identity",
        Authorization: authorization,
        ...request.headers,
      },
      responseType: "stream",
      decompress: gzip,
      validateStatus: null,
      proxy: false,
      httpAgent: agents.http,
      httpsAgent: agents.https,
      beforeRedirect,
      signal: connection.signal,
    }).catch((error: unknown) => broken("no answer", error));
    silence.refresh();
    // An error that comes before `use` reads the body must not end the process.
    reply = data.on("error", () => {});
    const header = (name: string): string | undefined => headers[name]?.toString();
    return await use({ status, isFromService, header, body: watched(data) });
  } finally {
    // A reply that is left unread would keep the process alive.
    reply?.destroy();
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

function rootCause(error: unknown): unknown {
  return error instanceof Error && error.cause ? rootCause(error.cause) : error;
}
