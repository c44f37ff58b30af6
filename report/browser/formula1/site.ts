import type { Shelves } from "../../formula1/archive/shelf.js";
import type { Race } from "../../formula1/race.js";
import { site as frame } from "../data.js";

/** Races and seasons are oldest first. */
export const site = {
  ...frame,
  ...(frame.index as { races: readonly Race[]; seasons: readonly number[]; shelves: Shelves }),
};
