import { once } from "node:events";
import { createServer, request } from "node:http";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";

/**
 * Stands before an S3 server, and notes every request. `proxy.fault(request)` may wait, or return "cut" (it never
 * arrives), "lose" (it takes effect, unanswered), "halve" or "flip" (the reply's body), "stall", "accept" (a failed
 * condition is answered as a success), or `{ status, code }`.
 */
export async function startProxy(upstream, { delayMs = 0 } = {}) {
  const proxy = { requests: [], fault: undefined };
  const server = createServer((incoming, outgoing) => answer(incoming, outgoing).catch(() => outgoing.destroy()));

  async function answer(incoming, outgoing) {
    const { method, headers, url } = incoming;
    const seen = { method, headers, url, key: decodeURIComponent(url.split("?")[0]).split("/").slice(2).join("/") };
    const body = await buffer(incoming);
    proxy.requests.push(seen);
    const fault = await proxy.fault?.(seen);
    if (delayMs > 0) await sleep(delayMs);
    if (fault === "cut") return outgoing.destroy();
    if (fault?.status) {
      // As S3 does, it quotes the request.
      const error = `<Error><Code>${fault.code}</Code><Message>${headers.authorization}</Message></Error>`;
      return outgoing.writeHead(fault.status, { "content-type": "application/xml" }).end(error);
    }
    const [reply] = await once(request(upstream + url, { method, headers, agent: false }).end(body), "response");
    const content = await buffer(reply);
    if (fault === "lose") return outgoing.destroy();
    if (fault === "accept" && reply.statusCode >= 400) return outgoing.writeHead(200, { etag: '"0"' }).end();
    if (fault === "flip") content[content.length >> 1] ^= 1;
    const { connection: _, ...passed } = reply.headers;
    outgoing.writeHead(reply.statusCode, passed);
    if (fault !== "halve" && fault !== "stall") return outgoing.end(content);
    outgoing.write(content.subarray(0, content.length >> 1), () => fault === "halve" && outgoing.destroy());
  }

  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(proxy, {
    url: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  });
}
