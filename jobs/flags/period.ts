import { InvalidArgumentError } from "commander";

const UNITS_MS: Readonly<Record<string, number>> = {
  s: 1000,
  min: 60_000,
  h: 3_600_000,
  d: 86_400_000,
  w: 604_800_000,
};

/** Parses a flag such as `30d` into milliseconds. */
export function period(text: string): number {
  if (text === "0") return 0;
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?(s|min|h|d|w)$/.exec(text.trim()) ?? [];
  if (amount === undefined) throw new InvalidArgumentError("Write a number and a unit: 90s, 45min, 12h, 30d or 4w.");
  return Number(amount) * (UNITS_MS[unit] ?? 0);
}
