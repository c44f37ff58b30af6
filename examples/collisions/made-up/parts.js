// The independent parts of a made-up collision. Spellings are the real table's; every share is invented.

/** @import { Chance } from "./chance.js" */
/** @typedef {Record<string, string | number | null>} Part */

/** @param {Chance} chance @returns {Part} */
export function place(chance) {
  const isPatrolled = chance.happens(0.42);
  const isHighway = isPatrolled && chance.happens(0.85);
  const isSurveyed = isHighway && chance.happens(0.7);
  const isCrossing = chance.happens(isHighway ? 0.03 : 0.35);
  const hasPosition = chance.happens(0.28);
  const road = () => `${chance.pick("FIRST|MAIN|OAK|MISSION|HARBOR|VALLEY", 0.8)} ${chance.whole(1, 900)} ST`;
  return {
    jurisdiction: chance.filled(0.998, isPatrolled ? chance.whole(9120, 9860) : chance.whole(100, 5800)),
    officer_id: chance.filled(0.997, String(chance.whole(100, 40_000))),
    reporting_district: isPatrolled ? null : chance.filled(0.7, String(chance.whole(1, 2000))),
    chp_shift: isPatrolled ? chance.pick("2|1|3|4", 0.6) : "5",
    population: chance.filled(0.999, chance.pick("7|9|6|5|4|3|2|1|0", 0.7)),
    county_city_location: `${chance.pick("19|30|36|33|37|01|34|43|07|15|56|10", 0.75)}0${chance.whole(0, 9)}`,
    special_condition: chance.pick("0|1|3|2|4|6", 0.03),
    beat_type: isPatrolled ? chance.pick("1|3|2|5|4") : "0",
    chp_beat_type: isPatrolled ? chance.pick("interstate|state route|county road line|us highway") : "not chp",
    city_division_lapd: isPatrolled ? null : chance.filled(0.18, chance.pick("W|J|A|L|S", 0.9)),
    chp_beat_class: isPatrolled ? chance.pick("chp other|chp primary") : "not chp",
    beat_number: chance.filled(0.91, String(chance.whole(1, 999)).padStart(3, "0")),
    primary_road: isHighway ? `RT ${chance.whole(1, 280)}` : road(),
    secondary_road: road(),
    distance: isCrossing ? 0 : Math.round(5280 * chance.next() ** 4),
    direction: isCrossing ? null : chance.pick("south|north|east|west", 0.95),
    intersection: chance.filled(0.99, Number(isCrossing)),
    state_highway_indicator: chance.filled(0.999, Number(isHighway)),
    caltrans_county: isSurveyed ? chance.pick("LA|ORA|SBD|SD|ALA|RIV") : null,
    caltrans_district: isSurveyed ? chance.whole(1, 12) : null,
    state_route: isSurveyed ? chance.whole(1, 280) : null,
    route_suffix: isSurveyed ? chance.filled(0.002, "S") : null,
    postmile_prefix: isSurveyed ? chance.filled(0.3, chance.pick("R|L|M", 0.1)) : null,
    postmile: isSurveyed ? chance.whole(0, 6000) / 100 : null,
    location_type: isHighway ? chance.pick("highway|ramp|intersection", 0.2) : null,
    ramp_intersection: isHighway ? chance.filled(0.17, chance.whole(1, 8)) : null,
    side_of_highway: isHighway ? chance.pick("northbound|southbound|eastbound|westbound", 0.9) : null,
    chp_road_type: isPatrolled ? chance.pick("1|0|4|5|6|2|3|7", 0.4) : "0",
    not_private_property: chance.filled(0.9999, 1),
    primary_ramp: chance.filled(0.002, chance.pick("TO|FR|TR")),
    secondary_ramp: chance.filled(0.001, chance.pick("TO|FR|TR")),
    latitude: hasPosition ? chance.whole(3_260_000, 4_190_000) / 1e5 : null,
    longitude: hasPosition ? -chance.whole(11_450_000, 12_400_000) / 1e5 : null,
  };
}

/** @param {Chance} chance @returns {Part} */
export function moment(chance) {
  const day = Date.UTC(2001, 0, chance.whole(1, 7230));
  const minute = (chance.whole(0, 899) + chance.whole(400, 1000)) % 1440;
  const weather = chance.pick("clear|cloudy|raining|fog|other|snowing|wind", 0.2);
  const dark =
    "dark with street lights|dark with no street lights|dusk or dawn|dark with street lights not functioning";
  const conditions = "construction|other|obstruction|holes|loose material|reduced width|flooded";
  /** @type {(ms: number) => string} */
  const iso = (ms) => new Date(ms).toISOString();
  return {
    weather_1: chance.filled(0.995, weather),
    weather_2: chance.filled(0.03, chance.pick("raining|wind|fog|other")),
    road_surface: chance.filled(0.99, weather === "raining" ? "wet" : chance.pick("dry|wet|snowy|slippery", 0.06)),
    road_condition_1: chance.filled(0.99, chance.happens(0.96) ? "normal" : chance.pick(conditions)),
    road_condition_2: chance.filled(0.005, chance.pick(conditions)),
    lighting: chance.filled(0.994, minute > 400 && minute < 1130 ? "daylight" : chance.pick(dark, 0.35)),
    control_device: chance.filled(0.994, chance.pick("none|functioning|not functioning|obscured", 0.3)),
    collision_date: iso(day).slice(0, 10),
    collision_time: chance.filled(0.99, iso(minute * 60_000).slice(11, 19)),
    process_date: iso(day + chance.whole(3, 400) * 86_400_000).slice(0, 10),
  };
}

const VIOLATIONS = new Map([
  ["speeding", 22350],
  ["improper turning", 22107],
  ["automobile right of way", 21801],
  ["unsafe lane change", 21658],
  ["traffic signals and signs", 21453],
  ["unsafe starting or backing", 22106],
  ["following too closely", 21703],
  ["wrong side of road", 21650],
]);

/** @param {Chance} chance @returns {Part} */
export function crash(chance) {
  const party = chance.happens(0.85) ? "car" : chance.pick("truck|pedestrian|bicyclist|motorcyclist", 0.85);
  const isDrunk = chance.happens(0.1);
  const types = "rear end|sideswipe|broadside|hit object|head-on|other|overturned";
  const type = party === "pedestrian" ? party : chance.pick(types, 0.65);
  const violation = isDrunk && chance.happens(0.7) ? "dui" : chance.pick([...VIOLATIONS.keys()].join("|"), 0.7);
  const met = { pedestrian: "pedestrian", bicyclist: "bicycle" }[party];
  const vehicle = chance.happens(0.8) ? 0 : chance.whole(1, 2);
  const isExposed = party !== "car" && party !== "truck";
  const force = (isExposed ? 0.8 : 0) + (isDrunk ? 0.2 : 0) + (/head-on|overturned|broadside/.test(type) ? 0.3 : 0);
  const outcome = victims(chance, force, isExposed ? party : undefined);
  const isHarmful = outcome.collision_severity !== "property damage only";
  return {
    ...outcome,
    tow_away: chance.filled(0.993, Number(chance.happens(isHarmful ? 0.72 : 0.45))),
    party_count: type === "hit object" ? 1 : Number(chance.pick("2|3|4|5", 0.14)),
    primary_collision_factor: chance.filled(
      0.995,
      chance.pick("vehicle code violation|unknown|other than driver", 0.05),
    ),
    pcf_violation_code: chance.filled(0.007, "vehicle"),
    pcf_violation_category: chance.filled(0.98, violation),
    pcf_violation: chance.filled(0.94, VIOLATIONS.get(violation) ?? 23152),
    pcf_violation_subsection: chance.filled(0.36, chance.pick("A|B|C|1", 0.1)),
    hit_and_run: chance.happens(0.82) ? "not hit and run" : isHarmful ? "felony" : "misdemeanor",
    type_of_collision: chance.filled(0.992, type),
    motor_vehicle_involved_with: chance.filled(
      0.995,
      met ??
        (type === "hit object" ? "fixed object" : chance.pick("other motor vehicle|parked motor vehicle|animal", 0.15)),
    ),
    pedestrian_action:
      party === "pedestrian"
        ? chance.pick("crossing in intersection crosswalk|crossing not in crosswalk|in road|not in road")
        : chance.filled(0.999, "no pedestrian involved"),
    pedestrian_collision: party === "pedestrian" ? 1 : chance.filled(0.5, 0),
    bicycle_collision: party === "bicyclist" ? 1 : chance.filled(0.5, 0),
    motorcycle_collision: party === "motorcyclist" ? 1 : chance.filled(0.5, 0),
    truck_collision: party === "truck" ? 1 : chance.filled(0.5, 0),
    alcohol_involved: isDrunk ? 1 : null,
    statewide_vehicle_type_at_fault: chance.filled(
      0.81,
      ["passenger car", "pickup or panel truck", "truck or truck tractor"][vehicle] ?? null,
    ),
    chp_vehicle_type_at_fault: chance.filled(
      0.89,
      [
        chance.pick("passenger car, station|sport utility vehicle|mini-vans", 0.2),
        "pickups & panels",
        "two axle truck",
      ][vehicle] ?? null,
    ),
  };
}

/**
 * As in the real table, the worst injury decides the severity.
 * @param {Chance} chance @param {number} force @param {string | undefined} exposed @returns {Part}
 */
function victims(chance, force, exposed) {
  const hurt = chance.happens(0.28 + 0.8 * force) ? Number(chance.pick("1|2|3|4", 0.28)) : 0;
  const degrees = Array.from({ length: hurt }, () => chance.pick("pain|other|severe|killed", 0.22 + 0.3 * force));
  const [killed = 0, severe = 0, other = 0, pain = 0] = ["killed", "severe", "other", "pain"].map(
    (degree) => degrees.filter((each) => each === degree).length,
  );
  const worst = [killed, severe, other, pain].findIndex((count) => count > 0);
  /** @type {(count: number) => number | null} */
  const counted = (count) => count || chance.filled(0.98, 0);
  return {
    collision_severity: ["fatal", "severe injury", "other injury", "pain"][worst] ?? "property damage only",
    killed_victims: counted(killed),
    injured_victims: counted(hurt - killed),
    severe_injury_count: counted(severe),
    other_visible_injury_count: counted(other),
    complaint_of_pain_injury_count: counted(pain),
    ...Object.fromEntries(
      ["pedestrian", "bicyclist", "motorcyclist"].flatMap((who) => [
        [`${who}_killed_count`, counted(Number(who === exposed && killed > 0))],
        [`${who}_injured_count`, counted(Number(who === exposed && hurt > 0 && killed === 0))],
      ]),
    ),
  };
}
