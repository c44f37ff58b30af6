import type { Agent, ClientRequest, OutgoingHttpHeaders, RequestOptions } from "node:http";
import { unescape as percentDecoded } from "node:querystring";
import type { Environment } from "../../common/settings.js";
import { proxyFor } from "./proxy.js";

const agents = new Map<string, Agent>();

/** Starts a request, directly or through the environment's proxy. TLS and tunnels load only when they are needed. */
export async function connect(
  url: URL,
  options: Pick<RequestOptions, "method" | "signal"> & { readonly headers: OutgoingHttpHeaders },
  env: Environment,
): Promise<ClientRequest> {
  const proxy = proxyFor(url, env);
  if (!proxy) return start(url, options);
  const login = percentDecoded(`${proxy.username}:${proxy.password}`);
  const toProxy = proxy.username ? { "Proxy-Authorization": `Basic ${Buffer.from(login).toString("base64")}` } : {};
  if (url.protocol === "http:") {
    const path = url.origin + url.pathname + url.search;
    const auth = url.username ? percentDecoded(`${url.username}:${url.password}`) : undefined;
    const headers = { ...options.headers, ...toProxy, Host: url.host };
    return start(new URL(proxy.origin), { ...options, path, auth, headers });
  }
  const { HttpsProxyAgent } = await import("https-proxy-agent");
  return start(url, { ...options, agent: new HttpsProxyAgent(proxy.origin, { headers: toProxy }) });
}

async function start(url: URL, options: RequestOptions): Promise<ClientRequest> {
  const { Agent, request } = await (url.protocol === "https:" ? import("node:https") : import("node:http"));
  // Node's global agents may follow the process's proxy variables, and these follow only the settings.
  const agent = agents.get(url.protocol) ?? new Agent({ keepAlive: true, timeout: 5000 });
  agents.set(url.protocol, agent);
  return request(url, { agent, ...options });
}
