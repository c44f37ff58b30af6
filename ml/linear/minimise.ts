/** Returns the value at `point` and writes the gradient there. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number;

/** What earlier steps showed of the curvature. It can be handed on to a similar objective. */
export type Curvature = { step: Float64Array; change: Float64Array; product: number }[];

export interface MinimiseOptions {
  readonly iterations: number;
  /** Stops after two steps in a row that each improve the value by less than this. */
  readonly tolerance: number;
  /** Adds `l1[i] * |point[i]|` to the objective. */
  readonly l1: Float64Array;
  /** A guess at the inverse of each second derivative, which evens out rare and common terms. */
  readonly stepSizes: Float64Array;
  readonly curvature: Curvature;
}

const REMEMBERED_STEPS = 20;
const MAX_HALVINGS = 30;

/** Orthant-wise limited-memory quasi-Newton (Andrew and Gao, 2007): L-BFGS that can hold a weight at exactly zero. */
export function minimise(objective: Objective, start: Float64Array, options: MinimiseOptions): Float64Array {
  const { iterations, tolerance, l1, stepSizes, curvature } = options;
  const evaluate = (point: Float64Array): { point: Float64Array; gradient: Float64Array; value: number } => {
    const gradient = new Float64Array(point.length);
    return { point, gradient, value: objective(point, gradient) + dot(l1, point.map(Math.abs)) };
  };
  let current = evaluate(start);
  for (let iteration = 0, smallSteps = 0; iteration < iterations && smallSteps < 2; iteration++) {
    const { point, gradient, value } = current;
    const slope = gradient.map((each, i) => steepestSlope(point[i]!, each, l1[i]!));
    const direction = descent(slope, stepSizes, curvature).map((each, i) =>
      l1[i]! > 0 && point[i] === 0 && each * slope[i]! >= 0 ? 0 : each,
    );
    if (!(dot(direction, slope) < 0)) break;
    for (let halvings = 0; current.point === point; halvings++) {
      if (halvings === MAX_HALVINGS) return point;
      const tried = evaluate(
        point.map((each, i) => {
          const moved = each + direction[i]! / 2 ** halvings;
          return l1[i]! > 0 && moved * each < 0 ? 0 : moved;
        }),
      );
      if (tried.value <= value + 1e-4 * Math.min(0, dot(slope, minus(tried.point, point)))) current = tried;
    }
    const step = minus(current.point, point);
    // Weights held at zero took no part in the step, and would blur the curvature of those that did.
    const change = minus(current.gradient, gradient).map((each, i) => (l1[i]! > 0 && step[i] === 0 ? 0 : each));
    const product = dot(step, change);
    if (product > 0 && curvature.push({ step, change, product }) > REMEMBERED_STEPS) curvature.shift();
    smallSteps = value - current.value < tolerance ? smallSteps + 1 : 0;
  }
  return current.point;
}

function steepestSlope(weight: number, gradient: number, l1: number): number {
  if (weight !== 0) return gradient + Math.sign(weight) * l1;
  return Math.sign(gradient) * Math.max(0, Math.abs(gradient) - l1);
}

/** The two-loop recursion. */
function descent(slope: Float64Array, stepSizes: Float64Array, curvature: Curvature): Float64Array {
  const direction = slope.map((each) => -each);
  const amounts = curvature.toReversed().map(({ step, change, product }) => {
    const amount = dot(step, direction) / product;
    addScaled(direction, change, -amount);
    return amount;
  });
  const last = curvature.at(-1);
  const size = last
    ? last.product /
      dot(
        last.change.map((each) => each * each),
        stepSizes,
      )
    : 1;
  for (let i = 0; i < direction.length; i++) direction[i]! *= size * stepSizes[i]!;
  for (const { step, change, product } of curvature) {
    addScaled(direction, step, amounts.pop()! - dot(change, direction) / product);
  }
  return direction;
}

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i]! * b[i]!;
  return total;
}

function minus(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((each, i) => each - b[i]!);
}

function addScaled(target: Float64Array, added: Float64Array, factor: number): void {
  for (let i = 0; i < target.length; i++) target[i]! += factor * added[i]!;
}
