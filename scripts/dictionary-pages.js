import { LAYERS } from "../dist/common/table-names.js";
import { dictionaryOf } from "../dist/pipelines/define/dictionary.js";
import { formula1 } from "../dist/pipelines/formula1/index.js";

const TITLES = {
  gold: "Gold: answers",
  silver: "Silver: typed and flagged rows",
  bronze: "Bronze: what the sources said",
  ops: "Ops: runs, checks and releases",
};

const code = (names) => names.map((name) => `\`${name}\``).join(", ");
const link = (name) => `[${name}](#${name.replace(".", "")})`;
const row = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
const table = (header, rows) => [row(header), `|${"---|".repeat(header.length)}`, ...rows.map(row)].join("\n");

function section({ name, description, grain, key, inputs, columns, caveats, checks }) {
  const hasRoles = Object.values(columns).some(({ role }) => role);
  const rows = Object.entries(columns).map(([column, { type, role = "", description }]) => [
    code([column]),
    type,
    ...(hasRoles ? [role] : []),
    description,
  ]);
  const facts = [
    `One row per ${grain}.`,
    key.length > 0 && `Key: ${code(key)}.`,
    inputs.length > 0 && `Made from ${code(inputs)}.`,
  ];
  return [
    `## ${name}`,
    description,
    facts.filter(Boolean).join(" "),
    caveats.map((caveat) => `- ${caveat}`).join("\n"),
    table(["Column", "Type", ...(hasRoles ? ["Role"] : []), "Description"], rows),
    checks.length > 0 && `Checks: ${checks.join("; ")}.`,
  ];
}

/** The guide's tables with their twins, and then the others. */
function contents(tables) {
  const signposts = formula1.guide.filter((signpost) => tables.some(({ name }) => name === signpost.table));
  const others = tables.filter(({ name, twinOf }) => !twinOf && !signposts.some((signpost) => signpost.table === name));
  const guide = table(
    ["Start with", "For", "Look-alikes"],
    signposts.map(({ table, purpose, twins }) => [link(table), purpose, twins.map(link).join(", ")]),
  );
  return [
    signposts.length > 0 && guide,
    table(
      [signposts.length > 0 ? "Other tables" : "Table", "One row per"],
      others.map(({ name, grain }) => [link(name), grain]),
    ),
  ];
}

/** Pairs of a path and its text, one page for each layer. */
export function dictionaryPages() {
  const entries = dictionaryOf(formula1);
  return LAYERS.map((layer) => {
    const tables = entries.filter(({ name }) => name.startsWith(`${layer}.`));
    const others = LAYERS.filter((other) => other !== layer).map((other) => `[${other}](${other}.md)`);
    const blocks = [
      `# ${TITLES[layer]}`,
      `Generated from the tables' declarations by \`npm run docs\`. Other layers: ${others.join(", ")}.`,
      "A suffix gives the unit (`_s`, `_ms`, `_kph`, `_pct`), and every time is UTC.",
      ...contents(tables),
      ...tables.flatMap(section),
    ];
    return [`docs/dictionary/${layer}.md`, `${blocks.filter(Boolean).join("\n\n")}\n`];
  });
}
