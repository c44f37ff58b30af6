import { randomUUID } from "node:crypto";
import { messageOf } from "../../common/errors.js";
import { literal, type Scalar } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";
import { writeParquet } from "../../lake/store/staging.js";
import { RAW_TABLES } from "../../schemas/openf1/bronze-tables.js";
import { type Field, fieldsOf } from "../../schemas/openf1/contract-fields.js";
import { CONTRACTS, type EndpointName } from "../../schemas/openf1/contracts.js";
import type { Load, Parcel } from "../landing/parcel.js";
import type { Intake } from "../source.js";
import { selectConformingRows } from "./conforming-rows.js";
import { type Drift, findDrift, type Survey, surveyLoads } from "./drift.js";
import { CALENDAR_ENDPOINTS } from "./endpoints.js";
import type { Reply } from "./inbox.js";
import { typeNewFields } from "./new-fields.js";
import { readReplies, selectTypedRows, type Typing } from "./typed-rows.js";

/** One endpoint's rows for one session, or one season's calendar, and the replies that hold them. */
export interface Slice {
  readonly endpoint: EndpointName;
  /** As the ledger has it. */
  readonly name: string;
  /** The session, or the year. */
  readonly key: number;
  readonly season: number;
  readonly group: string;
  readonly replies: readonly Reply[];
}

export interface Staged {
  readonly parcel: Parcel;
  /** Slices that are left out of the parcel, and why. */
  readonly refused: readonly { slice: Slice; drift?: Drift }[];
}

const LIST = /\?session_key=\d+(&session_key=\d+)+$/;

/** Says which load a reply's rows for one key belong to. Routes are given as JSON, since VALUES is slow to bind. */
const ROUTE = {
  reply_index: "UBIGINT",
  slice: "INTEGER",
  load_id: "VARCHAR",
  season: "INTEGER",
  source_url: "VARCHAR",
  fetched_ms: "BIGINT",
};

type StagingTools = Pick<Intake, "db" | "scratchPath" | "select" | "reportDrift">;
type Loaded = Slice & { readonly loadId: string };

/** Turns replies into one Parquet file of Bronze rows, and holds each slice against the endpoint's contract. */
export async function stageSlices(
  run: Intake,
  db: Database,
  endpoint: EndpointName,
  slices: readonly Slice[],
): Promise<Staged> {
  const intake: StagingTools = {
    db,
    scratchPath: run.scratchPath.bind(run),
    select: run.select.bind(run),
    reportDrift: run.reportDrift.bind(run),
  };
  try {
    return await stageReadable(intake, endpoint, slices);
  } catch (error) {
    if (!isInvalidInput(error)) throw error;
    const malformed = new Set<Reply>();
    for (const reply of filledReplies(slices)) {
      await intake.db.run(`select count(json) from ${readReplies([reply.path])}`).catch(() => malformed.add(reply));
    }
    if (malformed.size === 0) throw error;
    const bad = slices.filter(({ replies }) => replies.some((reply) => malformed.has(reply)));
    const { parcel, refused } = await stageReadable(
      intake,
      endpoint,
      slices.filter((slice) => !bad.includes(slice)),
    );
    return { parcel, refused: [...refused, ...bad.map((slice) => ({ slice }))] };
  }
}

async function stageReadable(intake: StagingTools, endpoint: EndpointName, given: readonly Slice[]): Promise<Staged> {
  const table = RAW_TABLES[endpoint];
  const fields = fieldsOf(CONTRACTS[endpoint]);
  const slices = given.map((slice) => ({ ...slice, loadId: randomUUID() }));
  const { file, rows, surveys } = await convert(intake, endpoint, slices, fields);

  const loads: Load[] = [];
  const refused: { slice: Slice; drift: Drift }[] = [];
  for (const slice of slices) {
    const survey = surveys?.get(slice.loadId);
    const paths = filledReplies([slice]).map(({ path }) => path);
    // Rows without their key all go to the reply's first slice, which does not make the other slices empty.
    const keyless = refused.find(
      (each) =>
        each.drift.field === keyFieldOf(endpoint) && each.slice.replies.some(({ path }) => paths.includes(path)),
    );
    const drift =
      keyless?.drift ??
      (survey && (await findDrift(intake.db, survey, fields, paths, [keyFieldOf(endpoint), slice.key])));
    if (drift) refused.push({ slice, drift });
    else
      loads.push(toLoad(slice, table.partitionBy === "season" ? slice.season : slice.key, survey?.rows ?? rows ?? 0));
  }
  const vitalColumns = fields.filter(({ optional }) => !optional).map(({ name }) => name);
  return { parcel: { table: table.name, file, loads, vitalColumns }, refused };
}

interface Converted {
  readonly file?: string;
  readonly surveys?: ReadonlyMap<string, Survey>;
  /** In place of a survey, for a single slice that needs none. */
  readonly rows?: number;
}

/** The usual reply, which fits its contract and serves one slice, takes one query. */
async function convert(
  intake: StagingTools,
  endpoint: EndpointName,
  slices: readonly Loaded[],
  fields: readonly Field[],
): Promise<Converted> {
  const replies = filledReplies(slices);
  if (replies.length === 0) return {};
  const quick = replies.every(({ fit }) => fit !== "odd")
    ? await write(intake, endpoint, slices, fields, selectConformingRows).catch((error: unknown) => {
        if (!isInvalidInput(error)) throw error;
      })
    : undefined;
  const speaksForSlice = ({ fit, url }: Reply): boolean => fit === "full" && !LIST.test(url);
  if (quick && slices.length === 1 && replies.some(speaksForSlice)) return quick;

  const { file } = quick ?? (await write(intake, endpoint, slices, fields));
  // Among values that all fit, drift can only be a required field that is missing.
  const surveys = await surveyLoads(intake.db, file, quick ? fields.filter(({ optional }) => !optional) : fields);
  const unknown = new Set([...surveys.values()].flatMap((survey) => Object.keys(survey.unparsed)));
  for (const { name } of fields) unknown.delete(name);
  const added = unknown.size > 0 ? await typeNewFields(intake, endpoint, file, [...unknown]) : [];
  if (added.length === 0) return { file, surveys };
  return { file: (await write(intake, endpoint, slices, [...fields, ...added])).file, surveys };
}

function keyFieldOf(endpoint: EndpointName): string {
  return CALENDAR_ENDPOINTS.includes(endpoint) ? "year" : "session_key";
}

function filledReplies(slices: readonly Slice[]): Reply[] {
  return [...new Set(slices.flatMap(({ replies }) => replies))].filter(({ answer }) => answer === "rows");
}

function isInvalidInput(error: unknown): boolean {
  return /^Invalid Input Error/.test(messageOf(error));
}

async function write(
  intake: StagingTools,
  endpoint: EndpointName,
  slices: readonly Loaded[],
  fields: readonly Typing[],
  select = selectTypedRows,
): Promise<{ file: string; rows: number }> {
  const replies = filledReplies(slices);
  const routes = replies.flatMap((reply, index) => {
    const served = slices.filter((slice) => slice.replies.includes(reply));
    const route = (key: number, slice: Loaded): Record<keyof typeof ROUTE, Scalar> => ({
      reply_index: index,
      slice: key,
      load_id: slice.loadId,
      season: slice.season,
      source_url: addressOf(reply, slice),
      fetched_ms: reply.fetchedAt,
    });
    // A row without a key goes with the reply's first slice, to be quarantined. Other sessions' rows were not asked for.
    return served.flatMap((slice, at) => [route(slice.key, slice), ...(at === 0 ? [route(-1, slice)] : [])]);
  });
  const file = intake.scratchPath("parquet");
  const rows = await writeParquet(
    intake.db,
    `select typed.* exclude (reply_index), route.season, route.load_id, route.source_url,
      make_timestamptz(1000 * route.fetched_ms) as ingested_at
    from (${select(
      replies.map((reply) => reply.path),
      fields,
    )}) as typed
    join (select unnest(from_json(${literal(JSON.stringify(routes))}, ${literal(JSON.stringify([ROUTE]))}), recursive := true)) as route
      on route.reply_index = typed.reply_index and route.slice = coalesce(typed.${keyFieldOf(endpoint)}, -1)`,
    file,
  );
  return { file, rows };
}

/** A list's reply holds the same rows for a session as a request for that session alone. */
function addressOf({ url }: Reply, { key }: Slice): string {
  return url.replace(LIST, `?session_key=${key}`);
}

function toLoad(slice: Loaded, partition: number, rowCount: number): Load {
  const { loadId, name, key, group, replies } = slice;
  const parts = name === String(key) ? /&(driver_number|date).*/ : /&date.*/;
  return {
    loadId,
    slice: name,
    group,
    partition,
    rowCount,
    sourceUrl: replies[0] ? addressOf(replies[0], slice).replace(parts, "") : "",
    ingestedAt: new Date(Math.min(...replies.map(({ fetchedAt }) => fetchedAt))).toISOString(),
  };
}
