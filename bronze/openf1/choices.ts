// The lists that users write in flags and settings to choose sessions and cars.
import * as z from "zod";

const SESSION_KINDS = {
  race: /^Race$/,
  sprint: /^Sprint$/,
  qualifying: /^Qualifying$/,
  "sprint-qualifying": /^Sprint (Qualifying|Shootout)$/,
  practice: /^Practice/,
  "practice-1": /^Practice 1$/,
  "practice-2": /^Practice 2$/,
  "practice-3": /^Practice 3$/,
  all: /^/,
};

export type SessionKind = keyof typeof SESSION_KINDS;

export function isOfKind(sessionName: string, kinds: readonly SessionKind[]): boolean {
  return kinds.some((kind) => SESSION_KINDS[kind].test(sessionName));
}

const itemsOf = (text: string): string[] => text.split(",").map((item) => item.trim());

export const sessionKinds = z
  .string()
  .transform((text) => itemsOf(text).map((item) => item.toLowerCase().replace(/[ _]/, "-").replace(/^fp/, "practice-")))
  .refine(
    (kinds) => kinds.every((kind) => Object.hasOwn(SESSION_KINDS, kind)),
    `kinds of session, with commas between: ${Object.keys(SESSION_KINDS).join(", ")}`,
  )
  .transform((kinds) => kinds as SessionKind[]);

export const driverList = z
  .string()
  .transform((text) => itemsOf(text).map((item) => item.toUpperCase().replace(/^0(?=\d)/, "")))
  .refine(
    (drivers) => drivers.every((driver) => /^(\d{1,2}|[A-Z]{3})$/.test(driver)),
    "car numbers or three-letter codes, with commas between: 1,44 or VER,HAM",
  );
