import { formatTable } from "../../common/text-table.js";
import { counted, printable } from "../../common/wording.js";
import type { Entry } from "../../pipelines/define/dictionary.js";
import type { Signpost } from "../../pipelines/define/offers.js";
import type { Hit } from "../../pipelines/define/search-tables.js";

export type Listed = Entry & { readonly rows: number | null; readonly stale: string | null };

const MOST_HITS = 12;
const MOST_COLUMNS = 4;

export function listAll(tables: readonly Listed[]): string {
  return formatTable(
    tables.map(({ name, rows, grain, twinOf }) => ({
      table: name,
      rows,
      "one row per": twinOf ? `${grain} (try ${twinOf} first)` : grain,
    })),
  );
}

export function listGuide(tables: readonly Listed[], guide: readonly Signpost[]): string {
  return formatTable(
    guide.map(({ topic, table, purpose }, at) => ({
      topic: topic === guide[at - 1]?.topic ? "" : topic,
      table,
      rows: tables.find(({ name }) => name === table)?.rows ?? null,
      for: purpose,
    })),
  );
}

export function listHits(hits: readonly Hit<Listed>[], all: boolean): string {
  const shown = all ? hits : hits.slice(0, MOST_HITS);
  const lines = shown.flatMap(({ table, columns }) => [
    titleOf(table),
    `  ${printable(openingOf(table.description))}`,
    ...(columns.length > 0
      ? [`  In ${columns.slice(0, MOST_COLUMNS).join(", ")}${columns.length > MOST_COLUMNS ? " and more" : ""}.`]
      : []),
  ]);
  const rest = hits.length - shown.length;
  return [...lines, ...(rest > 0 ? ["", `And ${rest} more, which --all shows.`] : [])].join("\n");
}

export function describeTable(table: Listed): string {
  const { description, grain, key, inputs, columns, caveats, checks } = table;
  const hasRoles = Object.values(columns).some(({ role }) => role);
  const listed = Object.entries(columns).map(([column, { type, role, description }]) => ({
    column,
    type,
    ...(hasRoles && { role: role ?? "" }),
    description,
  }));
  const section = (title: string, items: readonly string[]): string[] =>
    items.length > 0 ? ["", title, ...items.map((item) => `  - ${item}`)] : [];
  return [
    titleOf(table),
    description,
    "",
    `One row per ${grain}.${key.length > 0 ? ` Key: ${key.join(", ")}.` : ""}`,
    ...(inputs.length > 0 ? [`Made from ${inputs.join(", ")}.`] : []),
    "",
    formatTable(listed),
    ...section("Caveats", caveats),
    ...section("Checks", checks),
  ].join("\n");
}

/** As many whole sentences as fit two lines, and at least one. */
function openingOf(description: string): string {
  return /^.{1,150}\.(?= |$)|^.*?\.(?= |$)/s.exec(description)?.[0] ?? description;
}

function titleOf({ name, rows, stale }: Listed): string {
  return rows === null ? name : `${name} (${counted(rows, "row")}${stale ? ", stale" : ""})`;
}
