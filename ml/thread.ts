// What each thread of `mapInThreads` runs. It is loaded from dist/ as compiled, not from the bundle.
import { parentPort, workerData } from "node:worker_threads";
import { takeItems } from "./in-threads.js";

const { url, name, work } = workerData;
parentPort?.postMessage(takeItems((await import(url))[name], work));
