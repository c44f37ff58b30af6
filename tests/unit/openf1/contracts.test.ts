import { expect, test } from "vitest";
import * as z from "zod";
import { fieldsOf } from "../../../schemas/openf1/contract-fields.js";

test.each([
  ["a bound", z.int32().positive().nullish()],
  ["a refinement outside the wrapper", z.number().nullable().refine(Boolean)],
  ["a pattern", z.string().regex(/^[A-Z]{3}$/)],
  ["a bound on a list's items", z.array(z.int32().max(9).nullable())],
  ["a bound within a union", z.union([z.number(), z.string().min(1)])],
  ["a list of texts", z.array(z.string())],
  ["a narrower number", z.uint32()],
  ["a narrower instant", z.iso.datetime()],
  ["a transform", z.string().transform(Number)],
])("a contract's field with %s is refused by name, since no SQL would apply it", (_what, speed) => {
  expect(() => fieldsOf(z.object({ lap: z.int32(), speed }))).toThrow(/field speed .* check on the Silver table/);
});

test("a contract with a rule about the whole row is refused", () => {
  const shape = { lap: z.int32() };
  for (const contract of [z.object(shape).refine(({ lap }) => lap > 0), z.strictObject(shape)]) {
    expect(() => fieldsOf(contract)).toThrow(/whole row/);
  }
});
