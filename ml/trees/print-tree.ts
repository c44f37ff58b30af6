import { grouped } from "../../common/wording.js";
import type { Binning } from "./bins.js";
import type { Rule, Tree } from "./tree.js";

const LISTED_LEVELS = 8;

/** Indented rules. A branch whose leaves all predict the same class is shown as that one answer. */
export function printTree(tree: Tree, inputs: readonly Binning[], classes: readonly string[]): string {
  const lines: string[] = [];
  const answer = (node: Tree): string | undefined => {
    if (classes.length === 0) {
      return "rule" in node
        ? undefined
        : `${Number(node.value[0]!.toPrecision(6))} (mean of ${grouped(Math.round(node.weight))})`;
    }
    const leaves = leafTotals(node);
    const winners = new Set(leaves.map((totals) => totals.indexOf(Math.max(...totals))));
    const [winner] = winners;
    if (winners.size > 1 || winner === undefined) return undefined;
    const right = leaves.reduce((total, totals) => total + totals[winner]!, 0);
    const all = leaves.flat().reduce((total, each) => total + each, 0);
    return `${classes[winner]} (${((100 * right) / all).toFixed(1)}% of ${grouped(Math.round(all))})`;
  };
  const visit = (node: Tree, heading: string, indent: string): void => {
    const settled = answer(node);
    if (settled || heading) lines.push([heading, settled].filter(Boolean).join(" "));
    if (settled || !("rule" in node)) return;
    visit(node.left, `${indent}if ${condition(node.rule, inputs[node.feature]!)}:`, `${indent}  `);
    visit(node.right, `${indent}else:`, `${indent}  `);
  };
  visit(tree, "", "");
  return lines.join("\n");
}

function leafTotals(node: Tree): number[][] {
  if ("rule" in node) return leafTotals(node.left).concat(leafTotals(node.right));
  return [node.value.map((share) => share * node.weight)];
}

function condition(rule: Rule, input: Binning): string {
  if ("among" in rule) {
    const levels = input.kind === "category" ? input.levels : [];
    const names = rule.among.map((bin) => (bin === 0 ? "any rare value" : JSON.stringify(levels[bin - 1])));
    const more = names.length > LISTED_LEVELS ? ` and ${names.length - LISTED_LEVELS} more` : "";
    return `${input.name} in (${names.slice(0, LISTED_LEVELS).join(", ")}${more})`;
  }
  const cut = input.kind === "number" ? input.cuts[rule.upTo - 1] : undefined;
  if (cut === undefined) return `${input.name} is ${rule.missingLeft ? "null" : "not null"}`;
  const orNull = rule.missingLeft && input.kind === "number" && input.hasMissing ? " or null" : "";
  return `${input.name} <= ${Number(cut.toPrecision(7))}${orNull}`;
}
