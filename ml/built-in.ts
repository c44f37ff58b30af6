import type { Row } from "../common/values.js";
import type { ModelDeclaration } from "./define-model.js";
import type { ModelRows } from "./results/model-rows.js";
import type { Tables, WritableTables } from "./results/tables.js";

/** The models that a pipeline trains with code of its own. `Choice` is what the flags of `predict` say. */
export interface BuiltInModels<Choice = object> {
  /** What `train` and `predict` mean when no model is named. */
  readonly main: {
    readonly name: string;
    train(tables: WritableTables): Promise<ModelRows[]>;
    describe(results: readonly ModelRows[]): string;
    /** The rows for a program, and the same as text for a person. */
    predict(tables: Tables, choice: Choice): Promise<{ rows: Row[]; text: string }>;
  };
  /** What `train --study` trains. */
  readonly study: {
    readonly models: readonly ModelDeclaration[];
    describe(results: readonly ModelRows[]): string;
  };
}
