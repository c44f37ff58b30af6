import type { Readable } from "node:stream";
import { codeOf } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";

const MAX_REDIRECTS = 5;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/** A failure that another attempt may not meet. Its message holds no address and no credentials. */
export class Hiccup extends Error {
  constructor(
    message: string,
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

export interface Reply {
  readonly status: number;
  /** It came from Kaggle's API itself, not from where that redirected to. */
  readonly isFromApi: boolean;
  header(name: string): string | undefined;
  /** Fails with a Hiccup when the connection breaks or falls silent. */
  readonly body: AsyncIterable<Buffer>;
}

export interface Request {
  readonly settings: Settings;
  readonly signal: AbortSignal;
  readonly authorization?: string;
  readonly path: string;
  readonly headers?: Readonly<Record<string, string>>;
}

/** One GET of Kaggle's API. Redirects are followed here, so that credentials go to the API and nowhere else. */
export async function get<T>(request: Request, use: (reply: Reply) => Promise<T>): Promise<T> {
  const { axios } = await import("../http/axios.js");
  const { settings, signal, authorization } = request;
  const api = new URL(`${settings.kaggleUrl}/`).href;
  const connection = new AbortController();
  const hangUp = (): void => connection.abort();
  const silence = setTimeout(hangUp, settings.timeoutMs);
  signal.addEventListener("abort", hangUp);

  // Errors from axios carry the request's address and headers, so only their code is passed on.
  const broken = (error: unknown): never => {
    signal.throwIfAborted();
    if (connection.signal.aborted) throw new Hiccup(`no answer for ${settings.timeoutMs / 1000} s`);
    throw new Hiccup(`the connection failed with ${codeOf(error) ?? "an error"}`);
  };
  async function* watched(stream: Readable): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of stream) {
        silence.refresh();
        yield chunk;
      }
    } catch (error) {
      broken(error);
    }
  }

  try {
    signal.throwIfAborted();
    let url = api + request.path;
    let isFromApi = true;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const login = isFromApi && authorization ? { Authorization: authorization } : {};
      const { status, headers, data } = await axios
        .get<Readable>(url, {
          headers: { "User-Agent": "f1lake", "Accept-Encoding": "identity", ...request.headers, ...login },
          responseType: "stream",
          decompress: false,
          maxRedirects: 0,
          validateStatus: null,
          signal: connection.signal,
        })
        .catch(broken);
      silence.refresh();
      data.on("error", () => {});
      const header = (name: string): string | undefined => headers[name]?.toString();
      const location = REDIRECTS.has(status) ? header("location") : undefined;
      try {
        if (location === undefined) return await use({ status, isFromApi, header, body: watched(data) });
      } finally {
        data.destroy();
      }
      const next = URL.canParse(location, url) ? new URL(location, url) : undefined;
      if (next?.protocol !== "https:" && next?.protocol !== new URL(url).protocol) {
        throw new Hiccup("it redirected to an address that is not secure");
      }
      url = next.href;
      isFromApi &&= url.startsWith(api);
    }
    throw new Hiccup("it redirected in a loop");
  } finally {
    clearTimeout(silence);
    signal.removeEventListener("abort", hangUp);
  }
}
