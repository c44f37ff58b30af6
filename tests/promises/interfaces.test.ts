import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { expect, test } from "vitest";
import { ENGINE_SETTINGS } from "../../dist/common/settings.js";
import * as api from "../../dist/index.js";
import { dictionaryOf } from "../../dist/pipelines/define/dictionary.js";

const PROMISED = join(import.meta.dirname, "interfaces.txt");

/** One line for each command, setting, export and table: its name, then what it offers. */
async function currentInterfaces() {
  const program = new Command();
  for (const job of readdirSync("dist/jobs").filter((name) => name.endsWith(".js") && name !== "cli.js")) {
    (await import(resolve("dist/jobs", job))).register(program);
  }
  const settings = [ENGINE_SETTINGS, ...api.formula1.settings].flatMap(({ names }) => names);
  const members = (value) => (typeof value === "object" && value !== api.formula1 ? Object.keys(value) : []);
  return [
    ...program.commands.map((command) => [
      `command:${command.name()}`,
      ...command.options.flatMap(({ long, short }) => [long, short].filter(Boolean)),
    ]),
    ["settings", ...settings],
    ...Object.entries(api).map(([name, value]) => [`export:${name}`, ...members(value)]),
    ...dictionaryOf(api.formula1).map(({ name, columns }) => [
      name,
      ...Object.entries(columns).map(([column, { type }]) => `${column}:${type}`),
    ]),
  ];
}

const itemsOf = (lines) =>
  new Set(lines.flatMap(([name, ...parts]) => [name, ...parts.map((part) => `${name} ${part}`)]));

test("everything that a release offered is still there, and everything new is written down", async () => {
  const current = await currentInterfaces();
  const promised = itemsOf(
    readFileSync(PROMISED, "utf8")
      .split("\n")
      .filter(Boolean)
      .map((line) => line.split(" ")),
  );
  const offered = itemsOf(current);
  expect([...promised].filter((item) => !offered.has(item))).toEqual([]);

  if (process.env.UPDATE_INTERFACES) writeFileSync(PROMISED, current.map((line) => `${line.join(" ")}\n`).join(""));
  else
    expect(
      [...offered].filter((item) => !promised.has(item)),
      "run UPDATE_INTERFACES=1 npm test",
    ).toEqual([]);
});
