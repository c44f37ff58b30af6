import * as z from "zod";
import { isColumnType } from "../../schemas/declare/column.js";
import { dataFileSchema, digestOfState, type TableState } from "../delta/table-state.js";
import type { Layout } from "../store/layout.js";
import { parseIfIntact } from "../store/seal.js";
import type { Pin } from "./releases.js";

/** The one Bronze table whose rows cannot be fetched again. */
export const LEDGER = "bronze.loads";

const columnSchema = z.object({ type: z.string().refine(isColumnType), description: z.string() });
const spareSchema = z.object({
  states: z.record(
    z.string(),
    z.object({
      id: z.string(),
      description: z.string(),
      columns: z.record(z.string(), columnSchema),
      files: z.array(dataFileSchema),
    }),
  ),
  /** The ledger's files by name, in base64. */
  ledger: z.record(z.string(), z.string()),
});

/** A second copy of what says which Bronze rows there are, as of the latest release. */
export interface SpareBronze {
  readonly states: Readonly<Record<string, TableState>>;
  readonly ledger: Readonly<Record<string, string>>;
}

export async function readSpareBronze(layout: Layout): Promise<SpareBronze | undefined> {
  return (await parseIfIntact(layout.spareBronze, spareSchema, layout.store)) as SpareBronze | undefined;
}

/** The state that `pin` stands for, if the spare has that very one. */
export async function spareState(layout: Layout, table: string, pin: Pin): Promise<TableState | undefined> {
  const state = (await readSpareBronze(layout))?.states[table];
  return state && digestOfState(state) === pin.digest ? state : undefined;
}
