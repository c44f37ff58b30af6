import { rowsOf } from "../../data.js";
import { counted, sentence } from "../../format.js";
import { groupBy } from "../../lists.js";
import { card } from "../../ui/card.js";
import { type Child, el, swatch } from "../../ui/dom.js";
import { hasRetired, lacking, type RaceContext } from "./context.js";
import { eventsOf, leadsOf, type RaceEvent, unknownLead } from "./events.js";
import { lacksRaceControl } from "./missing.js";
import { mayHidePasses } from "./passes.js";
import { shadeOf } from "./shading.js";
import { timeline } from "./timeline.js";

const textOf = ({ words }: RaceEvent): string => el("span", {}, ...words).textContent ?? "";

export function storyCard(context: RaceContext): HTMLElement {
  const { page, race, neutralisations, laps } = context;
  return card({
    title: "How the race went",
    about: race.has_laps ? "The leader is the first car over the line on each lap." : undefined,
    data: [rowsOf(page, "penalties"), neutralisations, rowsOf(page, "leadPasses"), laps],
    csv: () => ({
      columns: ["when", "kind", "event"],
      rows: eventsOf(context).map((event) => [event.when, event.kind, textOf(event)]),
    }),
    doubt:
      lacksRaceControl(context) &&
      "The lake has no messages from race control for this race, so safety cars and penalties may be missing.",
    empty: eventsOf(context).length === 0 && lacking(context, "result"),
    draw: (width) => {
      const events = eventsOf(context);
      const lanes = (kind: RaceEvent["kind"]) =>
        events.filter((event) => event.kind === kind).map((event) => ({ lap: event.lap, text: textOf(event) }));
      return [
        el("p", "summary", summary(context, events)),
        ...timeline(context, width, { Penalties: lanes("penalty"), Retired: lanes("retirement") }),
        el("ol", "story", ...events.map(line)),
      ];
    },
  });
}

/** The race in counts. Where laps are missing, one is only the least that it can be. */
function summary(context: RaceContext, events: readonly RaceEvent[]): string {
  const tally = (count: number, mayBeMore: boolean, noun: string, plural = `${noun}s`): string | false => {
    if (count === 0) return !mayBeMore && `no ${plural}`;
    return `${mayBeMore ? "at least " : ""}${counted(count, noun, plural)}`;
  };
  const { race, page, distance, neutralisations, drives } = context;
  const pole = drives.find(({ result }) => result.grid_position === 1)?.driver;
  const leaders = [...(pole ? [pole] : []), ...leadsOf(context).map(({ driver }) => driver)];
  const changes = leaders.filter((driver, at) => at > 0 && leaders[at - 1] !== driver);
  const passes = rowsOf(page, "passes").all.length;
  const periods = groupBy(
    neutralisations.all.filter(({ is_announced }) => is_announced),
    shadeOf,
  );
  const penalties = events.filter(({ kind }) => kind === "penalty").length;
  const retired = drives.filter(({ result }) => hasRetired(result)).length;
  const parts = [
    tally(changes.length, !race.has_laps || unknownLead(context).length > 0, "change of lead", "changes of lead"),
    tally(passes, mayHidePasses(context), "pass on track", "passes on track"),
    ...[...periods].map(([{ name }, { length }]) => counted(length, name.toLowerCase())),
    tally(
      penalties,
      lacksRaceControl(context) || rowsOf(page, "penalties").columns.length === 0,
      "penalty",
      "penalties",
    ),
    tally(retired, !race.has_result, "retirement"),
  ].filter((part) => part !== false);
  const laps = race.has_result ? counted(distance, "lap") : `${counted(distance, "lap")} held`;
  return sentence(`${laps}${parts.length > 0 ? `, with ${new Intl.ListFormat("en-GB").format(parts)}` : ""}.`);
}

function line({ kind, when, colour, words, isKey }: RaceEvent): Child {
  const sign = swatch(colour ?? "var(--line-strong)", "box");
  sign.classList.add(kind === "unknown" ? "hatched" : kind);
  return el("li", isKey ? "key" : "", el("span", "when", when), sign, el("span", {}, ...words));
}
