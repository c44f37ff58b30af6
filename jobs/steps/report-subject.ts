import type { LakeReader } from "../../lake/read/reader.js";
import { dictionaryOf } from "../../pipelines/define/dictionary.js";
import { allTablesOf, type Pipeline, sqlErrorsOf } from "../../pipelines/define/pipeline.js";
import { readHealth } from "../../pipelines/upkeep/health.js";
import type { HealthFacts } from "../../report/page-data.js";
import type { Subject } from "../../report/write-report.js";
import { kaggleDataSetsOf } from "./credit.js";

/** What a report may say of the pipeline. It is published, so nothing here names a path or a host. */
export async function subjectOf(reader: LakeReader, pipeline: Pipeline): Promise<Subject> {
  const freshness = await pipeline.freshness?.(reader);
  return {
    own: await pipeline.pages?.(),
    charts: pipeline.charts ?? [],
    chartStyle: await pipeline.chartStyle?.(),
    kaggleDataSets: await kaggleDataSetsOf(reader),
    health: await healthFacts(reader, pipeline),
    // A lake that is already behind is not good until its next event.
    next: freshness?.lag ? undefined : freshness?.next,
    tables: allTablesOf(pipeline),
  };
}

async function healthFacts(reader: LakeReader, pipeline: Pipeline): Promise<HealthFacts> {
  const health = await readHealth(reader, pipeline);
  const { state, headline, problems, notes, sources, last_successful_run_at, doubts } = health;
  const tables = dictionaryOf(pipeline).flatMap(({ name, description, grain, inputs }) => {
    const rows = reader.release.tables[name]?.rows;
    return rows === undefined
      ? []
      : [{ name, description, grain, inputs, rows, isStale: name in (reader.release.stale ?? {}) }];
  });
  return {
    state,
    headline,
    problems: [...new Set(problems.map((problem) => withoutErrorText(problem, pipeline)))],
    notes,
    lastSuccessfulRunAt: last_successful_run_at,
    sources: sources.map(({ name, newest, last_loaded_at }) => ({ name, newest, loadedAt: last_loaded_at })),
    gapsByRemedy: health.gaps_by_remedy,
    tables,
    doubtsTable: doubts.table,
  };
}

/** An error can hold anything, such as a path or a row's values. */
function withoutErrorText(problem: string, pipeline: Pipeline): string {
  const fact = sqlErrorsOf(pipeline).includes(problem)
    ? "A table's SQL has an error"
    : /^(The last run failed|\S+ is stale)[:.]/.exec(problem)?.[1];
  return fact ? `${fact}. \`f1lake status\` says why.` : problem;
}
