import * as z from "zod";
import { defineSettings, serviceAddress } from "../../common/settings.js";

const OFF = "none";
const repository = z.union(
  [z.literal(OFF), serviceAddress],
  `an http or https address without a login or a query, or ${OFF}`,
);

export const F1DB_SETTINGS = defineSettings(
  { F1LAKE_F1DB_URL: repository.prefault("https://github.com/f1db/f1db") },
  ({ F1LAKE_F1DB_URL: url }) => ({ repositoryUrl: url === OFF ? undefined : url }),
);
