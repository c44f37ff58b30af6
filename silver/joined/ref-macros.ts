/** What the maps share to compare names, and to make Ergast's refs without the history. */
export const REF_MACROS = [
  new URL("names.macros.sql", import.meta.url),
  new URL("known_refs.macros.sql", import.meta.url),
];

export const ENTRANT_MACROS = [...REF_MACROS, new URL("entrants.macros.sql", import.meta.url)];
