import type { Logger } from "pino";
import { counted, grouped } from "../../common/wording.js";
import { type CheckResult, describeWarning } from "../build/checks.js";
import type { Published } from "./publish.js";

/** One line for each step of a release, with its row counts and quality figures. */
export function logRelease(
  log: Logger,
  { release, landing, outcomes }: Published,
  checks: readonly CheckResult[],
): void {
  if (!release) return;
  const landed: Record<string, number> = {};
  for (const { table_name, row_count } of landing.stored) {
    if (row_count > 0) landed[table_name] = (landed[table_name] ?? 0) + row_count;
  }
  logLayer(log, "bronze", "landed", landed);

  for (const { table, balance } of outcomes) {
    if (!balance || balance.rowsIn === 0) continue;
    const { rowsIn, kept, duplicates, quarantined } = balance;
    log[quarantined + duplicates > 0 ? "info" : "debug"](
      { step: "silver", table, rows_in: rowsIn, kept, duplicates, quarantined },
      `${table}: ${grouped(rowsIn)} in, ${grouped(kept)} kept, ${counted(duplicates, "duplicate")}, ${grouped(quarantined)} quarantined`,
    );
  }
  for (const layer of ["silver", "gold"]) {
    const built = outcomes.filter(({ table, rows }) => table.startsWith(`${layer}.`) && rows > 0);
    logLayer(log, layer, "built", Object.fromEntries(built.map(({ table, rows }) => [table, rows])));
  }

  const warnings = checks.filter(({ passed, severity }) => !passed && severity === "warn");
  for (const warning of warnings) {
    const { examples: _, ...facts } = warning;
    log.warn({ step: "checks", ...facts }, describeWarning(warning));
  }
  const passed = checks.filter((check) => check.passed).length;
  log.info(
    {
      step: "publish",
      release: release.release,
      checks_passed: passed,
      warnings: warnings.length,
      changed: release.changed.length,
    },
    `Published release ${release.release}: ${counted(release.changed.length, "table")} changed, ` +
      `${counted(passed, "check")} passed, ${counted(warnings.length, "warning")}`,
  );
}

function logLayer(log: Logger, layer: string, verb: string, tables: Readonly<Record<string, number>>): void {
  const counts = Object.values(tables);
  if (counts.length === 0) return;
  const rows = counts.reduce((sum, count) => sum + count, 0);
  const title = layer.charAt(0).toUpperCase() + layer.slice(1);
  log.info(
    { step: layer, rows, tables },
    `${title}: ${verb} ${counted(rows, "row")} in ${counted(counts.length, "table")}`,
  );
}
