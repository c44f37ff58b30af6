import { HOUR } from "../clock.js";
import { cycle } from "../lists.js";
import { Random } from "../random.js";
import { COUNTRIES, type Country } from "./names.js";

export interface Circuit {
  readonly key: number;
  readonly country: Country;
  readonly isStreet: boolean;
  readonly utcOffset: number;
  /** A night race west of Greenwich starts on Saturday locally and on Sunday in UTC. */
  readonly isNightRace: boolean;
  readonly lengthM: number;
  /** A qualifying lap by the quickest kind of car. */
  readonly referenceLapMs: number;
  readonly sectorShares: readonly number[];
  readonly pitLaneMs: number;
  /** Multiplies tyre wear. */
  readonly abrasion: number;
  readonly airTemperature: number;
  readonly altitudeM: number;
  readonly latitude: number;
  readonly longitude: number;
}

const UTC_OFFSETS_H = [2, 8, 1, -4, -8, 3, 9, -3, 0, 4, -6, 10];

export const CIRCUITS: readonly Circuit[] = COUNTRIES.map((country, index) => {
  const random = new Random("circuit", index);
  const offsetH = cycle(UTC_OFFSETS_H, index);
  const isStreet = index % 4 === 0 && index > 0;
  const lapS = random.between(72, 94);
  const [first, second] = [random.between(0.26, 0.34), random.between(0.33, 0.4)];
  return {
    key: 9001 + index,
    country,
    isStreet,
    utcOffset: offsetH * HOUR,
    isNightRace: offsetH === -8,
    lengthM: Math.round(lapS * (isStreet ? random.between(54, 58) : random.between(59, 64))),
    referenceLapMs: Math.round(lapS * 1000),
    sectorShares: [first, second, 1 - first - second],
    pitLaneMs: random.int(17_500, 21_500),
    abrasion: random.between(0.75, 1.3),
    airTemperature: random.between(17, 31),
    altitudeM: random.int(2, 700),
    latitude: Number(random.between(-40, 55).toFixed(4)),
    longitude: Number((offsetH * 15 + random.between(-6, 6)).toFixed(4)),
  };
});
