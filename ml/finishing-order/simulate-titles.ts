import { namedRandom } from "../../common/random.js";
import { shares } from "../data/frame.js";
import { LOGISTIC_SPREAD } from "./places.js";
import type { TitleRace } from "./title-race.js";
import type { Championship, Standing } from "./weekend.js";

const SIMULATIONS = 1000;
/** Added to the titles of whoever can still win, so that only arithmetic gives a 0 or a 1. */
const BENEFIT_OF_DOUBT = 0.05;
/** A win as a part of a point. It is too small to do anything but break a tie. */
const WIN = 1e-3;
/** Evenly spaced quantiles of luck, whose standard deviation is 1. Looking one up is far quicker than a logarithm. */
const LUCK = Float64Array.from({ length: 4096 }, (_, at) => Math.log((at + 0.5) / (4095.5 - at)) / LOGISTIC_SPREAD);
const CHAMPIONSHIPS: readonly Championship[] = ["driver", "constructor"];

/** The rows of `gold.title_odds` after one round. The seed is the round, so they are the same each time. */
export function simulateTitles(titleRace: TitleRace) {
  const { race, field, isAfterSprint } = titleRace;
  const tables = CHAMPIONSHIPS.map((championship) => {
    const standings = titleRace.standings.filter((each) => each.championship === championship);
    const isDecided = standings.some(({ has_clinched_title }) => has_clinched_title);
    const contenders = standings.filter((each) => (isDecided ? each.has_clinched_title : each.can_win_title));
    const carsOf = ({ competitor_ref }: Standing): number[] =>
      field.flatMap((car, at) => (car[championship] === competitor_ref ? at : []));
    return { standings, contenders, cars: contenders.map(carsOf), titles: contenders.map(() => BENEFIT_OF_DOUBT) };
  });
  const open = tables.filter(({ contenders }) => contenders.length > 1);
  const simulateSeason = seasonSimulator(titleRace);
  for (let run = 0; run < SIMULATIONS && open.length > 0; run++) {
    const gains = simulateSeason();
    for (const { contenders, cars, titles } of open) titles[championOf(contenders, cars, gains)]!++;
  }
  return tables.flatMap(({ standings, contenders, titles }) => {
    const odds = shares(titles);
    return standings.map((standing) => ({
      ...race,
      championship: standing.championship,
      competitor_ref: standing.competitor_ref,
      [`${standing.championship}_ref`]: standing.competitor_ref,
      [`${standing.championship}_name`]: standing.name,
      title_probability: odds[contenders.indexOf(standing)] ?? 0,
      is_after_sprint: isAfterSprint,
    }));
  });
}

/** Gives a function that runs the rest of the season once, and returns the points that each car added. */
function seasonSimulator({ race, field, covariance, offers, luck }: TitleRace): () => Float64Array {
  const random = namedRandom(race.race_ref);
  const factor = cholesky(covariance);
  const cars = field.length;
  const finishChances = Float64Array.from(field, ({ finishChance }) => finishChance);
  // Shared by all runs, since allocating would take longer than simulating.
  const perCar = (): Float64Array => new Float64Array(cars);
  const [draws, strengths, paces, gains] = [perCar(), perCar(), perCar(), perCar()];
  const order = new Int32Array(cars);

  function drawStrengths(): void {
    for (let car = 0; car < cars; car++) {
      draws[car] = LUCK[Math.floor(random() * LUCK.length)]!;
      let strength = field[car]!.strength;
      for (let other = 0; other <= car; other++) strength += factor[car]![other]! * draws[other]!;
      strengths[car] = strength;
    }
  }

  /** Leaves the first finishers in `order`, and says how many of the places were taken. */
  function runRace(places: number): number {
    let taken = 0;
    for (let car = 0; car < cars; car++) {
      // One draw decides both: below 1 the car finishes, and the draw is then still uniform.
      const draw = random() / finishChances[car]!;
      if (draw >= 1) continue;
      const pace = strengths[car]! + luck * LUCK[Math.floor(draw * LUCK.length)]!;
      if (taken < places) taken++;
      else if (pace < paces[taken - 1]!) continue;
      let place = taken - 1;
      for (; place > 0 && paces[place - 1]! < pace; place--) {
        paces[place] = paces[place - 1]!;
        order[place] = order[place - 1]!;
      }
      paces[place] = pace;
      order[place] = car;
    }
    return taken;
  }

  return () => {
    drawStrengths();
    gains.fill(0);
    for (const { points, fastestLapPoints, isGrandPrix } of offers) {
      const scorers = runRace(points.length);
      if (scorers === 0) continue;
      for (let place = 0; place < scorers; place++) gains[order[place]!]! += points[place]!;
      if (isGrandPrix) gains[order[0]!]! += WIN;
      // The fastest lap goes to a scorer, more often one near the front.
      if (fastestLapPoints > 0) gains[order[Math.floor(scorers * random() ** 2)]!]! += fastestLapPoints;
    }
    return gains;
  };
}

/** The place among `contenders` of the one with most points. A dead heat goes to whoever is ahead today. */
function championOf(contenders: readonly Standing[], cars: readonly number[][], gains: Float64Array): number {
  let champion = 0;
  let most = -Infinity;
  for (let at = 0; at < contenders.length; at++) {
    let total = contenders[at]!.points + WIN * contenders[at]!.wins;
    for (const car of cars[at]!) total += gains[car]!;
    if (total > most) [champion, most] = [at, total];
  }
  return champion;
}

/** The lower triangle that turns independent draws into ones of this covariance, which may be singular. */
function cholesky(covariance: TitleRace["covariance"]): number[][] {
  const factor: number[][] = [];
  covariance.forEach((wanted, at) => {
    const row: number[] = [];
    factor.push(row);
    for (let other = 0; other <= at; other++) {
      const rest = row.reduce((left, weight, earlier) => left - weight * factor[other]![earlier]!, wanted[other]!);
      row.push(other === at ? Math.sqrt(Math.max(rest, 1e-12)) : rest / factor[other]![other]!);
    }
  });
  return factor;
}
