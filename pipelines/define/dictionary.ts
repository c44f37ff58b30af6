import { LAYERS } from "../../common/table-names.js";
import { OPS_TABLES } from "../../lake/ops-log.js";
import type { Columns } from "../../schemas/declare/column.js";
import { checksOf } from "../build/checks.js";
import { inputsOf } from "./graph.js";
import { allTablesOf, type Pipeline } from "./pipeline.js";

/** All that a table's declaration tells a reader. */
export interface Entry {
  readonly name: string;
  readonly description: string;
  readonly grain: string;
  readonly key: readonly string[];
  readonly inputs: readonly string[];
  readonly caveats: readonly string[];
  readonly checks: readonly string[];
  readonly columns: Columns;
  /** The look-alike that more people want, if it has one. */
  readonly twinOf: string | null;
}

/** Gold first, since that is where most questions end. Then by name, except that twins follow the guide's table. */
export function dictionaryOf(pipeline: Pipeline): Entry[] {
  const tables = allTablesOf(pipeline).map((table) => ({
    ...table,
    inputs: table.kind === "gathered" ? inputsOf(pipeline, table.name).toSorted() : inputsOf(pipeline, table.name),
    caveats: table.caveats ?? [],
    checks:
      table.kind === "bronze"
        ? []
        : checksOf(table).map(({ name, severity }) => (severity === "warn" ? `${name} (warns)` : name)),
  }));
  const ops = Object.entries(OPS_TABLES).map(([name, table]) => ({
    ...table,
    name: `ops.${name}`,
    key: [],
    inputs: [],
    caveats: [],
    checks: [],
  }));
  const entries = [...tables, ...ops].map(({ name, description, grain, key, inputs, caveats, checks, columns }) => ({
    name,
    description,
    grain,
    key,
    inputs,
    caveats,
    checks,
    columns,
    twinOf: pipeline.guide?.find(({ twins }) => twins?.some((twin) => twin === name))?.table ?? null,
  }));
  const placeOf = ({ name, twinOf }: Entry): string => (twinOf ? `${twinOf} ${name}` : name);
  return LAYERS.flatMap((layer) =>
    entries.filter(({ name }) => name.startsWith(`${layer}.`)).sort((a, b) => (placeOf(a) < placeOf(b) ? -1 : 1)),
  );
}
