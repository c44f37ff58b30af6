import type { LineageTable } from "../../../page-data.js";

export interface PlacedTable {
  readonly table: LineageTable;
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

export const NODE_HEIGHT = 26;
const GAP = { across: 8, wrapped: 8, step: 38 };

function reach(starts: readonly string[], next: (from: string) => readonly string[]): Set<string> {
  const found = new Set(starts);
  for (const each of found) for (const other of next(each)) found.add(other);
  return found;
}

function upstreamOf(tables: readonly LineageTable[], starts: readonly string[]): Set<string> {
  return reach(starts, (from) => tables.find(({ name }) => name === from)?.inputs ?? []);
}

/** The named table with everything that it is made from and everything made from it. */
export function relatives(tables: readonly LineageTable[], name: string): LineageTable[] {
  const upstream = upstreamOf(tables, [name]);
  const downstream = reach([name], (from) =>
    tables.filter(({ inputs }) => inputs.includes(from)).map((table) => table.name),
  );
  return tables.filter((table) => upstream.has(table.name) || downstream.has(table.name));
}

/** Whether `from` also reaches `to` through other tables, so that a line between the two adds only clutter. */
export function isImplied(tables: readonly LineageTable[], from: LineageTable, to: LineageTable): boolean {
  return upstreamOf(
    tables,
    to.inputs.filter((input) => input !== from.name),
  ).has(from.name);
}

/** Top to bottom, each table below all of its inputs and near them. A step too wide for the page wraps. */
export function layOut(
  tables: readonly LineageTable[],
  width: number,
  widthOf: (table: LineageTable) => number,
): PlacedTable[] {
  const names = new Set(tables.map(({ name }) => name));
  const placed = new Map<string, PlacedTable>();
  const pull = (table: LineageTable): number => {
    const centres = table.inputs
      .flatMap((input) => placed.get(input) ?? [])
      .map((each) => each.x + each.width / 2 + each.y * 2);
    return centres.reduce((sum, centre) => sum + centre, 0) / (centres.length || 1);
  };
  for (let y = 0; ; y += GAP.step - GAP.wrapped) {
    const step = tables
      .filter(
        ({ name, inputs }) => !placed.has(name) && inputs.every((input) => placed.has(input) || !names.has(input)),
      )
      .sort((a, b) => pull(a) - pull(b));
    if (step.length === 0) return [...placed.values()];
    const sized = step.map((table) => ({ table, width: Math.min(width, widthOf(table)) }));
    for (const line of wrap(sized, width)) {
      const used = line.reduce((sum, node) => sum + node.width, 0);
      const gap = Math.max(GAP.across, Math.min(56, (width - used) / (line.length + 1)));
      let x = (width - used - gap * (line.length - 1)) / 2;
      for (const node of line) {
        placed.set(node.table.name, { ...node, x, y });
        x += node.width + gap;
      }
      y += NODE_HEIGHT + GAP.wrapped;
    }
  }
}

function wrap<T extends { readonly width: number }>(nodes: readonly T[], width: number): T[][] {
  const lines: T[][] = [];
  let room = 0;
  for (const node of nodes) {
    if (node.width > room) {
      lines.push([]);
      room = width;
    }
    lines.at(-1)?.push(node);
    room -= node.width + GAP.across;
  }
  return lines;
}
