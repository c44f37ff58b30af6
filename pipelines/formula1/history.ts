import type { Source } from "../../bronze/source.js";
import type { Table } from "../../schemas/table.js";

export const HISTORY_SOURCES: readonly Source[] = [];
export const HISTORY_TABLES: readonly Table[] = [];
