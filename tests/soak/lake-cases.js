// Seeded cases of damage and of kills, on small lakes whose right answers are worked out here, apart from the engine.
// A case of damage flips, cuts, removes or forbids one file, runs a few commands and restores it. A kill stops a load, a
// vacuum, a rollback or a migration. No command may give a wrong answer with exit 0, and no Bronze row may be lost.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { seededRandom } from "../../dist/common/random.js";
import { load } from "../support/toy.js";
import {
  filesOf,
  flipBit,
  problemsOf,
  reading,
  rebuildLake,
  rollBackTo,
  vacuum,
  verdictOf,
} from "../support/toy-upkeep.js";
import { unzipLake } from "../support/unzip.js";
// Loaded now, since a case may run as a user who cannot read the checkout.
import "parquetjs-lite";

const NOBODY = 65534;
const KILLED_WRITER = join(import.meta.dirname, "../integration/engine/killed-writer.js");
const sum = (values) => values.reduce((a, b) => a + b, 0);
const ascending = (values) => values.toSorted((a, b) => a - b);
const deliveryAt = (step) => ({ 10: [1, step], [20 + (step % 2)]: [100 + step] });

/** What a lake must hold: each sensor's current values, every value that ever landed, and the first at each release. */
class Expected {
  current = {};
  landed = [];
  releases = new Map();

  add(values, release) {
    this.current = { ...this.current, ...values };
    this.landed = ascending([...this.landed, ...Object.values(values).flat()]);
    if (release) this.releases.set(release, this.current);
  }

  static after(steps) {
    const expected = new Expected();
    for (let step = 1; step <= steps; step++) expected.add(deliveryAt(step), step);
    return expected;
  }
}

const totalsOf = (current) => Object.entries(current).map(([sensor, values]) => [Number(sensor), sum(values)]);
const TOTALS = {
  gold: "select sensor, total from gold.sensors order by 1",
  silver: "select sensor, sum(value) from silver.readings group by 1 order by 1",
  bronze: `select sensor, sum(value) from bronze.readings join bronze.loads using (load_id)
    where status = 'current' group by 1 order by 1`,
};
const LANDED = "select value from bronze.readings order by 1";
const rowsOf = async (reader, sql) => (await reader.rows(sql)).map(Object.values);

async function assertHolds(dir, { current, landed }) {
  await reading(dir, async (reader) => {
    for (const sql of Object.values(TOTALS)) assert.deepEqual(await rowsOf(reader, sql), totalsOf(current));
    assert.deepEqual((await rowsOf(reader, LANDED)).flat(), landed);
  });
}

/** Lakes with checkpoints and merged Bronze files: as written, vacuumed, of format 1, and migrated from it. */
export async function makeTemplates() {
  const root = fs.mkdtempSync(join(tmpdir(), "f1lake-cases-"));
  fs.chmodSync(root, 0o755);
  const lake = (name, steps) => ({ name, steps, dir: join(root, name) });
  const [plain, vacuumed, old, migrated] = [
    lake("plain", 18),
    lake("vacuumed", 19),
    lake("old", 12),
    lake("migrated", 12),
  ];
  for (let step = 1; step <= plain.steps; step++) await load(plain.dir, deliveryAt(step));
  fs.cpSync(plain.dir, vacuumed.dir, { recursive: true });
  await vacuum(vacuumed.dir);
  await load(vacuumed.dir, deliveryAt(vacuumed.steps));
  for (const { dir } of [old, migrated]) await unzipLake("format-1-toy.zip", dir);
  await rebuildLake(migrated.dir);
  return { root, plain, vacuumed, old, migrated, remove: () => fs.rmSync(root, { recursive: true }) };
}

async function inCase(templates, names, seed, work) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const pick = (list) => list[below(list.length)];
  const template = templates[pick(names)];
  const dir = join(templates.root, `case-${seed}`);
  const story = [template.name];
  fs.cpSync(template.dir, dir, { recursive: true });
  try {
    await work({ dir, below, pick, story, template, expected: Expected.after(template.steps) });
  } catch (error) {
    error.message = `Seed ${seed} (${story.join(", ")}): ${error.message}`;
    throw error;
  } finally {
    fs.rmSync(dir, { recursive: true, force: true });
  }
}

const DAMAGES = {
  flip: (path, below) => flipBit(path, below(fs.statSync(path).size), below(8)),
  cut: (path, below) => fs.truncateSync(path, below(fs.statSync(path).size)),
  remove: (path) => fs.rmSync(path),
  forbid: (path) => fs.chmodSync(path, 0),
};

/** Root may read anything, so it becomes nobody for a while. */
async function unprivileged(dir, work) {
  if (process.geteuid?.() !== 0) return work();
  for (const name of ["", ...fs.readdirSync(dir, { recursive: true })]) fs.chownSync(join(dir, name), NOBODY, NOBODY);
  process.seteuid(NOBODY);
  try {
    return await work();
  } finally {
    process.seteuid(0);
  }
}

/** A command that fails has given no wrong answer. */
const orNothing = (running) => running.catch(() => undefined);

/** Damages one file, runs a few commands, and restores it: no answer was wrong, and no Bronze row is lost. */
export function damageCase(templates, seed) {
  return inCase(templates, ["plain", "vacuumed", "migrated"], seed, async (context) => {
    const { dir, below, pick, story, expected } = context;
    // Names are random, so files are told apart by their folder and age. Most of a lake is history, so the latest get extra weight.
    const all = filesOf(dir).filter((name) => fs.statSync(join(dir, name)).size > 0);
    const folder = pick([...new Set(all.map(dirname))]);
    const age = (name) => fs.statSync(join(context.template.dir, name)).mtimeMs;
    const inFolder = all.filter((name) => dirname(name) === folder).sort((a, b) => age(a) - age(b));
    const name = pick(below(2) ? inFolder : inFolder.slice(-4));
    const [path, kind] = [join(dir, name), pick(Object.keys(DAMAGES))];
    const good = fs.readFileSync(path);
    story.push(`${kind} ${name}`);
    DAMAGES[kind](path, below);

    const commands = commandsFor(context, kind !== "forbid" && folder === join("bronze", "readings"));
    const play = async () => {
      await assertNoticed(dir, name, kind, all);
      for (let left = 1 + below(4); left > 0; left--) {
        const command = pick(Object.keys(commands));
        story.push(command);
        await commands[command]();
      }
    };
    await (kind === "forbid" ? unprivileged(dir, play) : play());

    fs.rmSync(path, { force: true });
    fs.writeFileSync(path, good);
    story.push("restore");
    assert.deepEqual((await rebuildLake(dir)).errors, []);
    assert.deepEqual((await vacuum(dir)).errors, []);
    await assertHolds(dir, expected);
    assert.deepEqual(await problemsOf(dir), []);
  });
}

async function assertNoticed(dir, name, kind, all) {
  const verdict = await orNothing(verdictOf(dir));
  if (!verdict) return;
  if (kind === "forbid") return assert.deepEqual(verdict.problems, [], "a file that may not be read is not damaged");
  // No release depends on the first, and a vacuum would have removed the second just so.
  const isExempt =
    /^_(ops|state)/.test(name) ||
    (kind === "remove" && [all.find((each) => each.startsWith("_releases")), "f1.duckdb"].includes(name));
  const isNamed = verdict.problems.some(({ problem }) => problem.includes(basename(name)));
  assert.ok(isExempt || isNamed, `verify did not name the file: ${JSON.stringify(verdict)}`);
}

function commandsFor({ dir, below, pick, expected }, mayGiveUp) {
  let hasGivenUp = false;
  let value = 1000;
  const published = (outcome) => {
    if (outcome?.release && !hasGivenUp) expected.releases.set(outcome.release, expected.current);
  };
  /** After a loss that was asked for and announced, a sensor may be absent, but never wrong. */
  const assertAnswer = (rows, right) =>
    assert.deepEqual(rows, hasGivenUp ? right.filter(([sensor]) => rows.some((row) => row[0] === sensor)) : right);
  const query = (sql, asOf) => orNothing(reading(dir, (reader) => rowsOf(reader, sql), { asOf }));
  const commands = {
    async sql() {
      for (const sql of Object.values(TOTALS)) {
        const rows = await query(sql);
        if (rows) assertAnswer(rows, totalsOf(expected.current));
      }
      const landed = !hasGivenUp && (await query(LANDED));
      if (landed) assert.deepEqual(landed.flat(), expected.landed);
    },
    async "sql --as-of"() {
      const [release, current] = pick([...expected.releases]);
      const rows = await query(pick(Object.values(TOTALS)), String(release));
      if (rows) assert.deepEqual(rows, totalsOf(current));
    },
    async load() {
      const values = { [pick([10, 20, 30])]: [++value, ++value] };
      const outcome = await orNothing(load(dir, values));
      if (outcome?.rowsLanded) expected.add(values);
      published(outcome);
    },
    rebuild: async () => published(await orNothing(rebuildLake(dir))),
    async "rebuild --drop-damaged"() {
      const outcome = await orNothing(rebuildLake(dir, { dropDamaged: true }));
      if (outcome?.release && mayGiveUp) hasGivenUp = true;
      published(outcome);
    },
    vacuum: () => orNothing(vacuum(dir, below(3) ? Infinity : 0)),
    async rollback() {
      const [release, current] = pick([...expected.releases]);
      const outcome = await orNothing(rollBackTo(dir, release));
      if (outcome?.errors.length === 0) expected.current = current;
      published(outcome);
    },
  };
  // Whatever a command did, what it left is asked about at once.
  const thenAsk = (command) => async () => {
    await command();
    if (below(2)) await commands.sql();
  };
  return {
    ...commands,
    ...Object.fromEntries(["load", "rebuild", "rollback"].map((name) => [name, thenAsk(commands[name])])),
  };
}

/** Kills a real process in a load, a vacuum, a rollback or a migration. Returns whether it was still at work by then. */
export async function killCase(templates, seed) {
  let isKilled = false;
  await inCase(
    templates,
    ["plain", "vacuumed", "old"],
    seed,
    async ({ dir, below, pick, story, template, expected }) => {
      const values = { 10: [7000, 7001], 30: [7002] };
      const target = template.steps - 1;
      const command = pick([["load", values], ["load", values], ["vacuum"], ["rollback", target]]);
      const step = 1 + below(template.name === "old" || command[0] === "vacuum" ? 70 : 30);
      story.push(command[0], `step ${step}`);
      const child = spawn(process.execPath, [KILLED_WRITER, dir, JSON.stringify(command), step], { stdio: "inherit" });
      const [code, signal] = await once(child, "exit");
      isKilled = signal === "SIGKILL";
      assert.ok(isKilled || code === 0);

      const before = { ...expected };
      if (command[0] === "load") expected.add(values);
      if (command[0] === "rollback") expected.current = expected.releases.get(target);
      await assertHolds(dir, before).catch(() => assertHolds(dir, expected));
      const again = {
        load: () => load(dir, values),
        vacuum: () => vacuum(dir),
        rollback: () => rollBackTo(dir, target),
      };
      assert.deepEqual((await again[command[0]]()).errors, []);
      await assertHolds(dir, expected);
      assert.deepEqual(await problemsOf(dir), []);
    },
  );
  return isKilled;
}
