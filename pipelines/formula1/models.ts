import type { Pipeline } from "../pipeline.js";

export const MODELLING: Pick<Pipeline, "writtenTables" | "models" | "beforePublish"> = {};
