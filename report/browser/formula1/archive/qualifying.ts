import { NARROW_PX } from "../../charts/plot.js";
import type { Rows } from "../../data.js";
import { gap, lapTime, NONE, number } from "../../format.js";
import { card } from "../../ui/card.js";
import { type Child, el } from "../../ui/dom.js";
import { doubted } from "../../ui/doubt.js";
import { type Column, table } from "../../ui/table.js";
import { DRIVER, type Entrant, TEAM } from "./entry.js";
import { seconds } from "./wording.js";

const PHASES = ["q1_ms", "q2_ms", "q3_ms"] as const;
type Phase = (typeof PHASES)[number];

interface Qualifier extends Entrant, Readonly<Record<Phase, number | null>> {
  readonly qualifying_position: number | null;
  readonly has_doubtful_qualifying: boolean | null;
}

const DOUBTFUL = "The source gives this place to another driver too, or has times that contradict it.";

const nameOf = (phase: Phase): string => phase.slice(0, 2).toUpperCase();

export function qualifyingCard(qualifiers: Rows<Qualifier>): Child {
  if (qualifiers.all.length === 0) return false;
  const best = (phase: Phase): number => Math.min(...qualifiers.all.flatMap((each) => each[phase] ?? []));
  const phases = PHASES.filter((phase) => Number.isFinite(best(phase)));
  const time = (each: Qualifier, phase: Phase): Child =>
    el(each[phase] === best(phase) ? "mark" : "span", {}, lapTime(seconds(each[phase])));
  const lastTime = (each: Qualifier): Child => {
    const phase = phases.findLast((reached) => each[reached] !== null);
    return phase ? el("span", {}, el("span", "muted", `${nameOf(phase)} `), time(each, phase)) : NONE;
  };
  const behind = ({ q1_ms }: Qualifier): Child =>
    q1_ms !== null && q1_ms > best("q1_ms") && gap(seconds(q1_ms - best("q1_ms")));
  const column = (title: string, cell: Column<Qualifier>["cell"]): Column<Qualifier> => ({
    title,
    isNumber: true,
    cell,
  });
  const times = (width: number): Column<Qualifier>[] => {
    if (phases.every((phase) => phase === "q1_ms"))
      return [column("Time", (each) => time(each, "q1_ms")), column("Gap", behind)];
    if (width < NARROW_PX) return [column("Time", lastTime)];
    return phases.map((phase) => column(nameOf(phase), (each) => time(each, phase)));
  };
  return card({
    title: "Qualifying",
    about: "Before grid penalties.",
    data: [qualifiers],
    draw: (width) =>
      table<Qualifier>("Qualifying", qualifiers.all, [
        column("Pos", (each) => doubted(number(each.qualifying_position), each.has_doubtful_qualifying && DOUBTFUL)),
        DRIVER,
        TEAM,
        ...times(width),
      ]),
  });
}
