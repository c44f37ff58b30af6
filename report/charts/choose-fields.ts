import type { ChartFields } from "../define-chart.js";
import type { DeclaredChart } from "../page-data.js";
import { type Column, countDistinct, repeats } from "./columns.js";

type Kind = DeclaredChart["kind"];
type Roles = { readonly [role in "x" | "y" | "colour"]?: Column };

/** With more, nothing says which two to draw. */
const MOST_COLUMNS = 3;
const MOST_SERIES = 40;

/** Fills in the kind and the columns that were left out. What was given stays, even if it is wrong. */
export function chooseFields(given: ChartFields, columns: readonly Column[]): ChartFields & { kind: Kind } {
  // As in SQL, the case of a name does not matter.
  const find = (wanted?: string): Column | undefined =>
    columns.find(({ name }) => name === wanted) ??
    columns.find(({ name }) => name.toLowerCase() === wanted?.toLowerCase());
  const named = { x: find(given.x), y: find(given.y), colour: find(given.colour) };
  const isUnplottable = columns.length < 2 || columns.length > MOST_COLUMNS || !columns.some(isNumber);
  const isTable = given.kind ? given.kind === "table" : isUnplottable && !(given.x ?? given.y ?? given.colour);
  const free = columns.filter((column) => !Object.values(named).includes(column));
  const roles = isTable ? named : given.kind === "heatmap" ? cellRoles(named, free) : seriesRoles(given, named, free);
  const nameOf = (role: keyof Roles): string | undefined => named[role]?.name ?? given[role] ?? roles[role]?.name;
  const kind = given.kind ?? (isTable ? "table" : kindFor(roles, given.logScale));
  return { ...given, kind, x: nameOf("x"), y: nameOf("y"), colour: nameOf("colour") };
}

function cellRoles(named: Roles, free: readonly Column[]): Roles {
  const colour = named.colour ?? free.findLast(isNumber);
  const rest = free.filter((column) => column !== colour);
  // Names read best down the side.
  const x = named.x ?? rest.find((column) => !isText(column)) ?? rest[0];
  return { x, y: named.y ?? rest.find((column) => column !== x), colour };
}

function seriesRoles({ kind, logScale }: ChartFields, named: Roles, free: readonly Column[]): Roles {
  const { x, y } = axesFor({ kind, logScale }, named, free);
  const [spare, ...more] = free.filter((column) => column !== x && column !== y);
  if (named.colour || !x || !y || !spare || more.length > 0) return { x, y, colour: named.colour };
  const seriesCount = countDistinct(spare);
  const isSeries = (isText(spare) || isWhole(spare)) && seriesCount > 1 && seriesCount <= MOST_SERIES;
  const along = isNumber(y) ? x : y;
  const untanglesRows = repeats(along) && !repeats(along, spare);
  const namesRows =
    isText(spare) && !(named.x && named.y) && kind !== "line" && (kind === "dots" || !isSequence(along));
  return { x, y, colour: isSeries && (untanglesRows || namesRows) ? spare : undefined };
}

/** The last number is what is measured, and the first other column is what it is measured by. */
function axesFor({ kind, logScale }: ChartFields, { x, y }: Roles, free: readonly Column[]): Roles {
  const continuous = free.filter((column) => !isText(column));
  if (x && y) return { x, y };
  if (y)
    return { y, x: isNumber(y) ? (kind === "bar" ? free[0] : (continuous[0] ?? free[0])) : free.findLast(isNumber) };
  if (x)
    return {
      x,
      y: (kind === "bar" && isNumber(x) && !isSequence(x) && free.find(isText)) || (free.findLast(isNumber) ?? free[0]),
    };
  const measured = free.findLast(isNumber);
  const rest = free.filter((column) => column !== measured);
  const by = (kind === "bar" ? undefined : rest.find((column) => !isText(column))) ?? rest[0];
  return by && isText(by) && kind !== "line" && !logScale ? { x: measured, y: by } : { x: by, y: measured };
}

function kindFor({ x, y, colour }: Roles, logScale?: boolean): Kind {
  if (!x || !y) return "bar";
  const [along, measured] = isNumber(y) ? [x, y] : [y, x];
  if (!isNumber(measured) || repeats(along, colour)) return "dots";
  // A bar starts at zero, which hides the differences between lap times and means nothing for a place.
  if (isText(along)) return measured.measure || logScale ? "dots" : "bar";
  const hasLongSeries = !colour || countDistinct(colour) * 2 <= along.values.length;
  return along === x && isSequence(x) && hasLongSeries ? "line" : "dots";
}

/** Times, or numbers that count along, as laps and seasons do, or numbers that the query put in order. */
function isSequence(column: Column): boolean {
  if (!isNumber(column) || column.measure === "place") return column.kind === "time";
  const values = [...new Set(column.values)].filter((value) => typeof value === "number");
  const sorted = values.toSorted((a, b) => a - b);
  const span = (sorted.at(-1) ?? 0) - (sorted[0] ?? 0);
  return (isWhole(column) && span < values.length * 1.5) || values.every((value, at) => value === sorted[at]);
}

const isNumber = ({ kind }: Column): boolean => kind === "number";
const isText = ({ kind }: Column): boolean => kind === "text";
const isWhole = ({ values }: Column): boolean => values.every((value) => value === null || Number.isInteger(value));
