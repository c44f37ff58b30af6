import { defineBronzeTable } from "../declare/bronze-table.js";
import { column } from "../declare/column.js";
import type { TableShape } from "../declare/table.js";
import { shared } from "../formula1/columns.js";
import { BRONZE_TYPES, fieldsOf } from "./contract-fields.js";
import { CONTRACTS, type EndpointName } from "./contracts.js";

export const ENDPOINT_NAMES = Object.keys(CONTRACTS) as EndpointName[];
export const TELEMETRY_ENDPOINTS: readonly EndpointName[] = ["car_data", "location"];

function declare(endpoint: EndpointName): TableShape {
  const fields = fieldsOf(CONTRACTS[endpoint]).map(({ name, kind, description }) => [
    name,
    { type: BRONZE_TYPES[kind], description: kind === "mixed" ? `${description} JSON text.` : description },
  ]);
  return defineBronzeTable({
    name: `bronze.raw_${endpoint === "car_data" ? "telemetry" : endpoint}`,
    description: `OpenF1's \`${endpoint}\` replies, every version.`,
    partitionBy: TELEMETRY_ENDPOINTS.includes(endpoint) ? "session_key" : "season",
    columns: {
      ...Object.fromEntries(fields),
      ...shared("season"),
      unparsed: column.text("A JSON object of the row's values that fit no column. Usually null."),
    },
  });
}

export const RAW_TABLES = Object.fromEntries(ENDPOINT_NAMES.map((name) => [name, declare(name)])) as Readonly<
  Record<EndpointName, TableShape>
>;
