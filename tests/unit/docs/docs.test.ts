import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { dictionaryPages } from "../../../scripts/dictionary-pages.js";

const markdownIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name));
const PAGES = ["README.md", ...markdownIn("docs"), ...markdownIn("examples")];
const read = (path) => readFileSync(path, "utf8");

test("the dictionary is what the declarations say", () => {
  for (const [path, text] of dictionaryPages()) expect(read(path) === text, `${path}: run npm run docs`).toBe(true);
});

test("every link between pages leads to a file and a heading", () => {
  const anchorsOf = (path) =>
    read(path)
      .match(/^#+ .*/gm)
      .map((heading) =>
        heading
          .replace(/^#+ /, "")
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page} ${link}`),
  );
  expect(broken).toEqual([]);
});

test("every flag that the docs and the deployment files give to a command exists", () => {
  const commands = new Map(
    read("tests/promises/interfaces.txt")
      .split("\n")
      .map((line) => line.split(" "))
      .map(([name, ...flags]) => [name, flags]),
  );
  const global = ["--dir", "--pipeline", "--engine", "--spark-master", "--help"];
  const files = [...PAGES, ...readdirSync("deploy").map((name) => join("deploy", name))];
  const uses = files.flatMap((file) =>
    [...read(file).matchAll(/(?:f1lake|cli\.js) ([a-z]+)( [^`\n#|&]*)/g)].map((match) => [file, ...match.slice(1)]),
  );
  const unknown = uses.flatMap(([file, command, rest]) =>
    (rest.replace(/"[^"]*"/g, "").match(/(?<= )--[a-z-]+/g) ?? [])
      .filter((flag) => ![...global, ...(commands.get(`command:${command}`) ?? [])].includes(flag))
      .map((flag) => `${file}: ${command} ${flag}`),
  );
  expect(uses.length).toBeGreaterThan(50);
  expect(unknown).toEqual([]);
});
