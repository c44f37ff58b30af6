// The public API. Every later release keeps what is exported here, so it holds only what a pipeline needs.

export { defineFileSource } from "./bronze/files/file-source.js";
export { type Lake, openLake } from "./lake/open-lake.js";
export { defineModel } from "./ml/define-model.js";
export { definePipeline } from "./pipelines/define-pipeline.js";
export { formula1 } from "./pipelines/formula1/index.js";
export type { Pipeline } from "./pipelines/pipeline.js";
export { runPipeline } from "./pipelines/run-pipeline.js";
export type { RunResult } from "./pipelines/with-run.js";
export { defineChart } from "./report/define-chart.js";
export { check } from "./schemas/check.js";
export { type Columns, column, columnsOf, marked } from "./schemas/column.js";
export { LakeError } from "./schemas/errors.js";
export { cell } from "./schemas/files/cell.js";
export { defineCleanFileTable, unreadable } from "./schemas/files/clean-file-table.js";
export { defineFileTable, field } from "./schemas/files/file-table.js";
export { defineTable, type Table } from "./schemas/table.js";
