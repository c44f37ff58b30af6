import { existsSync, mkdirSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { GENERATOR_TAG } from "../../../report/index-page.js";
import { OutputFolder } from "../../../report/output-folder.js";
import { scratchDir } from "../../support/scratch.js";
import { filesIn } from "./files.js";

const lake = scratchDir();
mkdirSync(join(lake, "gold"));

async function write(path, content) {
  const folder = await OutputFolder.open(path, lake);
  const asset = await folder.add("race-1", "js", content);
  await folder.publish(`${GENERATOR_TAG}${asset}`);
  return asset;
}

function age(folder) {
  for (const file of Object.keys(filesIn(folder))) utimesSync(join(folder, file), 1, 1);
}

test("writing over a report removes its old files and nobody else's", async () => {
  const path = join(scratchDir(), "new", "site");
  const old = await write(path, "old");
  const theirs = ["CNAME", "f1lake-assets/notes.txt", "f1lake-assets/mine.0123456789abcdef.js"];
  for (const file of theirs) writeFileSync(join(path, file), "theirs");
  writeFileSync(join(path, `${old}.${crypto.randomUUID()}.partial`), "left by a crash");
  age(path);
  const fresh = await write(path, "new");
  expect(Object.keys(filesIn(path)).sort()).toEqual([...theirs, fresh, "index.html"].sort());
});

test("a report that is not finished leaves the earlier one whole", async () => {
  const path = scratchDir();
  await write(path, "old");
  const before = filesIn(path);
  await (await OutputFolder.open(path, lake)).add("race-1", "js", "new");
  expect(filesIn(path)).toMatchObject(before);
});

test("a damaged file is written again", async () => {
  const path = scratchDir();
  const asset = await write(path, "whole");
  writeFileSync(join(path, asset), "who");
  await write(path, "whole");
  expect(filesIn(path)[asset]).toBe("whole");
});

test("someone else's index.html, and a file in the way, are refused and kept", async () => {
  const path = scratchDir();
  writeFileSync(join(path, "index.html"), "my home page");
  await expect(write(path, "x")).rejects.toThrow("index.html that is not a report's");
  await expect(write(join(path, "index.html"), "x")).rejects.toThrow("is a file");
  await expect(write(join(path, "index.html", "site"), "x")).rejects.toThrow("is a file");
  expect(filesIn(path)).toEqual({ "index.html": "my home page" });
});

test("the lake's own folders are refused, even through a link, but one beside them is allowed", async () => {
  const link = join(scratchDir(), "link");
  symlinkSync(join(lake, "gold"), link);
  const own = ["", "gold", "silver/laps/site", "_releases", "report/../bronze"].map((name) => join(lake, name));
  for (const path of [...own, join(link, "site")])
    await expect(write(path, "x")).rejects.toThrow("belongs to the lake");
  expect(filesIn(lake)).toEqual({});
  await write(join(lake, "report"), "x");
  expect(existsSync(join(lake, "report", "index.html"))).toBe(true);
});
