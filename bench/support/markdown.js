import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism, cpus, totalmem, type } from "node:os";
import { version } from "@duckdb/node-api";
import { PYTHON } from "../../scripts/python-env.js";
import { hasRecordings } from "./feeds.js";

const BASELINE_PACKAGES = /^(pyspark|dlt|dbt-core|dbt-duckdb|scikit-learn)==/;

/** Three significant digits. */
export function figure(number) {
  return (number >= 100 ? Math.round(number) : Number(number.toPrecision(3))).toLocaleString("en");
}

export function describeResults({ targets, measurements, notes, quick }, loadAtStart) {
  const verdicts = targets.map(({ work, bound, measured, unit, isMet }) => [
    work,
    `${bound} ${unit}`,
    figure(measured),
    isMet ? "met" : "**missed**",
  ]);
  const figures = measurements.map(({ work, name, seconds, times, cpuSeconds, megabytes }) => [
    work,
    name,
    figure(seconds),
    times.length > 1 ? `${times.length} (${figure(times[0])} to ${figure(times.at(-1))})` : "1",
    figure(cpuSeconds),
    figure(megabytes),
  ]);
  return [
    quick && "**With --quick the inputs are cut down, so these figures say nothing about the targets.**",
    table(["Work", "Target", "Measured", "Result"], verdicts),
    table(["Work", "Program", "Wall s", "Runs", "CPU s", "Peak MB"], figures),
    ...notes,
    describeMachine(loadAtStart),
  ]
    .filter(Boolean)
    .join("\n\n");
}

export function table(header, rows) {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  return rows.length > 0 ? lines.join("\n") : "";
}

function describeMachine(load) {
  const freeze = ["-m", "pip", "freeze", "--disable-pip-version-check"];
  const packages = existsSync(PYTHON) ? execFileSync(PYTHON, freeze, { encoding: "utf8" }).split("\n") : [];
  const software = [
    `Node ${process.versions.node}`,
    `DuckDB ${version().slice(1)}`,
    ...packages.filter((line) => BASELINE_PACKAGES.test(line)).map((line) => line.replace("==", " ")),
  ];
  return (
    `Machine: ${availableParallelism()} cores of ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, ` +
    `${type()}, load ${load.toFixed(1)} at the start. ${software.join(", ")}. ` +
    `Input: ${hasRecordings ? "recorded replies and files, except where it says fictional" : "fictional throughout"}.`
  );
}
