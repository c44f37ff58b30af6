import * as z from "zod";
import { UsageError } from "../../common/errors.js";
import { defineSettings, type Settings, serviceAddress } from "../../common/settings.js";
import { driverList, sessionKinds } from "./choices.js";

export interface RateLimit {
  readonly requests: number;
  readonly windowMs: number;
}

const FREE_RATE = "3/s,30/min";
const WINDOWS_MS: Readonly<Record<string, number>> = { s: 1000, min: 60_000, h: 3_600_000 };
const ONE_LIMIT = "\\s*[1-9]\\d*\\s*/\\s*(s|min|h)\\s*";

const rate = z
  .string()
  .regex(new RegExp(`^${ONE_LIMIT}(,${ONE_LIMIT})*$`), "limits such as 3/s,30/min")
  .transform((text): RateLimit[] =>
    text.split(",").map((limit) => {
      const [requests = "", unit = ""] = limit.split("/");
      return { requests: Number(requests), windowMs: WINDOWS_MS[unit.trim()] ?? 0 };
    }),
  );

export const OPENF1_SETTINGS = defineSettings(
  {
    F1LAKE_OPENF1_URL: serviceAddress.prefault("https://api.openf1.org/v1"),
    F1LAKE_OPENF1_RATE: rate.prefault(FREE_RATE),
    F1LAKE_TELEMETRY: sessionKinds.optional(),
    F1LAKE_TELEMETRY_DRIVERS: driverList.optional(),
    OPENF1_USERNAME: z.string().optional(),
    OPENF1_PASSWORD: z.string().optional(),
  },
  ({ OPENF1_USERNAME: username, OPENF1_PASSWORD: password, ...given }) => {
    if (!username !== !password) throw new UsageError("Set both OPENF1_USERNAME and OPENF1_PASSWORD, or neither.");
    return {
      openf1Url: given.F1LAKE_OPENF1_URL,
      openf1Rate: given.F1LAKE_OPENF1_RATE,
      /** The sessions whose telemetry `run` keeps, and of which cars. */
      telemetryKinds: given.F1LAKE_TELEMETRY,
      telemetryDrivers: given.F1LAKE_TELEMETRY_DRIVERS,
      openf1Login: username && password ? { username, password } : undefined,
    };
  },
);

export type OpenF1Settings = Settings & ReturnType<typeof OPENF1_SETTINGS.read>;

export function withOpenF1(settings: Settings): OpenF1Settings {
  return { ...settings, ...OPENF1_SETTINGS.read(settings.env) };
}

/** Whether the set rate lets no more requests through than OpenF1 allows everyone. */
export function isWithinFreeRate({ openf1Rate }: OpenF1Settings): boolean {
  return rate
    .parse(FREE_RATE)
    .every((free) => openf1Rate.some((own) => own.requests * Math.ceil(free.windowMs / own.windowMs) <= free.requests));
}
