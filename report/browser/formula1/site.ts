import type { Race } from "../../page-data.js";
import { site as frame } from "../data.js";

/** Both lists are oldest first. */
export const site = { ...frame, ...(frame.index as { races: readonly Race[]; seasons: readonly number[] }) };
