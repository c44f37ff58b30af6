import type { BuiltInModels } from "../built-in.js";
import { describePodium, describeRace, describeStudy } from "./describe.js";
import type { RaceChoice } from "./find-race.js";
import { predictRace } from "./predict-race.js";
import { PODIUM } from "./predictions.js";
import { STUDY } from "./study.js";
import { trainPodium } from "./train-podium.js";

export const podiumModels: BuiltInModels<RaceChoice> = {
  main: {
    name: PODIUM,
    train: trainPodium,
    describe: describePodium,
    async predict(tables, choice) {
      const result = await predictRace(tables, choice);
      return { rows: result.forecasts.map((each) => ({ ...each })), text: describeRace(result) };
    },
  },
  study: { models: STUDY.flatMap((each) => [each.withLaps, each.withoutLaps]), describe: describeStudy },
};
