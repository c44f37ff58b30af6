import { BlockList, isIP } from "node:net";
import { UsageError } from "../../common/errors.js";
import type { Environment } from "../../common/settings.js";

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|::1)$/;

/** As in curl: the proxy that `https_proxy`, `http_proxy` or `all_proxy` names for an address, unless `no_proxy` exempts it. */
export function proxyFor(url: URL, env: Environment): URL | undefined {
  const variable = (name: string): string => env[name] || env[name.toUpperCase()] || "";
  const name = [`${url.protocol.slice(0, -1)}_proxy`, "all_proxy"].find(variable);
  const exemptions =
    variable("no_proxy")
      .toLowerCase()
      .match(/[^,\s]+/g) ?? [];
  if (!name || exemptions.some((entry) => exempts(entry, url))) return undefined;
  const address = variable(name).includes("://") ? variable(name) : `http://${variable(name)}`;
  // A password may hold a bare per cent sign.
  if (/^https?:/i.test(address) && URL.canParse(address)) return new URL(address.replace(/%(?![\da-f]{2})/gi, "%25"));
  throw new UsageError(`Set ${name.toUpperCase()} to an http or https address, or list ${url.hostname} in NO_PROXY.`);
}

/** An entry is `*`, a network such as `10.0.0.0/8`, or a domain with its subdomains and an optional port. */
function exempts(entry: string, url: URL): boolean {
  const bare = (name: string): string => name.replace(/^\[|\]$|\.$/g, "");
  const host = bare(url.hostname);
  const [, network, bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
  if (network) return isInNetwork(host, bare(network), Number(bits));
  const [, given = entry, port] = (!isIP(entry) && /^(.+):(\d+)$/.exec(entry)) || [];
  if (port && port !== (url.port || (url.protocol === "https:" ? "443" : "80"))) return false;
  const name = bare(given).replace(/^\*?\./, "");
  const isSubdomain = !isIP(host) && host.endsWith(`.${name}`);
  return name === "*" || host === name || isSubdomain || (LOOPBACK.test(host) && LOOPBACK.test(name));
}

function isInNetwork(host: string, network: string, bits: number): boolean {
  const version = isIP(network);
  if (version === 0 || isIP(host) !== version || bits > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? "ipv4" : "ipv6";
  const list = new BlockList();
  list.addSubnet(network, bits, family);
  return list.check(host, family);
}
