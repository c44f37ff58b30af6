export const NAME_MACROS = new URL("names.macros.sql", import.meta.url);
export const PARTICIPATION_MACROS = new URL("participation.macros.sql", import.meta.url);

/** What the maps need to make Ergast's refs without the history. */
export const REF_MACROS = [NAME_MACROS, new URL("known_refs.macros.sql", import.meta.url)];

export const RULINGS_MACROS = new URL("rulings.macros.sql", import.meta.url);
export const RULE_MACROS = new URL("classification-rules.macros.sql", import.meta.url);
export const RANK_MACROS = new URL("sources/ranks.macros.sql", import.meta.url);
export const RECORDED_MACROS = new URL("recorded.macros.sql", import.meta.url);
/** The tables that those macros read. */
export const RECORDED_INPUTS = [
  "silver.drivers",
  "silver.constructors",
  "silver.f1db_drivers",
  "silver.f1db_constructors",
] as const;
export const OPENF1_RESULT_MACROS = new URL("openf1-results.macros.sql", import.meta.url);
export const STAND_IN_MACROS = new URL("stand-ins.macros.sql", import.meta.url);
export const TOTALS_MACROS = new URL("totals.macros.sql", import.meta.url);
export const EVIDENCE_MACROS = new URL("evidence.macros.sql", import.meta.url);
export const SESSION_MACROS = new URL("sessions-to-decide.macros.sql", import.meta.url);
