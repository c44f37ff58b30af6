import { type Columns, column } from "../../schemas/declare/column.js";

export const MODEL_NAME: Columns = {
  model_name: column.text("Name of the model. Training it again replaces its rows."),
};

export const MODEL_RELEASE: Columns = {
  learned_from_release: column.integer("The release whose data the model learned from."),
};

export const TESTED_ROWS: Columns = { tested_rows: column.bigint("Rows that were scored and not learned from.") };
