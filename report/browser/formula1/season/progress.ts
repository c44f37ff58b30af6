import { lineChart, type Point } from "../../charts/lines.js";
import { NARROW_PX } from "../../charts/plot.js";
import { distinct } from "../../data.js";
import { counted, joined, share } from "../../format.js";
import { card } from "../../ui/card.js";
import { choice, seriesPicker } from "../../ui/controls.js";
import type { Child } from "../../ui/dom.js";
import { chance } from "../podium/chance.js";
import type { Championship, Competitor } from "./championship.js";

/** The points, or the odds of the title, after each round. */
export function progressCard(championship: Championship): Child {
  const { kind, whose, isOfficial, competitors, calendar, doubt, data } = championship;
  // The excluded go by their points here, so that they are among the lines shown at first.
  const scorers = competitors.filter(({ points }) => points).sort((a, b) => (b.points ?? 0) - (a.points ?? 0));
  if (scorers.length === 0) return false;
  const after = (round: number, name = calendar.find((each) => each.round === round)?.race_name): string =>
    `After ${name ? `the ${name}` : `round ${round}`}`;
  const roundsWithOdds = distinct(data.odds.all.map(({ round }) => round));
  const lines = {
    Points: ({ series, rounds }: Competitor): Point[] => [
      { series, x: (rounds[0]?.round ?? 1) - 1, y: 0, tip: ["No points yet"] },
      ...rounds.map(({ round, race_name, points, position, differs_from_results }) => ({
        series,
        x: round,
        y: points,
        tip: [
          after(round, race_name ?? undefined),
          joined(position != null && `P${position}`, counted(points, "point")),
          Boolean(differs_from_results) && "Disputed: the results say otherwise",
        ],
      })),
    ],
    "Title odds": ({ series, odds }: Competitor): Point[] =>
      roundsWithOdds.map((x) => {
        const y = odds.find(({ round }) => round === x)?.title_probability ?? 0;
        return { series, x, y, tip: [after(x), chance(y)] };
      }),
  };
  const disputed = scorers.filter(({ rounds }) => rounds.some(({ differs_from_results }) => differs_from_results));
  const measure = choice("Progress", data.odds.rows.length > 0 ? ["Points", "Title odds"] : ["Points"]);
  const picker = seriesPicker(
    scorers.map(({ series }) => series),
    scorers.length > 12 ? 10 : undefined,
    kind,
  );
  const title = `${whose} championship`;
  return card({
    title,
    about: [
      isOfficial ? "The points that count towards the title, after each round." : "Points after each weekend.",
      data.odds.rows.length > 0 && "The odds are a model's estimate.",
      ...scorers.map(({ name, is_excluded }) => is_excluded && `${name}, in grey, was excluded.`),
    ]
      .filter(Boolean)
      .join(" "),
    data: () => [measure.value === "Points" ? data.rounds : data.odds],
    doubt:
      doubt ??
      (disputed.length > 0 &&
        `Disputed: after some rounds, the published points of ${disputed.map(({ name }) => name).join(", ")} are not those of the results.`),
    controls: [measure.element],
    legend: picker.element,
    draw: (width) => {
      const points = scorers.filter(({ series }) => picker.value.has(series)).flatMap(lines[measure.value]);
      const isPoints = measure.value === "Points";
      const last = data.rounds.all.at(-1)?.round ?? 1;
      return lineChart(width, {
        description: `${title}: ${measure.value.toLowerCase()} by round`,
        points,
        step: 1,
        x: { label: isOfficial ? "Round" : "Weekends in the lake", domain: [isPoints || last === 1 ? 0 : 1, last] },
        y: isPoints
          ? { domain: [0, Math.max(1, ...points.map(({ y }) => y)) * 1.02], label: "Points", ticks: 6 }
          : { domain: [0, 1], label: "Chance of the title", ticks: 5, tickFormat: (fraction) => share(fraction) },
        height: width < NARROW_PX ? 360 : 430,
        marginLeft: isPoints ? 36 : 44,
      });
    },
  });
}
