export const NAME_MACROS = new URL("names.macros.sql", import.meta.url);
export const PARTICIPATION_MACROS = new URL("participation.macros.sql", import.meta.url);

/** What the maps need to make Ergast's refs without the history. */
export const REF_MACROS = [NAME_MACROS, new URL("known_refs.macros.sql", import.meta.url)];

export const RULINGS_MACROS = new URL("rulings.macros.sql", import.meta.url);
