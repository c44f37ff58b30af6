import fc from "fast-check";
import { expect, test } from "vitest";
import { spread } from "../../../report/browser/charts/place-labels.js";
import { columnLabel, gap, lapTime, personName } from "../../../report/browser/format.js";
import { isImplied, layOut, NODE_HEIGHT, relatives } from "../../../report/browser/pages/health/lineage-layout.js";

const seeded = { seed: 7, numRuns: 200 };

test("times read as on a timing screen", () => {
  expect([86.725, 59.9996, 65.03, 5167.469, null].map((time) => lapTime(time))).toEqual([
    "1:26.725",
    "1:00.000",
    "1:05.030",
    "1:26:07.469",
    "–",
  ]);
  expect([lapTime(119.6, 0), lapTime(65, 0), lapTime(86.74, 1)]).toEqual(["2:00", "1:05", "1:26.7"]);
  expect([gap(0.895), gap(67.562)]).toEqual(["+0.895", "+1:07.562"]);
});

test("any time reads back to its millisecond", () => {
  fc.assert(
    fc.property(fc.nat(20_000_000), (milliseconds) => {
      const text = lapTime(milliseconds / 1000);
      expect(text).toMatch(/^\d+(:[0-5]\d){1,2}\.\d{3}$/);
      expect(Math.round(text.split(":").reduce((sum, part) => sum * 60 + Number(part), 0) * 1000)).toBe(milliseconds);
    }),
    seeded,
  );
});

test("names and columns are written for reading", () => {
  expect(["Max VERSTAPPEN", "ZHOU Guanyu", "Nico HÜLKENBERG", "Bruce McLaren"].map(personName)).toEqual([
    "Max Verstappen",
    "Zhou Guanyu",
    "Nico Hülkenberg",
    "Bruce McLaren",
  ]);
  expect(["time_s", "win_pct", "killed_by", "s"].map(columnLabel)).toEqual(["Time (s)", "Win (%)", "Killed by", "S"]);
});

test("labels at the ends of lines stay in order, apart and inside, and move only when they must", () => {
  expect(spread([10, 50, 50, 90], 10, 0, 100)).toEqual([10, 45, 55, 90]);
  fc.assert(
    fc.property(fc.array(fc.nat(300), { maxLength: 20 }), (positions) => {
      const placed = spread(
        positions.sort((a, b) => a - b),
        14,
        0,
        300,
      );
      expect(placed).toHaveLength(positions.length);
      for (const [at, position] of placed.entries()) {
        expect(position).toBeGreaterThan((placed[at - 1] ?? -14) + 14 - 1e-6);
        expect(position).toBeLessThan(300 + 1e-6);
      }
    }),
    seeded,
  );
});

test("lineage shows a table's ancestors and descendants, but not its cousins", () => {
  const tables = Object.entries({ raw: [], clean: ["raw"], cousin: ["raw"], top: ["clean", "raw"] }).map(
    ([name, inputs]) => ({ name, inputs }),
  );
  const [raw, clean, , top] = tables;
  expect(relatives(tables, "clean")).toEqual([raw, clean, top]);
  expect([isImplied(tables, raw, top), isImplied(tables, clean, top)]).toEqual([true, false]);
});

test("lineage puts every table below its inputs, inside the page and clear of the others", () => {
  const graphs = fc
    .array(fc.array(fc.nat(), { maxLength: 3 }), { maxLength: 25 })
    .map((lists) =>
      lists.map((picks, at) => ({ name: `t${at}`, inputs: at === 0 ? [] : picks.map((pick) => `t${pick % at}`) })),
    );
  fc.assert(
    fc.property(graphs, fc.integer({ min: 240, max: 1200 }), (tables, width) => {
      const nodes = layOut(tables, width, ({ name }) => 40 + Number(name.slice(1)) * 12);
      const collide = (a, b) =>
        a !== b && Math.abs(a.y - b.y) < NODE_HEIGHT && a.x < b.x + b.width && b.x < a.x + a.width;
      const misplaced = nodes.filter(
        (node) =>
          node.x < 0 ||
          node.x + node.width > width ||
          nodes.some(
            (other) => collide(node, other) || (node.table.inputs.includes(other.table.name) && other.y >= node.y),
          ),
      );
      expect(nodes).toHaveLength(tables.length);
      expect(misplaced).toEqual([]);
    }),
    seeded,
  );
});
