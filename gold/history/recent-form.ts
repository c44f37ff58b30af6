import { TOTALS_MACROS } from "../../silver/joined/macros.js";

export const FORM_MACROS = [TOTALS_MACROS, new URL("recent-form.macros.sql", import.meta.url)];

export const DECAY =
  "Form is a weighted mean over the last 24 races. A race's weight halves every few races, as each column says, and again for each winter since.";
