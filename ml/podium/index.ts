import type { BuiltInModels } from "../built-in.js";
import { describePodium, describeStudy } from "./describe.js";
import { PODIUM } from "./predictions.js";
import { type PredictChoice, showRace } from "./show-race.js";
import { STUDY } from "./study.js";
import { trainPodium } from "./train-podium.js";

export const podiumModels: BuiltInModels<PredictChoice> = {
  main: {
    name: PODIUM,
    train: trainPodium,
    describe: describePodium,
    predict: showRace,
  },
  study: { models: STUDY.flatMap((each) => [each.withLaps, each.withoutLaps]), describe: describeStudy },
};
