import http from "node:http";
import https from "node:https";
import { HttpProxyAgent } from "http-proxy-agent";
import { HttpsProxyAgent } from "https-proxy-agent";
import type { Environment } from "../../common/settings.js";
import { proxyFor } from "./proxy.js";

/** Node gives each address of a dual-stack host 250 ms to connect, which is too little on a slow link. */
const PATIENT = { autoSelectFamilyAttemptTimeout: 2500 };
const KEPT_ALIVE = { ...PATIENT, keepAlive: true, timeout: 5000 };
const DIRECT = { http: new http.Agent(KEPT_ALIVE), https: new https.Agent(KEPT_ALIVE) };

/** The way to an address. axios's own choice of a proxy ignores the settings, and differs from curl's. */
export function agentsFor(url: URL, env: Environment): Record<"http" | "https", http.Agent> {
  const proxy = proxyFor(url, env);
  return proxy ? { http: new HttpProxyAgent(proxy, PATIENT), https: new HttpsProxyAgent(proxy, PATIENT) } : DIRECT;
}
