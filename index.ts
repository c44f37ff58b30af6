// The public API. Every later release keeps what is exported here, so it holds only what a pipeline needs.

export { defineFileSource } from "./bronze/files/file-source.js";
export { LakeError } from "./common/errors.js";
export { type Lake, openLake } from "./lake/read/open-lake.js";
export { defineModel } from "./ml/define-model.js";
export { definePipeline } from "./pipelines/define/define-pipeline.js";
export type { Pipeline } from "./pipelines/define/pipeline.js";
export { formula1 } from "./pipelines/formula1/index.js";
export { runPipeline } from "./pipelines/run/run-pipeline.js";
export type { RunResult } from "./pipelines/run/with-run.js";
export { defineChart } from "./report/define-chart.js";
export { check } from "./schemas/declare/check.js";
export { type Columns, column, columnsOf, marked } from "./schemas/declare/column.js";
export { cell } from "./schemas/declare/files/cell.js";
export { defineCleanFileTable, unreadable } from "./schemas/declare/files/clean-file-table.js";
export { defineFileTable, field } from "./schemas/declare/files/file-table.js";
export { defineOwnTable as defineTable } from "./schemas/declare/own-table.js";
export type { Table } from "./schemas/declare/table.js";
