import { type ChildProcess, fork } from "node:child_process";
import pLimit from "p-limit";
import { LakeError } from "../../common/errors.js";
import { duration } from "../../common/wording.js";
import type { Reply, Request } from "./worker.js";

export interface Limits {
  readonly timeoutMs: number;
  /** DuckDB's working memory, such as `1GB`. */
  readonly memory: string;
}

export type Ask = <T>(request: Request) => Promise<T>;

const MOST_AT_ONCE = 2;
/** What a worker may hold beside DuckDB's working memory. One that holds more after a query is replaced. */
const OVERHEAD_BYTES = 300e6;

/**
 * The processes that run an assistant's SQL. DuckDB cannot interrupt a function in the middle of a value, and some SQL
 * crashes it, so a query is stopped by killing its process.
 */
export class Workers {
  private readonly inTurn = pLimit(MOST_AT_ONCE);
  private readonly idle: Worker[];

  constructor(readonly limits: Limits) {
    this.idle = [new Worker(limits)];
  }

  /** Lends `work` a worker, which `cancelled` kills. */
  use<T>(cancelled: AbortSignal, work: (ask: Ask) => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      cancelled.throwIfAborted();
      const spare = this.idle.pop();
      const worker = spare?.isAlive ? spare : new Worker(this.limits);
      const cancel = (): void => worker.kill("The query was cancelled.");
      cancelled.addEventListener("abort", cancel);
      try {
        return await work((request) => worker.ask(request));
      } finally {
        cancelled.removeEventListener("abort", cancel);
        this.idle.push(worker.isAlive ? worker : new Worker(this.limits));
      }
    });
  }
}

class Worker {
  private readonly child: ChildProcess;
  private readonly started: Promise<Reply>;
  private waiting?: { resolve(reply: Reply): void; reject(error: Error): void };
  private death?: LakeError;

  constructor(private readonly limits: Limits) {
    const bytes = bytesIn(limits.memory);
    this.child = fork(new URL("./worker.js", import.meta.url), [limits.memory, String(bytes + OVERHEAD_BYTES)], {
      // It has no credentials to give away. Some systems need this one variable to load DuckDB.
      env: { LD_LIBRARY_PATH: process.env.LD_LIBRARY_PATH },
      execArgv: [`--max-old-space-size=${Math.round(Math.max(bytes, OVERHEAD_BYTES) / 2 ** 20)}`],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      serialization: "advanced",
    });
    const ended = (): void =>
      this.kill("The query's process ended unexpectedly, perhaps for lack of memory. Try a smaller query.");
    this.child.on("message", (reply: Reply) => this.waiting?.resolve(reply));
    this.child.on("exit", ended).on("error", ended);
    this.started = this.nextReply();
    this.started.catch(() => undefined);
  }

  get isAlive(): boolean {
    return !this.death;
  }

  async ask<T>(request: Request): Promise<T> {
    const { timeoutMs, memory } = this.limits;
    await this.started;
    if (this.death) throw this.death;
    const late = `The query was stopped after ${duration(timeoutMs)}, its time limit. Filter earlier, or check that each join has a condition.`;
    const timer = setTimeout(() => this.kill(late), timeoutMs);
    this.child.send(request);
    const { value, error, residentBytes } = await this.nextReply().finally(() => clearTimeout(timer));
    if (residentBytes > OVERHEAD_BYTES) this.kill(`The query was stopped at its memory limit of ${memory}.`);
    if (error === undefined) return value as T;
    throw new LakeError(
      error.startsWith("Out of Memory Error")
        ? `The query was stopped at its memory limit of ${memory}. Filter or aggregate earlier, or select fewer columns.`
        : error,
    );
  }

  kill(reason: string): void {
    this.death ??= new LakeError(reason);
    this.child.kill("SIGKILL");
    this.waiting?.reject(this.death);
  }

  private nextReply(): Promise<Reply> {
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
    });
  }
}

function bytesIn(size: string): number {
  const power = 2 + "MGT".indexOf(/[MGT]/.exec(size.toUpperCase())?.[0] ?? "M");
  return Number.parseFloat(size) * (/i/i.test(size) ? 1024 : 1000) ** power;
}
