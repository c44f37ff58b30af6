// Real S3 servers on loopback. As vitest's global setup, one serves every test file of a project.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { CreateBucketCommand, S3Client } from "@aws-sdk/client-s3";
import pRetry from "p-retry";
import { installPackages, TOOLS_DIR } from "../../scripts/python-env.js";

const MINIO_VERSION = "2025.01.20.14.49.07";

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

export function installMinio() {
  const folder = join(TOOLS_DIR, `minio-${MINIO_VERSION}`);
  const program = join(folder, "bin", "minio");
  if (existsSync(program)) return program;
  const args = ["create", "-q", "-y", "-p", folder, "-c", "conda-forge", `minio-server=${MINIO_VERSION}`];
  try {
    execFileSync("micromamba", args, { stdio: ["ignore", 2, 2] });
  } catch (cause) {
    throw new Error("MinIO could not be installed from conda-forge. That needs micromamba on PATH.", { cause });
  }
  return program;
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function startMinio() {
  const program = installMinio();
  const [home, address] = [mkdtempSync(join(tmpdir(), "f1lake-minio-")), `127.0.0.1:${await freePort()}`];
  const env = {
    HOME: home,
    MINIO_ROOT_USER: LOGIN.AWS_ACCESS_KEY_ID,
    MINIO_ROOT_PASSWORD: LOGIN.AWS_SECRET_ACCESS_KEY,
    MINIO_UPDATE: "off",
    MINIO_BROWSER: "off",
    MINIO_CALLHOME_ENABLE: "off",
  };
  const child = spawn(program, ["server", "--quiet", "--address", address, join(home, "data")], {
    env,
    stdio: ["ignore", "ignore", "inherit"],
  });
  const exited = once(child, "exit");
  const close = async () => {
    child.kill("SIGKILL");
    await exited;
    rmSync(home, { recursive: true, force: true });
  };
  const url = `http://${address}`;
  await pRetry(() => makeBucket(url), { retries: 300, minTimeout: 200, factor: 1 }).catch(async (cause) => {
    await close();
    throw new Error("MinIO did not start", { cause });
  });
  return { url, close };
}

/** Returns the new bucket's name. */
export async function makeBucket(endpoint) {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
  const credentials = { accessKeyId: LOGIN.AWS_ACCESS_KEY_ID, secretAccessKey: LOGIN.AWS_SECRET_ACCESS_KEY };
  const client = new S3Client({ endpoint, credentials, region: LOGIN.AWS_REGION, forcePathStyle: true });
  const Bucket = `b${crypto.randomUUID()}`;
  await client.send(new CreateBucketCommand({ Bucket })).finally(() => client.destroy());
  return Bucket;
}

/** Moto checks no signature, but takes a request without one for an outsider's. */
export const SIGNED = {
  authorization: "AWS4-HMAC-SHA256 Credential=test/20250101/us-east-1/s3/aws4_request, SignedHeaders=host, Signature=0",
};

export default async function setup({ name, provide }) {
  const { url, close } = await (name === "minio" ? startMinio() : startMoto());
  provide("s3", url);
  return close;
}
