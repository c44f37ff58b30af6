// Installs the Python packages and Delta Lake jars that the interop tests and benchmarks use, outside the checkout.
// `node scripts/python-env.js [tests|bench]...` prints the folder of the environment's programs.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const LISTS = join(import.meta.dirname, "python");
export const TOOLS_DIR = resolve(process.env.F1LAKE_TOOLS_DIR ?? join(homedir(), ".cache", "f1lake"));
const BIN = join(TOOLS_DIR, "venv", "bin");
export const PYTHON = join(BIN, "python");

/** Keeps the tools to this machine: no usage reports, no version checks, and Spark on loopback. */
export const QUIET_TOOLS = {
  DO_NOT_TRACK: "1",
  DBT_SEND_ANONYMOUS_USAGE_STATS: "false",
  DBT_VERSION_CHECK: "false",
  RUNTIME__DLTHUB_TELEMETRY: "false",
  SPARK_LOCAL_IP: "127.0.0.1",
  PYSPARK_PYTHON: PYTHON,
  ...(process.env.JAVA_HOME && { JAVA_HOME: process.env.JAVA_HOME }),
};

/** Installs one list of scripts/python, and returns the Python that has it. */
export function installPackages(list) {
  const [wanted, constraints] = [join(LISTS, `${list}.txt`), join(LISTS, "constraints.txt")];
  if (!existsSync(PYTHON)) run("python3", "-m", "venv", "--clear", join(TOOLS_DIR, "venv"));
  unlessDone(join(TOOLS_DIR, "venv", `${list}.done`), [wanted, constraints], () =>
    run(PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-r", wanted, "-c", constraints),
  );
  return PYTHON;
}

/** Returns Delta Lake's jars as a class path. */
export function installDeltaJars() {
  return installJars("pom.xml", "jars");
}

/** Likewise Hadoop's S3 connector. */
export function installS3aJars() {
  return installJars("s3a-pom.xml", "s3a-jars");
}

function installJars(list, name) {
  const [pom, folder] = [join(LISTS, list), join(TOOLS_DIR, name)];
  unlessDone(join(folder, "done"), [pom], () => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    run("mvn", "-q", "-B", "-f", pom, "dependency:copy-dependencies", `-DoutputDirectory=${folder}`);
  });
  const jars = readdirSync(folder).filter((file) => file.endsWith(".jar"));
  return jars.map((file) => join(folder, file)).join(":");
}

function unlessDone(stamp, lists, install) {
  const digest = lists.reduce((hash, path) => hash.update(readFileSync(path)), createHash("sha256")).digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  process.stderr.write(`Installing ${lists[0]} into ${TOOLS_DIR}\n`);
  install();
  writeFileSync(stamp, digest);
}

function run(program, ...args) {
  try {
    execFileSync(program, args, { stdio: ["ignore", 2, 2] });
  } catch (error) {
    const cause = error.code === "ENOENT" ? "is not installed" : "failed";
    throw new Error(`${program} ${cause}. The interop tests and benchmarks need Python 3.11, Java 17 and Maven.`);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const list of process.argv.length > 2 ? process.argv.slice(2) : ["tests"]) installPackages(list);
  installDeltaJars();
  console.log(BIN);
}
