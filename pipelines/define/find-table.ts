import { UsageError } from "../../common/errors.js";
import { didYouMean, similarNames } from "../../common/similar.js";

/** The table with this name. The layer may be left out when only one has such a table. */
export function findTable<T extends { readonly name: string }>(tables: readonly T[], given: string): T {
  const [found, ...others] = tablesNamed(tables, given);
  if (found && others.length === 0) return found;
  const names = (found ? [found, ...others] : tables).map(({ name }) => name);
  const hint = didYouMean(found ? names : similarNames(given, names)) || "`f1lake tables` lists them.";
  throw new UsageError(`${found ? "More than one table is" : "No table is"} named ${given}. ${hint}`);
}

/** As in a query, a name that several layers have finds the first. `tables` must have Gold first. */
export function findNearestTable<T extends { readonly name: string }>(tables: readonly T[], given: string): T {
  return tablesNamed(tables, given)[0] ?? findTable(tables, given);
}

export function tablesNamed<T extends { readonly name: string }>(tables: readonly T[], given: string): T[] {
  const wanted = given.toLowerCase();
  return tables.filter(({ name }) => name === wanted || name.endsWith(`.${wanted}`));
}
