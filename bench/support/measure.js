import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const SAMPLE_MS = 25;
const TICKS_PER_S = 100;

/**
 * Runs a program in a session of its own, and gives its wall time with the CPU time and peak memory of everything it
 * started. Memory is the largest sum of resident sets in a sample, or one process's own peak if that is larger.
 */
export async function measure([program, ...args], { env, cwd, exitCode = 0 } = {}) {
  const reapedBefore = reapedSeconds();
  const tree = new ProcessTree();
  const started = performance.now();
  const child = spawn(program, args.map(String), { env, cwd, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const stop = () => tree.pids().length > 0 && process.kill(-child.pid);
  process.once("exit", stop);
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (chunk) => (output[stream] += chunk));
  const sampler = setInterval(() => tree.sample(child.pid), SAMPLE_MS);
  let seconds;
  child.on("exit", () => (seconds = (performance.now() - started) / 1000));
  try {
    const [code] = await once(child, "close");
    if (code !== exitCode)
      throw new Error(`${[program, ...args].join(" ")} exited ${code}:\n${output.stderr.slice(-3000)}`);
    // A JVM outlives its Python for a moment, and must not slow the next measurement.
    for (let waits = 0; waits < 200 && tree.pids().length > 0; waits++) await sleep(SAMPLE_MS);
  } finally {
    clearInterval(sampler);
    process.off("exit", stop);
  }
  const cpuSeconds = Math.max(reapedSeconds() - reapedBefore, tree.cpuSeconds());
  return { seconds, cpuSeconds, megabytes: tree.peakBytes / 1e6, ...output };
}

class ProcessTree {
  peakBytes = 0;
  #others = new Set(readdirSync("/proc"));
  #ticks = new Map();
  #alive = [];

  sample(session) {
    let bytes = 0;
    this.#alive = [];
    for (const pid of readdirSync("/proc").filter((name) => !this.#others.has(name))) {
      const stat = statOf(pid);
      if (stat?.session !== session || stat.state === "Z") {
        this.#others.add(pid);
        continue;
      }
      const status = read(`/proc/${pid}/status`) ?? "";
      const size = (field) => Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1] ?? 0) * 1024;
      // Between fork and exec a child shows its parent's memory, so it counts from its second sample.
      if (this.#ticks.has(pid) && stat.ticks > 0) bytes += size("VmRSS");
      this.peakBytes = Math.max(this.peakBytes, bytes, size("VmHWM"));
      this.#ticks.set(pid, stat.ticks);
      this.#alive.push(pid);
    }
  }

  pids() {
    return this.#alive;
  }

  /** Also counts processes that nobody waited for, which the kernel's total for our children leaves out. */
  cpuSeconds() {
    return [...this.#ticks.values()].reduce((sum, ticks) => sum + ticks, 0) / TICKS_PER_S;
  }
}

function reapedSeconds() {
  return statOf("self").childTicks / TICKS_PER_S;
}

function statOf(pid) {
  const fields = read(`/proc/${pid}/stat`)?.split(") ").at(-1).split(" ");
  if (!fields) return undefined;
  const [user, system, childUser, childSystem] = fields.slice(11, 15).map(Number);
  return { state: fields[0], session: Number(fields[3]), ticks: user + system, childTicks: childUser + childSystem };
}

function read(path) {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}
