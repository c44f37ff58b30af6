import { BadDataError } from "../../common/errors.js";
import { type Column, type Columns, isColumnType } from "../../schemas/declare/column.js";
import { COLUMN_NAME, type TableShape } from "../../schemas/declare/table.js";

const UNDECLARED = "Sent by the source, but not in its contract.";

/** A Bronze table only ever gains columns, so that every stored file stays readable. */
export function widenColumns(
  shape: TableShape,
  stored: Columns = {},
  arriving: ReadonlyMap<string, string> = new Map(),
): Columns {
  const columns = new Map<string, Column>(Object.entries(stored));
  const known = (name: string): string | undefined =>
    [...columns.keys()].find((each) => each.toLowerCase() === name.toLowerCase());
  for (const [declared, { type, description }] of Object.entries(shape.columns)) {
    const name = known(declared) ?? declared;
    columns.set(name, { type: columns.get(name)?.type ?? type, description });
  }
  for (const [name, type] of arriving) {
    const existing = columns.get(known(name) ?? name);
    if (existing?.type === type) continue;
    if (existing) {
      throw new BadDataError(
        `${shape.name}: the field ${name} was ${existing.type} and now arrives as ${type}. ` +
          "Convert it in the source, or load it into a new table.",
      );
    }
    if (!COLUMN_NAME.test(name) || !isColumnType(type)) {
      throw new BadDataError(
        `${shape.name}: the field "${name}" (${type}) cannot be stored. Rename or cast it in the source.`,
      );
    }
    columns.set(name, { type, description: UNDECLARED });
  }
  return Object.fromEntries(columns);
}
