import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installPackages, QUIET_TOOLS } from "../../scripts/python-env.js";
import { scratchDir } from "../support/scratch.js";

const SMALL_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
const DEFAULTS = `
spark.ui.enabled false
spark.master.rest.enabled false
spark.driver.memory 640m
spark.driver.extraJavaOptions ${SMALL_JVM}
spark.executor.memory 512m
spark.executor.extraJavaOptions ${SMALL_JVM}
spark.sql.shuffle.partitions 4
spark.sql.adaptive.coalescePartitions.enabled false
spark.scheduler.minRegisteredResourcesRatio 1
spark.cores.max 2
`;

/** A standalone master on 127.0.0.1, with no workers until they are added. */
export async function startCluster() {
  const python = installPackages("tests");
  const home = String(execFileSync(python, ["-c", "import pyspark; print(pyspark.__path__[0])"])).trim();
  const folder = scratchDir();
  writeFileSync(join(folder, "spark-defaults.conf"), DEFAULTS);
  const env = { ...QUIET_TOOLS, SPARK_HOME: home, SPARK_CONF_DIR: folder, SPARK_LOCAL_DIRS: folder };
  const daemons = [];
  const workDirs = [];

  function start(name, args, ready) {
    const common = ["--host", "127.0.0.1", "--port", "0", "--webui-port", "0"];
    const child = spawn(join(home, "bin/spark-class"), [`org.apache.spark.deploy.${name}`, ...common, ...args], {
      cwd: folder,
      env: { PATH: process.env.PATH, ...env, SPARK_DAEMON_MEMORY: "256m", SPARK_DAEMON_JAVA_OPTS: SMALL_JVM },
      stdio: ["ignore", "ignore", "pipe"],
    });
    const daemon = { child, ended: once(child, "exit"), log: "" };
    daemons.push(daemon);
    return new Promise((resolve, reject) => {
      child.stderr.on("data", (chunk) => {
        daemon.log += chunk;
        const found = ready.exec(daemon.log);
        if (found) resolve(found[1]);
      });
      child.on("exit", () => reject(new Error(`${name} stopped: ${daemon.log}`)));
    });
  }

  const url = await start("master.Master", [], /Starting Spark master at (spark:\S+)\s[\s\S]*ALIVE/);
  return {
    url,
    /** What f1lake needs in its environment. */
    env: { ...env, F1LAKE_SPARK_PYTHON: python },
    addWorker() {
      workDirs.push(scratchDir());
      const args = ["--cores", "1", "--memory", "1g", "--work-dir", workDirs.at(-1), url];
      return start("worker.Worker", args, /(Successfully registered with master)/);
    },
    runningApplications() {
      const count = (event) => daemons[0].log.split(event).length;
      return count("Registered app") - count("Removing app");
    },
    /** How many tasks each worker's executors have finished. */
    finishedTasks: () =>
      workDirs.map((dir) => {
        const logs = readdirSync(dir, { recursive: true }).filter((path) => path.endsWith("stderr"));
        return logs.flatMap((path) => readFileSync(join(dir, path), "utf8").match(/Finished task/g) ?? []).length;
      }),
    async stop() {
      for (const { child } of daemons) child.kill();
      await Promise.all(daemons.map(({ ended }) => ended));
    },
  };
}
