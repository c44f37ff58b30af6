import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../../common/random.js";
import { sum } from "../../../ml/data/frame.js";
import { withPodiumChances } from "../../../ml/finishing-order/forecast-race.js";
import { LOGISTIC_SPREAD, placeChances } from "../../../ml/finishing-order/places.js";
import { replay } from "../../../ml/finishing-order/replay.js";
import { simulateTitles } from "../../../ml/finishing-order/simulate-titles.js";
import { noKnowledge } from "../../../ml/finishing-order/strengths.js";
import { regulars } from "../../../ml/finishing-order/title-race.js";

const ROUNDS = 6;
const POINTS = [10, 6, 4];
// The best driver has the worst car, until the drivers move up a team each winter.
const SKILLS = { ace: 0.6, b: 0, c: 0, d: 0, e: 0, dud: -0.6 };
const CARS = { slow: -1.5, fair: 0, fast: 1.5 };
const SEATS = ["slow", "slow", "fair", "fair", "fast", "fast"];

function weekend(season, round, seed = 0) {
  const random = seededRandom(seed * 1e6 + season * 100 + round);
  const drivers = Object.keys(SKILLS).map((driver_ref, at) => ({ driver_ref, lineage: SEATS[(at + season) % 6] }));
  const order = () =>
    drivers
      .map((each) => [each, SKILLS[each.driver_ref] + CARS[each.lineage] + (seed ? 9 : 1) * random()])
      .sort((a, b) => b[1] - a[1])
      .map(([each]) => each);
  const [practice, grid, finish] = [order(), order(), order()];
  const entrants = drivers.map((each) => ({
    ...each,
    constructor_ref: each.lineage,
    practice: [practice.indexOf(each) + 1],
    qualifying: grid.indexOf(each) + 1,
    grid: grid.indexOf(each) + 1,
    position: random() < 0.1 ? null : finish.indexOf(each) + 1,
    is_start: true,
    podium_probability: grid.indexOf(each) < 3 ? 0.8 : 0.2,
  }));
  const standings = drivers.map(({ driver_ref }) => standing(driver_ref, 0));
  const race = { season, round, race_ref: `${season}-0${round}` };
  return { race, hasResult: true, entrants, points: POINTS, standings, offers: offers(ROUNDS - round) };
}

function standing(competitor_ref, points, more = {}) {
  return { championship: "driver", competitor_ref, points, wins: 0, can_win_title: true, ...more };
}

function offers(length) {
  return Array.from({ length }, () => ({ points: POINTS, fastestLapPoints: 0, isGrandPrix: true }));
}

const seasons = (...years) => years.flatMap((year) => Array.from({ length: ROUNDS }, (_, at) => weekend(year, at + 1)));
const WEEKENDS = seasons(2004, 2005, 2006);
const WHOLE = replay(noKnowledge(), WEEKENDS);

test("changing a session changes no forecast, title race or rating that was made before it", () => {
  const FIELDS = { practice: ["practice"], qualifying: ["qualifying", "grid"], race: ["position"] };
  const STAGES_BEFORE = { practice: [], qualifying: ["before"], race: ["before", "after"] };
  const change = [
    fc.integer({ min: 6, max: 16 }),
    fc.constantFrom(...Object.keys(FIELDS)),
    fc.integer({ min: 1, max: 99 }),
  ];
  const property = fc.property(...change, (at, session, seed) => {
    const { race, entrants } = WEEKENDS[at];
    const others = weekend(race.season, race.round, seed).entrants;
    const edited = entrants.map((each, car) => ({
      ...each,
      ...Object.fromEntries(FIELDS[session].map((name) => [name, others[car][name]])),
    }));
    fc.pre(JSON.stringify(edited) !== JSON.stringify(entrants));
    const changed = replay(noKnowledge(), WEEKENDS.with(at, { ...WEEKENDS[at], entrants: edited }));
    const earlier = ({ forecasts, titleRaces, ratings }) => [
      forecasts.filter(
        ({ race_ref, stage }) =>
          race_ref < race.race_ref ||
          (race_ref === race.race_ref && STAGES_BEFORE[session].includes(stage.split("_")[0])),
      ),
      titleRaces.filter((each) => each.race.race_ref < race.race_ref),
      ratings.filter(({ season }) => season < race.season),
    ];
    expect(earlier(changed)).toEqual(earlier(WHOLE));
    expect(changed.forecasts.at(-1)).not.toEqual(WHOLE.forecasts.at(-1));
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

test("going on from the saved checkpoint gives what starting afresh does", () => {
  const { checkpoint } = replay(noKnowledge(), WEEKENDS.slice(0, 8));
  expect(checkpoint.season).toBe(2004);
  const resumed = replay(JSON.parse(JSON.stringify(checkpoint)), WEEKENDS.slice(ROUNDS), "2005-03");
  expect(resumed.forecasts).toEqual(WHOLE.forecasts.filter(({ race_ref }) => race_ref >= "2005-03"));
  expect(resumed.ratings).toEqual(WHOLE.ratings.filter(({ season }) => season > 2004));
});

test("a forecast needs five results, with no season missing since", () => {
  const raced = (weekends) => [...new Set(replay(noKnowledge(), weekends).forecasts.map(({ race_ref }) => race_ref))];
  expect(raced(seasons(2004, 2007))).toEqual(["2004-06", "2007-06"]);
});

test("drivers and cars come apart, and errors shrink with races", () => {
  const ratingsOf = (year) => WHOLE.ratings.filter(({ season }) => season === year);
  const byRating = ratingsOf(2006).toSorted((a, b) => b.rating - a.rating);
  expect([byRating[0].driver_ref, byRating.at(-1).driver_ref]).toEqual(["ace", "dud"]);
  const byCar = ratingsOf(2006).toSorted((a, b) => b.car_rating - a.car_rating);
  expect([...new Set(byCar.map(({ constructor_ref }) => constructor_ref))]).toEqual(["fast", "fair", "slow"]);
  expect(ratingsOf(2006)[0].rating_error).toBeLessThan(ratingsOf(2004)[0].rating_error);
});

test("the chances of each place are those of racing many times", () => {
  const runners = [1, 0.8, 0, 0, -0.3, -1].map((strength, at) => ({
    strength,
    spread: 0.4 + at / 20,
    finishChance: 0.85,
  }));
  const random = seededRandom(1);
  const counts = runners.map(() => [0, 0, 0]);
  for (let race = 0; race < 20_000; race++) {
    const paceOf = ({ strength, spread }) => strength + (spread * Math.log(1 / random() - 1)) / LOGISTIC_SPREAD;
    const finishers = runners.flatMap((each, at) => (random() < each.finishChance ? [[at, paceOf(each)]] : []));
    for (const [place, [at]] of finishers
      .sort((a, b) => b[1] - a[1])
      .slice(0, 3)
      .entries())
      counts[at][place] += 1 / 20_000;
  }
  const errors = placeChances(runners, 3).flatMap((own, at) => own.map((chance, place) => chance - counts[at][place]));
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.012);
});

test("whatever the podium model says, a race has one winner, and a win is no likelier than a podium", () => {
  const car = fc.record({
    strength: fc.double({ min: -2, max: 2, noNaN: true }),
    podium: fc.double({ min: 0.3, max: 1, noNaN: true }),
  });
  const property = fc.property(fc.array(car, { minLength: 4, maxLength: 12 }), (cars) => {
    const own = placeChances(
      cars.map(({ strength }) => ({ strength, spread: 0.5, finishChance: 0.9 })),
      5,
    );
    const places = withPodiumChances(
      own,
      cars.map(({ podium }) => podium),
    );
    expect(sum(places.map(([win]) => win))).toBeCloseTo(1, 6);
    for (const [at, chances] of places.entries()) {
      expect(chances[0]).toBeLessThanOrEqual(cars[at].podium);
      expect(sum(chances.slice(0, 3))).toBeCloseTo(cars[at].podium, 6);
      expect(sum(chances)).toBeLessThan(1 + 1e-9);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

function oddsOf(standings, races, variance = 0) {
  const field = ["a", "b"].map((driver, at) => ({ driver, strength: -0.3 * at, finishChance: 1 }));
  const covariance = [
    [variance, 0],
    [0, variance],
  ];
  const titleRace = { race: { race_ref: "2004-01" }, standings, offers: offers(races), field, covariance, luck: 0.4 };
  return simulateTitles(titleRace).map(({ title_probability }) => title_probability);
}

test("title odds are 0 and 1 only where the arithmetic says so", () => {
  const out = standing("c", 0, { can_win_title: false });
  const [leader, outsider, beaten] = oddsOf([standing("a", 9), standing("b", 0), out], 1);
  expect(leader).toBeLessThan(1);
  expect(outsider).toBeGreaterThan(0);
  expect(beaten).toBe(0);
  expect(oddsOf([standing("a", 30, { has_clinched_title: true }), out], 1)).toEqual([1, 0]);
});

test("a tie goes to the most wins, and doubt about strengths evens the odds", () => {
  // Four points behind, b draws level by winning the last race, which is a chance of about 0.29.
  expect(oddsOf([standing("a", 4), standing("b", 0)], 1)[1]).toBeCloseTo(0.29, 1);
  expect(oddsOf([standing("a", 4, { wins: 2 }), standing("b", 0)], 1)[1]).toBeLessThan(0.001);
  const level = [standing("a", 0), standing("b", 0)];
  expect(oddsOf(level, 15)[0]).toBeGreaterThan(0.9);
  expect(oddsOf(level, 15, 0.2)[0]).toBeLessThan(0.75);
});

test("a driver who missed one race is expected back", () => {
  const field = (...refs) => refs.map((driver_ref) => ({ driver_ref, lineage: "team" }));
  expect(regulars(field("a", "reserve"), field("a", "b"))).toEqual(field("a", "b"));
  expect(regulars(field("a", "reserve"), field("a", "reserve"))).toEqual(field("a", "reserve"));
});
