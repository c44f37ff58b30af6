import { UsageError } from "../common/errors.js";
import { quoteName } from "../common/sql-text.js";
import type { TableShape } from "../schemas/declare/table.js";
import type { ColumnRequest } from "./data/load-columns.js";
import type { ModelDeclaration } from "./define-model.js";

type Choice = Pick<ModelDeclaration, "name" | "label" | "features" | "exclude" | "categorical" | "split">;

/** Settles a model's label and features from what it says and from the roles in the table's dictionary. */
export function chooseColumns(model: Choice, table: TableShape): { label: string; features: ColumnRequest[] } {
  const refuse = (problem: string): never => {
    throw new UsageError(`Model ${model.name}: ${problem}.`);
  };
  const { columns } = table;
  const all = Object.keys(columns);
  const { exclude = [], categorical = [] } = model;
  const named = [model.label, model.split?.orderBy, ...(model.features ?? []), ...exclude, ...categorical];
  const unknown = named.find((name) => name !== undefined && !all.includes(name));
  if (unknown) refuse(`${table.name} has no column ${unknown}. Choose from: ${all.join(", ")}`);

  const labels = all.filter((name) => columns[name]!.role === "label");
  const label =
    model.label ??
    (labels.length === 1 ? labels[0] : undefined) ??
    refuse(
      `${table.name} marks ${labels.length > 0 ? `${labels.join(", ")} as labels` : "no column as its label"}. Name one with --label`,
    );
  if (model.features?.includes(label)) refuse(`${label} is the label, so it cannot be a feature. Leave it out`);

  const marked = all.filter((name) => columns[name]!.role === "feature");
  const plain = all.filter(
    (name) => !columns[name]!.role && !table.key.includes(name) && !/DATE|TIMESTAMP|\[\]/.test(columns[name]!.type),
  );
  const chosen = [...new Set(model.features ?? (marked.length > 0 ? marked : plain))].filter(
    (name) => name !== label && !exclude.includes(name),
  );
  if (chosen.length === 0) refuse(`no column of ${table.name} is left to learn from. Name some with --features`);
  const list = [label, ...chosen].find((name) => columns[name]!.type.endsWith("[]"));
  if (list) refuse(`${list} is a list, which a model cannot use. Choose another column`);
  return { label, features: chosen.map((name) => requestFor(table, name, categorical.includes(name))) };
}

/** Booleans count as 0 and 1, and dates as days since 1970. */
export function requestFor({ columns }: TableShape, name: string, isCategory: boolean): ColumnRequest {
  const { type } = columns[name]!;
  if (isCategory || type === "VARCHAR") return { name, kind: "category" };
  if (type === "DATE" || type === "TIMESTAMPTZ")
    return { name, kind: "number", sql: `epoch(${quoteName(name)}) / 86400` };
  return { name, kind: "number" };
}
