import type { Page } from "../../../page-data.js";
import { groupBy, rowsOf, total } from "../../data.js";
import { counted, number } from "../../format.js";
import { card } from "../../ui/card.js";
import { el } from "../../ui/dom.js";
import { pill } from "../../ui/layout.js";
import { table } from "../../ui/table.js";
import { allClear, inTable } from "./cells.js";

interface Check {
  readonly table_name: string;
  readonly check_name: string;
  readonly severity: string;
  readonly passed: boolean;
  readonly failing_rows: number | null;
}

interface Doubt extends Pick<Check, "table_name" | "check_name"> {
  readonly standing: number;
  readonly doubt: string | null;
}

interface Failure extends Omit<Check, "passed"> {
  readonly sentences: readonly string[];
}

const idOf = ({ table_name, check_name }: Pick<Check, "table_name" | "check_name">): string =>
  `${table_name} ${check_name}`;

/** A warning counts for as long as its rows stand, however long ago they were built. */
function failuresOf(page: Page): Failure[] {
  const blocked = rowsOf<Check>(page, "checks").all.filter(({ passed, severity }) => !passed && severity === "block");
  const standing = [...groupBy(rowsOf<Doubt>(page, "doubts").all, idOf).values()];
  return [
    ...blocked.map((check) => ({ ...check, sentences: [] })),
    ...standing.flatMap((rows) =>
      rows.slice(0, 1).map((first) => ({
        ...first,
        severity: "warn",
        failing_rows: first.standing,
        sentences: rows.flatMap(({ doubt }) => doubt ?? []),
      })),
    ),
  ];
}

export function checksFigure(page: Page): { label: string; value: string; detail: string } {
  const failures = failuresOf(page);
  const warnings = failures.filter(({ severity }) => severity === "warn");
  const all = new Set([...rowsOf<Check>(page, "checks").all, ...failures].map(idOf)).size;
  const doubts = total(warnings.map(({ failing_rows }) => failing_rows ?? 0));
  return {
    label: "Checks passed",
    value: `${number(all - failures.length)} of ${number(all)}`,
    detail: `${counted(doubts, "standing doubt")}, ${number(failures.length - warnings.length)} blocking`,
  };
}

export function checksCard(page: Page, doubtsTable: string): HTMLElement {
  const [checks, failures] = [rowsOf<Check>(page, "checks"), failuresOf(page)];
  return card({
    title: "Checks",
    about: `A warning is a doubt about the source, and stands in \`${doubtsTable}\` until it is mended. A blocking check kept its rows from being published.`,
    data: [rowsOf(page, "doubts"), checks],
    empty: checks.all.length + failures.length === 0 && "No check is on record. `f1lake rebuild` runs them all.",
    draw: () =>
      failures.length === 0
        ? allClear("Every check holds.")
        : table("Checks that do not hold", failures, [
            { title: "What should be true", cell: failureCell },
            {
              title: "Kind",
              cell: ({ severity }) => (severity === "block" ? pill("blocking", "problem") : pill("warning", "warning")),
            },
            { title: "Rows", isNumber: true, cell: ({ failing_rows }) => number(failing_rows) },
          ]),
  });
}

function failureCell({ table_name, check_name, failing_rows, sentences }: Failure): HTMLElement {
  const cell = inTable(check_name, table_name);
  if (sentences.length === 0) return cell;
  const shown =
    sentences.length < (failing_rows ?? 0) ? `${sentences.length} of the doubts` : counted(sentences.length, "doubt");
  cell.append(
    el("details", {}, el("summary", {}, shown), el("ul", {}, ...sentences.map((text) => el("li", {}, text)))),
  );
  return cell;
}
