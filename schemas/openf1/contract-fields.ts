import * as z from "zod";
import type { ColumnType } from "../declare/column.js";

export type FieldKind = "integer" | "number" | "text" | "boolean" | "instant" | "integer list" | "mixed";

/** What the SQL that lands and screens rows needs to know about one field of a zod contract. */
export interface Field {
  readonly name: string;
  readonly kind: FieldKind;
  readonly description: string;
  /** A reply may leave the field out altogether. */
  readonly optional: boolean;
  readonly nullable: boolean;
}

/** Bronze keeps instants as the text that was sent, and mixed fields as JSON text. */
export const BRONZE_TYPES: Readonly<Record<FieldKind, ColumnType>> = {
  integer: "INTEGER",
  number: "DOUBLE",
  text: "VARCHAR",
  boolean: "BOOLEAN",
  instant: "VARCHAR",
  "integer list": "INTEGER[]",
  mixed: "VARCHAR",
};

export const KIND_NAMES: Readonly<Record<FieldKind, string>> = {
  integer: "a whole number",
  number: "a number",
  text: "text",
  boolean: "true or false",
  instant: "a date and time",
  "integer list": "a list of whole numbers",
  mixed: "a number, text or a list",
};

export function fieldsOf(contract: z.ZodObject): Field[] {
  if (isRefined(contract) || contract.def.catchall) refuse("A contract has a rule about the whole row");
  return Object.entries<z.ZodType>(contract.shape).map(([name, schema]) => {
    if (isRefined(schema)) refuse(`The contract's field ${name} has a refinement`);
    let inner = schema;
    let optional = false;
    let nullable = false;
    while (inner instanceof z.ZodOptional || inner instanceof z.ZodNullable) {
      if (inner instanceof z.ZodOptional) optional = true;
      else nullable = true;
      inner = inner.unwrap() as z.ZodType;
    }
    return { name, kind: kindOf(name, inner), description: inner.description ?? "", optional, nullable };
  });
}

function kindOf(name: string, schema: z.ZodType): FieldKind {
  if (schema instanceof z.ZodNumber && schema.format === "int32") return "integer";
  if (schema instanceof z.ZodNumber && !schema.format) return "number";
  if (schema instanceof z.ZodISODateTime && isAnyInstant(schema)) return "instant";
  if (schema instanceof z.ZodString) return "text";
  if (schema instanceof z.ZodBoolean) return "boolean";
  if (schema instanceof z.ZodArray && isInteger(schema.element)) return "integer list";
  if (schema instanceof z.ZodUnion) return "mixed";
  return refuse(`The contract's field ${name} has a type`);
}

function isAnyInstant({ _zod: { def } }: z.ZodISODateTime): boolean {
  return def.offset && def.local && def.precision === null;
}

function isInteger(schema: z.core.$ZodType): boolean {
  if (schema instanceof z.ZodNullable) return isInteger(schema.unwrap());
  return schema instanceof z.ZodNumber && schema.format === "int32";
}

/** Whether it, or a part of it, has a `.refine()`, `.min()`, `.regex()` or the like. */
function isRefined(schema: z.core.$ZodType): boolean {
  if (schema._zod.def.checks?.length) return true;
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable) return isRefined(schema.unwrap());
  if (schema instanceof z.ZodArray) return isRefined(schema.element);
  return schema instanceof z.ZodUnion && schema.options.some(isRefined);
}

/** Rows are screened by SQL and never pass through zod, so a rule that has no SQL would be ignored. */
function refuse(problem: string): never {
  throw new Error(`${problem} that no SQL is derived for. State the rule as a check on the Silver table.`);
}
