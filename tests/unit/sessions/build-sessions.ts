import { ledgerTable } from "../../../bronze/landing/ledger.js";
import { ERGAST } from "../../../schemas/ergast/files.js";
import { F1DB } from "../../../schemas/f1db/files.js";
import { RAW_TABLES } from "../../../schemas/openf1/bronze-tables.js";
import { buildTables } from "../../support/build-table.js";
import { FORMULA1_TABLES, tablesIn } from "../../support/tables.js";

/** These tables, and all that they are made from. */
function inBuildOrder(tables) {
  const ordered = new Set();
  const visit = (table) => {
    if (!table || ordered.has(table)) return;
    for (const input of table.inputs) visit(FORMULA1_TABLES.find(({ name }) => name === input));
    ordered.add(table);
  };
  tables.forEach(visit);
  return [...ordered];
}

/** Builds every session table, from Bronze up. */
export function buildSessions(sessions) {
  const endpoints = Object.keys(RAW_TABLES);
  const loads = sessions.flatMap((session) =>
    endpoints.map((endpoint) => ({
      table_name: RAW_TABLES[endpoint].name,
      slice: String(session.key),
      status: "current",
      row_count: session[endpoint].length,
    })),
  );
  const bronze = endpoints.map((endpoint) => [RAW_TABLES[endpoint], sessions.flatMap((each) => each.bronze(endpoint))]);
  // Each scenario is a season, and a file for each would take longer than all the SQL.
  const tables = inBuildOrder(tablesIn("silver/openf1", "gold/sessions", "gold/seasons")).map((table) =>
    table.partitionBy === "season" ? { ...table, partitionBy: undefined } : table,
  );
  const noHistory = [...Object.values(ERGAST), ...Object.values(F1DB)].map((file) => [file, []]);
  return buildTables(tables, [...noHistory, ...bronze, [ledgerTable, loads]]);
}
