import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";

/** Each thread has a heap of its own, and a copy of the work. */
const MOST_THREADS = 4;

/** A function that another thread can find: the export `name` of the module at `url`. */
export interface Task<Item, Result> {
  readonly url: URL;
  readonly name: string;
  readonly run: (item: Item) => Result;
}

export interface Work<Item> {
  readonly items: readonly Item[];
  /** Shared by the threads: how many items have been taken. */
  readonly taken: Int32Array;
}

/**
 * Like `items.map(task.run)`, on several cores if the work is large enough to pay for starting a thread. Items and
 * results must be plain data. What items share is copied to each thread only once.
 */
export async function mapInThreads<Item, Result>(
  { url, name, run }: Task<Item, Result>,
  items: readonly Item[],
  isLarge: boolean,
): Promise<Result[]> {
  const work = { items, taken: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
  const workers = Array.from(
    { length: isLarge ? Math.min(availableParallelism(), MOST_THREADS) - 1 : 0 },
    () =>
      new Worker(new URL("thread.js", import.meta.url), { workerData: { url: url.href, name, work }, execArgv: [] }),
  );
  try {
    const replies = workers.map(
      (worker) =>
        new Promise<[number, Result][]>((resolve, reject) => worker.on("message", resolve).on("error", reject)),
    );
    const done = [takeItems(run, work), ...(await Promise.all(replies))].flat();
    return done.sort(([left], [right]) => left - right).map(([, result]) => result);
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** Does items until none is left. Gives each result with its item's place. */
export function takeItems<Item, Result>(run: (item: Item) => Result, { items, taken }: Work<Item>): [number, Result][] {
  const done: [number, Result][] = [];
  for (let at = Atomics.add(taken, 0, 1); at < items.length; at = Atomics.add(taken, 0, 1)) {
    done.push([at, run(items[at]!)]);
  }
  return done;
}
