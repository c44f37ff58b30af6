import * as z from "zod";
import { type Columns, type ColumnType, SCALAR_TYPES, type ScalarType } from "../../schemas/declare/column.js";

const DELTA_TYPES: Readonly<Record<ScalarType, string>> = {
  BOOLEAN: "boolean",
  INTEGER: "integer",
  BIGINT: "long",
  DOUBLE: "double",
  VARCHAR: "string",
  DATE: "date",
  TIMESTAMPTZ: "timestamp",
};

const scalarType = z
  .string()
  .transform((name) => SCALAR_TYPES.find((type) => DELTA_TYPES[type] === name))
  .pipe(z.enum(SCALAR_TYPES));
const listType = z.object({ elementType: scalarType }).transform(({ elementType }): ColumnType => `${elementType}[]`);
const structType = z.object({
  fields: z.array(
    z.object({
      name: z.string(),
      type: z.union([scalarType, listType]),
      metadata: z.object({ comment: z.string().default("") }),
    }),
  ),
});

export function toSchemaString(columns: Columns): string {
  const fields = Object.entries(columns).map(([name, { type, description }]) => {
    const element = DELTA_TYPES[type.replace("[]", "") as ScalarType];
    return {
      name,
      type: type.endsWith("[]") ? { type: "array", elementType: element, containsNull: true } : element,
      nullable: true,
      metadata: { comment: description },
    };
  });
  return JSON.stringify({ type: "struct", fields });
}

export function fromSchemaString(text: string): Columns {
  const { fields } = structType.parse(JSON.parse(text));
  return Object.fromEntries(fields.map(({ name, type, metadata }) => [name, { type, description: metadata.comment }]));
}
