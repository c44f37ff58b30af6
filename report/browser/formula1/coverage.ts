import * as Plot from "@observablehq/plot";
import type { Page } from "../../page-data.js";
import { type Drawing, fitted, NARROW_PX, plot, tip, widestText } from "../charts/plot.js";
import { INK } from "../colour.js";
import { distinct, rowsOf } from "../data.js";
import { counted, number } from "../format.js";
import { card } from "../ui/card.js";
import { legend, menu } from "../ui/controls.js";
import { swatch } from "../ui/dom.js";

interface Coverage {
  readonly season: number;
  readonly meeting_key: number;
  readonly meeting_name: string | null;
  readonly session_name: string;
  readonly laps_held: number;
  readonly laps_missing: number | null;
  readonly has_all_laps: boolean;
  readonly has_telemetry: boolean;
  readonly missing_endpoints: string | null;
}

const COMPLETE = { name: "All laps", colour: "var(--good-soft)" };
const PARTIAL = { name: "Laps missing (!)", colour: "var(--warning-soft)" };
const UNCONFIRMED = { name: "No result to check against (?)", colour: "var(--series-soft)" };
const NO_LAPS = { name: "No laps", colour: "var(--line)" };

/** Each session's column, in the order of a weekend, with its name for a narrow screen. */
const COLUMNS = new Map(
  Object.entries({
    "Practice 1": "P1",
    "Practice 2": "P2",
    "Practice 3": "P3",
    "Sprint Qualifying": "SQ",
    Sprint: "S",
    Qualifying: "Q",
    Race: "R",
  }),
);

function columnOf({ session_name: name }: Coverage): string {
  return name.replace(/^Day (\d)$/, "Practice $1").replace("Shootout", "Qualifying");
}

function stateOf({ has_all_laps, laps_held, laps_missing }: Coverage): typeof COMPLETE {
  if (laps_held === 0) return NO_LAPS;
  return has_all_laps ? COMPLETE : laps_missing ? PARTIAL : UNCONFIRMED;
}

export function coverageCard(page: Page): HTMLElement {
  const coverage = rowsOf<Coverage>(page, "coverage");
  const seasons = distinct(coverage.all.map(({ season }) => String(season))).reverse();
  const season = menu(
    "Season of the coverage",
    seasons.map((each) => [each, each]),
    seasons[0] ?? "",
  );
  const states = [COMPLETE, PARTIAL, UNCONFIRMED, NO_LAPS].filter((state) =>
    coverage.all.some((each) => stateOf(each) === state),
  );
  return card({
    title: "Coverage",
    about: "Laps held for each session that was fetched. A test's days stand under practice, and T marks telemetry.",
    data: [coverage],
    empty:
      coverage.all.length === 0 && "No session has been fetched. `f1lake backfill --season YEAR` fetches a season.",
    controls: [seasons.length > 1 && season.element],
    legend: legend(states.map(({ colour, name }) => [swatch(colour, "box"), name])),
    draw: (width) =>
      grid(
        width,
        coverage.all.filter((each) => String(each.season) === season.value),
      ),
  });
}

function grid(width: number, sessions: readonly Coverage[]): Drawing {
  const isNarrow = width < NARROW_PX + 240;
  const meetings = new Map(
    sessions.map((each) => [
      each.meeting_key,
      (each.meeting_name ?? `Meeting ${each.meeting_key}`).replace(" Grand Prix", ""),
    ]),
  );
  const nameWidth = Math.min(widestText([...meetings.values()]), width * 0.3);
  const position = { x: columnOf, y: "meeting_key" };
  const textOf = (session: Coverage): string => {
    const state = stateOf(session);
    const laps = width >= NARROW_PX && state !== NO_LAPS && number(session.laps_held);
    return [laps, state === PARTIAL && "!", state === UNCONFIRMED && "?", session.has_telemetry && "T"]
      .filter(Boolean)
      .join(" ");
  };
  return plot("Laps held for each session", width, {
    height: meetings.size * 22 + 26,
    marginTop: 26,
    marginBottom: 0,
    marginLeft: nameWidth + 12,
    marginRight: 0,
    padding: 0,
    x: {
      type: "band",
      axis: "top",
      domain: distinct([...COLUMNS.keys(), ...sessions.map(columnOf)]),
      tickFormat: (name: string) => (isNarrow ? (COLUMNS.get(name) ?? name.charAt(0)) : name),
    },
    y: {
      type: "band",
      domain: [...meetings.keys()],
      tickFormat: (key: number) => fitted(meetings.get(key) ?? "", nameWidth),
    },
    color: { type: "identity" },
    marks: [
      Plot.cell(sessions, { ...position, fill: (session) => stateOf(session).colour, inset: 1, rx: 3 }),
      Plot.text(sessions, { ...position, text: textOf, fill: INK, fontSize: 11, className: "values" }),
      tip(
        sessions,
        (session) => [
          `${meetings.get(session.meeting_key)}: ${session.session_name}`,
          `${counted(session.laps_held, "lap")} held${session.laps_missing ? `, ${number(session.laps_missing)} missing` : ""}`,
          session.missing_endpoints && `No rows of ${session.missing_endpoints}`,
        ],
        position,
      ),
    ],
  });
}
