// A real S3 server on loopback. As vitest's global setup, one serves every test file.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { installPackages } from "../../scripts/python-env.js";

// S3 decides a conditional PUT atomically. Moto checks and then writes, so its requests are made to take turns.
const SERVER = `
import logging, sys, threading
from moto.moto_server.werkzeug_app import create_backend_app
from werkzeug.serving import make_server

logging.getLogger("werkzeug").disabled = True
app, turn = create_backend_app("s3"), threading.Lock()

def in_turn(environ, start_response):
    with turn:
        return app(environ, start_response)

server = make_server("127.0.0.1", 0, in_turn, threaded=True)
threading.Thread(target=server.serve_forever, daemon=True).start()
print(server.server_port, flush=True)
sys.stdin.read()
`;

export const LOGIN = {
  AWS_REGION: "us-east-1",
  AWS_ACCESS_KEY_ID: "TESTKEYID4242",
  AWS_SECRET_ACCESS_KEY: "test-secret-4242",
  AWS_EC2_METADATA_DISABLED: "true",
};

export async function startMoto() {
  const child = spawn(installPackages("tests"), ["-c", SERVER], { env: LOGIN, stdio: ["pipe", "pipe", "inherit"] });
  const [port] = await Promise.race([
    once(createInterface(child.stdout), "line"),
    once(child, "exit").then(() => [undefined]),
  ]);
  if (!port) throw new Error("moto did not start");
  return { url: `http://127.0.0.1:${port}`, close: () => void child.stdin.end() };
}

/** Returns the new bucket's name. */
export async function makeBucket(url) {
  const name = `b${crypto.randomUUID()}`;
  const { status } = await fetch(`${url}/${name}`, { method: "PUT", headers: SIGNED });
  if (status !== 200) throw new Error(`moto answered ${status}`);
  return name;
}

/** Moto checks no signature, but takes a request without one for an outsider's. */
export const SIGNED = {
  authorization: "AWS4-HMAC-SHA256 Credential=test/20250101/us-east-1/s3/aws4_request, SignedHeaders=host, Signature=0",
};

export default async function setup({ provide }) {
  const { url, close } = await startMoto();
  provide("moto", url);
  return close;
}
