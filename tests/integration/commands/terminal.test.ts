import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { CLI, cliLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { load } from "../../support/toy.js";

const WIDTH = 60;
const hasTmux = spawnSync("tmux", ["-V"]).status === 0;
const lake = cliLake();
await load(lake.dir, { 10: Array.from({ length: 500 }, (_, at) => at), 20: [4] });

test("an unknown table or column gets suggestions, and a pipe gets every row", async () => {
  expect((await lake.run("sql", "from sensor")).stderr).toContain(
    "There is no table sensor. Did you mean gold.sensors?",
  );
  expect((await lake.run("sql", "select totl from sensors")).stderr).toContain("Did you mean total?");
  expect((await lake.run("sql", "select total from silver.readings")).stderr).toContain("It is in gold.sensors.");
  expect((await lake.ok("sql", "from silver.readings")).stdout.split("\n")).toHaveLength(501 + 4);
});

describe.skipIf(!hasTmux)("the prompt, in a real terminal", () => {
  const socket = join(scratchDir(), "tmux");
  const tmux = (...args) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", socket, ...args], { env: lake.env, encoding: "utf8" });
  const type = (text, ...keys) => tmux("send-keys", "-l", text, ...keys.flatMap((key) => [";", "send-keys", key]));
  const enter = (text) => type(text.replace(/;$/, "\\;"), "Enter");
  const shows = (pattern) =>
    vi.waitFor(() => expect(tmux("capture-pane", "-p").trimEnd()).toMatch(pattern), { timeout: 20_000, interval: 50 });
  const open = async () => {
    enter(`'${process.execPath}' '${CLI}' sql`);
    await shows(/f1lake>$/);
  };
  afterAll(() => tmux("kill-server"));

  test("a long, wide result shows its ends and its count, and no line wraps", async () => {
    tmux("new-session", "-d", "-x", WIDTH, "-y", 70, "env PS1='shell> ' sh");
    await open();
    enter("from bronze.readings order by sensor, tick;");
    await shows(
      / 1 +10 +0 .*\n(.*\n){19}.*⋮.*\n(.*\n){19} +2 +20 +0 .*\n\(501 rows, 40 shown; 7 columns, \d shown\)\nf1lake>$/,
    );
  });

  test("Tab completes tables and columns", async () => {
    type("from gold.se", "Tab");
    await shows(/from gold.sensors$/);
    type(" select max(tot", "Tab");
    await shows(/max\(total$/);
    enter(") as most;");
    await shows(/124750\n\(1 row\)\nf1lake>$/);
  });

  test("the dot commands work", async () => {
    for (const [line, answer] of [
      [".help", /\.schema TABLE/],
      [".tables sens", /gold.sensors\nf1lake>$/],
      [".schema sensors", /total +BIGINT +Total.\nf1lake>$/],
      [".shema", /Did you mean .schema/],
      [".mode csv", /Mode: csv/],
      ["select 1 as a, 'x;y' as b;", /a,b\n1,"x;y"\nf1lake>$/],
      [".mode table", /Mode: table/],
    ]) {
      enter(line);
      await shows(answer);
    }
  });

  test("Ctrl-C cancels a query, or what is typed, and never the prompt", async () => {
    enter("select count(*) from range(1000000000000) where hash(range) = 1;");
    await shows(/= 1;$/);
    tmux("send-keys", "C-c");
    await shows(/Cancelled.\nf1lake>$/);
    enter("select 'unfinished");
    await shows(/\.\.\.>$/);
    tmux("send-keys", "C-c");
    await shows(/f1lake>$/);
  });

  test("a query of two lines is recalled whole by the next prompt", async () => {
    enter("select 6 * 7");
    enter("as answer;");
    await shows(/42\n\(1 row\)/);
    enter(".quit");
    await shows(/shell>$/);
    await open();
    tmux("send-keys", "Up");
    await shows(/f1lake> select 6 \* 7 as answer;$/);
  });
});
