import { quoteName } from "../../../common/sql-text.js";
import { plainNumber, tidy } from "../../../schemas/declare/files/spellings.js";
import type { StagedCells } from "../staged-cells.js";

type Cells = Pick<StagedCells, "db" | "from">;

export function shown(value: string | null): string {
  return JSON.stringify(value?.slice(0, 40));
}

/** Two cells that differ only in their last zeros, as the versions 1.10 and 1.1 do. */
export async function mergedSpellings({ db, from }: Cells, name: string): Promise<string | undefined> {
  const [pair] = await db.rows<{ short: string; long: string }>(`with
    fractions as (select distinct trim(${quoteName(name)}) as v from ${from} where regexp_matches(v, '[.,]\\d*[1-9]0*$'))
    select min(v) as short, max(v) as long from fractions group by rtrim(v, '0') having count(*) > 1 order by all limit 1`);
  return pair && `${shown(pair.long)} and ${shown(pair.short)} are the same number`;
}

/**
 * A cell whose digits a double does not hold. Programs print a double in 17 digits, not always the nearest ones, or in
 * more that are exact. Neither is a loss.
 */
export async function lostDigits({ db, from }: Cells, name: string, hasComma: boolean): Promise<string | undefined> {
  const id = quoteName(name);
  const digitsOf = (number: string): string => `trim(regexp_replace(${number}, '[eE].*|\\D', '', 'g'), '0')`;
  const { example } = await db.row<{ example: string | null }>(`with
    long_cells as (select distinct ${id} as written from ${from} where strlen(${id}) > 15 or ${id} ilike '%e-%'),
    numbers as (select written, if(${hasComma} or try_cast(written as double) is null,
        ${plainNumber(tidy("written"), String(hasComma))}, written) as plain from long_cells),
    doubles as (select written, try_cast(plain as double) as value, ${digitsOf("plain")} as digits from numbers)
    select min(written) as example from doubles
    where digits <> '' and (strlen(digits) > 17 or abs(value) not between 1e-300 and 1e12)
      and digits <> ${digitsOf("value::varchar")}
      and digits <> ${digitsOf("printf('%.*e', least(strlen(digits) - 1, 99), value)")}`);
  return example ? `${shown(example)} has more digits than a number holds` : undefined;
}

export async function lostNanoseconds({ db, from }: Cells, name: string): Promise<string | undefined> {
  const { example } = await db.row<{ example: string | null }>(`select min(${quoteName(name)}) as example
    from ${from} where regexp_matches(${quoteName(name)}, ':\\d\\d[.,]\\d{6}0*[1-9]')`);
  return example ? `${shown(example)} is finer than the microsecond that a timestamp holds` : undefined;
}
