import { number } from "../../format.js";
import type { Child } from "../../ui/dom.js";
import { doubted } from "../../ui/doubt.js";
import type { Column } from "../../ui/table.js";

export interface Marked {
  readonly is_provisional?: boolean | null;
  readonly is_partial?: boolean | null;
}

export const PROVISIONAL = "Provisional: it rests on a result that only OpenF1 has so far.";
export const PARTIAL = "Partial: the lake lacks results that may belong here.";

/** By the words of a result's `doubts`. */
export const REASONS = {
  provisional: PROVISIONAL,
  place: "The source gives this place to another car too, or has times that contradict it.",
  grid: "The source gives this grid slot to another car too.",
  status: "The source says that the car finished, yet gives it fewer laps than the winner.",
  points: "These points are not what the place was worth.",
  sources: "The sources disagree on these points.",
};

export function doubtOf({ is_provisional, is_partial }: Marked, partial = PARTIAL): string {
  return [is_partial && partial, is_provisional && PROVISIONAL].filter(Boolean).join(" ");
}

/** For a chart of all these rows. */
export function doubtOfAny(rows: readonly Marked[]): string {
  return doubtOf({
    is_partial: rows.some((row) => row.is_partial),
    is_provisional: rows.some((row) => row.is_provisional),
  });
}

/** The first number of a row of totals carries the mark for them all. */
export function markedTotal<Key extends string>(
  title: string,
  key: Key,
): Column<Marked & Readonly<Record<Key, number | null>>> {
  return { title, isNumber: true, cell: (row): Child => doubted(number(row[key]), doubtOf(row)) };
}
