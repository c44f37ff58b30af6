import { ledgerTable } from "../../bronze/ledger.js";
import { ENDPOINT_TABLES } from "../../pipelines/formula1/endpoint-tables.js";
import { SESSION_TABLES } from "../../pipelines/formula1/session-tables.js";
import { RAW_TABLES } from "../../schemas/openf1/bronze-tables.js";
import { buildTables } from "../support/build-table.js";

function inBuildOrder(tables) {
  const ordered = new Set();
  const visit = (table) => {
    if (!table || ordered.has(table)) return;
    for (const input of table.inputs) visit(tables.find(({ name }) => name === input));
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
  return buildTables(inBuildOrder([...ENDPOINT_TABLES, ...SESSION_TABLES]), [...bronze, [ledgerTable, loads]]);
}
