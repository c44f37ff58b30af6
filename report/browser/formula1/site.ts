import type { Race } from "../../formula1/race.js";
import { site as frame } from "../data.js";

/** Both lists are oldest first. */
export const site = { ...frame, ...(frame.index as { races: readonly Race[]; seasons: readonly number[] }) };
