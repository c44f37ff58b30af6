import { UsageError } from "../../common/errors.js";

/** The table with this name. The layer may be left out when only one has such a table. */
export function findTable<T extends { readonly name: string }>(tables: readonly T[], given: string): T {
  const wanted = given.toLowerCase();
  const [found, ...others] = tables.filter(({ name }) => name === wanted || name.endsWith(`.${wanted}`));
  if (found && others.length === 0) return found;
  const similar = found ? [found, ...others] : tables.filter(({ name }) => name.includes(wanted.replace(/^\w+\./, "")));
  const hint =
    similar.length > 0
      ? `Did you mean ${similar
          .slice(0, 4)
          .map(({ name }) => name)
          .join(" or ")}?`
      : "`f1lake tables` lists them.";
  throw new UsageError(`${found ? "More than one table is" : "No table is"} named ${given}. ${hint}`);
}
