import type { Page } from "../../../page-data.js";
import { extent, rowsOf, total } from "../../data.js";
import { counted, number } from "../../format.js";
import { emptyState } from "../../ui/card.js";
import { type Figure, figures, row, type View } from "../../ui/layout.js";
import { doubtOf, doubtOfAny } from "../archive/marks.js";
import { years } from "../archive/wording.js";
import { driverLink, teamLink } from "../links.js";
import { type Career, championsCard, circuitsCard, everyoneCard } from "./lists.js";
import { type Country, countriesCard, leadersCard, nationalityCard } from "./rankings.js";

export function historyView(page: Page): View {
  const countries = rowsOf<Country>(page, "countries");
  const drivers = rowsOf<Career>(page, "drivers");
  const constructors = rowsOf<Career>(page, "constructors");
  if (drivers.all.length === 0) {
    const remedy = "`f1lake run` fetches it from Kaggle, and `f1lake import PATH` reads a copy of your own.";
    return { title: "History", content: [emptyState(`The lake has no history yet. ${remedy}`)] };
  }
  const [first, last] = extent(countries.all.flatMap((country) => [country.first_season, country.last_season]));
  const mostWins = (label: string, [career]: readonly Career[], link: typeof driverLink): Figure | undefined =>
    career && {
      label,
      value: link(career.ref, career.name ?? career.ref),
      detail: `${counted(career.wins, "win")} from ${counted(career.starts, "start")}`,
      doubt: doubtOf(career),
    };
  return {
    title: "History",
    context: `The world championship, ${years({ first_season: first, last_season: last })}`,
    content: [
      figures(
        {
          label: "Grands Prix held",
          value: number(total(countries.all.map(({ races }) => races))),
          detail: `in ${counted(countries.all.length, "country", "countries")}`,
          doubt: doubtOfAny(countries.all),
        },
        mostWins("Driver with most wins", drivers.all, driverLink),
        mostWins("Constructor with most wins", constructors.all, teamLink),
      ),
      row(leadersCard("driver", drivers), leadersCard("constructor", constructors)),
      everyoneCard("driver", drivers),
      everyoneCard("constructor", constructors),
      row(championsCard(rowsOf(page, "champions")), circuitsCard(rowsOf(page, "circuits"))),
      row(
        nationalityCard("driver", rowsOf(page, "driverNationalities")),
        nationalityCard("constructor", rowsOf(page, "constructorNationalities")),
      ),
      countriesCard(countries),
    ],
  };
}
