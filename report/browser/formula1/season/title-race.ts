import { distinct } from "../../data.js";
import { counted, number } from "../../format.js";
import { card } from "../../ui/card.js";
import { type Child, el, prose } from "../../ui/dom.js";
import { resultLink } from "../links.js";
import type { Championship, Competitor } from "./championship.js";

/** A longer list of contenders is only counted. */
const MOST_NAMED = 4;

/** When each title was clinched, or who can still take it. */
export function titleRaceCard(drivers: Championship, teams: Championship): Child {
  const both = [drivers, teams].filter(({ competitors: [leader] }) => leader?.can_win_title !== undefined);
  const open = both.filter(({ competitors: [leader] }) => leader?.can_win_title && !leader.has_clinched_title);
  return (
    both.length > 0 &&
    card({
      title: "The title race",
      data: both.map(({ data }) => data.standings),
      doubt: drivers.doubt,
      draw: () => [...both.map((each) => el("p", {}, ...stateOf(each))), open.length > 0 && key(open)],
    })
  );
}

function stateOf(championship: Championship): Child[] {
  const { competitors, whose, link } = championship;
  const title = `the ${whose.toLowerCase()} title`;
  const champion = competitors.find(({ has_clinched_title }) => has_clinched_title);
  if (champion) return [link(champion), ` clinched ${title}`, ...clinching(champion, championship)];
  const contenders = competitors.filter(({ can_win_title }) => can_win_title);
  const [leader] = contenders;
  if (!leader || leader.points_available == null) {
    return [`Who can win ${title} cannot be told: the lake lacks a result, or the end of the calendar.`];
  }
  const count = `${contenders.length === competitors.length ? "All " : ""}${contenders.length} ${championship.kind}`;
  const who = contenders.length > MOST_NAMED ? [count] : listed(contenders.map(link));
  return [
    ...who,
    ` can still win ${title}. The leader, `,
    link(leader),
    `, has ${counted(leader.points ?? 0, "point")}, and can add at most ${number(leader.points_available)}.`,
  ];
}

function clinching({ rounds }: Competitor, { calendar, competitors, link }: Championship): Child[] {
  const round = rounds.find(({ has_clinched_title }) => has_clinched_title)?.round;
  const race = calendar.find((each) => each.round === round);
  if (!race) return ["."];
  const left = distinct(
    calendar.filter((each) => each.round > race.round && !each.is_cancelled).map((each) => each.round),
  );
  const rivals = competitors.filter(
    (each) => !each.has_clinched_title && each.rounds.some((at) => at.round === race.round - 1 && at.can_win_title),
  );
  return [
    " at the ",
    resultLink(race.has_result ? race.race_ref : null, race.race_name),
    left.length > 0 ? `, with ${counted(left.length, "round")} to spare. ` : ", the last round. ",
    ...(rivals.length > MOST_NAMED ? [`${number(rivals.length)} others`] : listed(rivals.map(link))),
    rivals.length > 0 && " could win it until then.",
  ];
}

function listed(names: readonly Child[]): Child[] {
  return names.flatMap((name, at) => [at > 0 && (at === names.length - 1 ? " and " : ", "), name]);
}

function key(open: readonly Championship[]): HTMLElement {
  const odds = open.some(({ data }) => data.odds.rows.length > 0)
    ? [
        "“Title” is a model's estimate, which does not foresee upgrades: see ",
        el("a", { class: "name", href: "#/model" }, "how far to trust it"),
        ".",
      ]
    : prose("`f1lake train` adds each one's chance of the title.");
  return el("p", "note", "“Can reach” is the total after winning everything that is left. ", ...odds);
}
