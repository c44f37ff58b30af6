import type { Page } from "../../../page-data.js";
import { rowsOf } from "../../data.js";
import { day } from "../../format.js";
import type { OwnViews } from "../../own-views.js";
import { importanceCard, type Model } from "../../pages/model/any-model.js";
import { emptyState } from "../../ui/card.js";
import { type Child, el } from "../../ui/dom.js";
import { figures, notice, row, type View } from "../../ui/layout.js";
import { circuitLink, resultLink, seasonLink } from "../links.js";
import { site } from "../site.js";
import { backtestCard, calibrationCard } from "./backtest.js";
import { type Chances, chancesCard, favouriteFigure } from "./next-race.js";
import { podiumCard, podiumFigures } from "./podium.js";
import { ratingsCard } from "./ratings.js";
import { type TitleOdds, titleFigures, titleOddsCard } from "./title-odds.js";
import { trustCard } from "./trust.js";

interface GrandPrix {
  readonly season: number;
  readonly race_date: string | null;
  readonly race_ref: string;
  readonly race_name: string;
  readonly circuit_ref: string | null;
  readonly circuit_name: string | null;
  readonly has_result: boolean;
  readonly is_final_round: boolean;
}

const SHOWN = ["podium", "podium_baseline"];
const UNTRAINED =
  "This lake has no race forecasts or ratings yet. `f1lake train` gives each driver's chances in the next race, the title odds and " +
  "the ratings, and tests them on past seasons. It learns from the history, which `f1lake import f1db` fetches.";
const NO_FORECAST =
  "It has no forecast, which needs the results of five earlier races with no season missing since. " +
  "`f1lake import f1db` fetches the history.";

export const podiumView: OwnViews["mainModel"] = (page, models) => {
  const [podium, baseline] = SHOWN.map((name) => models.find(({ model_name }) => model_name === name));
  const races = rowsOf<GrandPrix>(page, "races").all;
  const latest = races.find(({ has_result }) => has_result);
  const next = races.find(({ has_result }) => !has_result);
  const chances = rowsOf<Chances>(page, "chances");
  const odds = rowsOf<TitleOdds>(page, "titleOdds");
  const ratings = ratingsCard(page);
  const current = { ...chances, all: chances.all.filter(({ race_ref }) => race_ref === (next ?? latest)?.race_ref) };
  return {
    shows: SHOWN,
    ...heading(latest, next),
    content: [
      !ratings && emptyState(UNTRAINED),
      !ratings &&
        latest &&
        el(
          "p",
          "note",
          seasonLink(latest.season, `The ${latest.season} season`),
          " has the standings and the title race, which need no model.",
        ),
      ratings && status(latest, next, current.all.length > 0),
      figures(favouriteFigure(current.all), ...titleFigures(odds.all)),
      chancesCard(current),
      ratings && row(el("div", "stack", trustCard(page), titleOddsCard(odds)), ratings),
      ...(podium ? podiumModel(page, podium, baseline) : []),
    ],
  };
};

function heading(latest: GrandPrix | undefined, next: GrandPrix | undefined): Pick<View, "title" | "context"> {
  if (next) {
    return {
      title: `Who will win the ${next.race_name}?`,
      context: [`${day(next.race_date)} · `, circuitLink(next.circuit_ref, next.circuit_name)],
    };
  }
  return {
    title: "Forecasts and ratings",
    context: latest && ["After the ", seasonLink(latest.season), " ", resultLink(latest.race_ref, latest.race_name)],
  };
}

/** Why what follows is not simply the forecast of a race to come. */
function status(latest: GrandPrix | undefined, next: GrandPrix | undefined, hasForecast: boolean): Child {
  if (!next) {
    const why = latest?.is_final_round ? `The ${latest.season} season is over` : "The lake knows of no race to come";
    return notice(`${why}. The next forecast appears once \`f1lake run\` finds the next race in a calendar.`);
  }
  if (!hasForecast) return emptyState(`The next race is the ${next.race_name}. ${NO_FORECAST}`);
  return (
    next.race_date !== null &&
    next.race_date < site.writtenAt.slice(0, 10) &&
    notice("This race's day has passed, but the lake has no result of it. `f1lake run` fetches that.")
  );
}

function podiumModel(page: Page, podium: Model, baseline: Model | undefined): Child[] {
  return [
    el(
      "header",
      "part",
      el("h2", {}, "Inside the podium model"),
      el(
        "p",
        "about",
        "It gives the chance of a podium after qualifying. Each season was tested on a model that saw only earlier ones.",
      ),
    ),
    podiumFigures(page, podium, baseline),
    row(podiumCard(page), importanceCard(page, podium, "Feature importance", 20)),
    row(backtestCard(page), calibrationCard(page)),
  ];
}
