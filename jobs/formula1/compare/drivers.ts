import { InvalidArgumentError } from "commander";
import { UsageError } from "../../../common/errors.js";
import { didYouMean, similarNames } from "../../../common/similar.js";
import { printable } from "../../../common/wording.js";
import { plain } from "../../../schemas/formula1/race-names.js";

/** A driver as the user typed it, and the lap if one was named. */
export interface Wanted {
  readonly driver: string;
  readonly lap?: number;
}

export interface Entrant {
  readonly driver_number: number;
  readonly driver_name: string | null;
  readonly driver_code: string | null;
  readonly driver_ref: string | null;
}

export function parseWanted(text: string): Wanted {
  const [, driver = "", lap] = /^([^:]*)(?::(\d{1,4}))?$/.exec(text.trim()) ?? [];
  if (!plain(driver))
    throw new InvalidArgumentError("Give a driver such as NOR, norris or 4, or a lap such as NOR:12.");
  return { driver, lap: lap === undefined ? undefined : Number(lap) };
}

export function nameOf({ driver_name, driver_number }: Entrant): string {
  return printable(driver_name ?? `car ${driver_number}`);
}

/** What `--drivers` takes for this car. */
export function handleOf({ driver_code, driver_number }: Entrant): string {
  return driver_code && /^[A-Z]{3}$/.test(driver_code) ? driver_code : String(driver_number);
}

/** The cars that `text` most plainly means: by number or code before name, and by whole words before their beginnings. */
export function matchDrivers(entrants: readonly Entrant[], text: string): Entrant[] {
  const given = plain(text);
  if (/^\d+$/.test(given)) return entrants.filter(({ driver_number }) => driver_number === Number(given));
  const namesOf = ({ driver_name, driver_ref }: Entrant): string =>
    ` ${plain(driver_name ?? "")} | ${plain(driver_ref ?? "")} `;
  const ways: ((entrant: Entrant) => boolean)[] = [
    ({ driver_code }) => plain(driver_code ?? "") === given,
    (entrant) => namesOf(entrant).includes(` ${given} `),
    (entrant) => namesOf(entrant).includes(` ${given}`),
  ];
  return ways.map((way) => entrants.filter(way)).find((found) => found.length > 0) ?? [];
}

export function findDriver(entrants: readonly Entrant[], text: string, session: string): Entrant {
  const [found, ...others] = matchDrivers(entrants, text);
  if (found && others.length === 0) return found;
  const described = (entrant: Entrant): string => `${nameOf(entrant)} (${handleOf(entrant)})`;
  const typed = `"${printable(text)}"`;
  if (found) {
    throw new UsageError(`${typed} could be ${[found, ...others].map(described).join(" or ")}. Give the car's number.`);
  }
  const near = entrants.filter(({ driver_name }) => {
    const name = plain(driver_name ?? "");
    return similarNames(plain(text), [name, ...name.split(" ")]).length > 0;
  });
  const remedy = didYouMean(near.map(described)) || `Choose from: ${entrants.map(handleOf).join(", ")}.`;
  throw new UsageError(`Nobody in ${session} matches ${typed}. ${remedy}`);
}
