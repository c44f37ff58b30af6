/** The laps that each line of a lap chart covers, as [first, last] for each unbroken piece, by the driver's name. */
export function linesOf(card) {
  return card.locator("svg.plot").evaluate((svg) => {
    const lapAt = (x) => Math.round(svg.scale("x").invert(x)) + 0;
    const pieces = (path) =>
      path
        .getAttribute("d")
        .split("M")
        .slice(1)
        .map((piece) => piece.match(/-?[\d.]+/g))
        .map((numbers) => [lapAt(numbers[0]), lapAt(numbers.at(-2))]);
    return Object.fromEntries([...svg.querySelectorAll(".series path")].map((path) => [path.ariaLabel, pieces(path)]));
  });
}

/** The laps that a chart hatches as not known, in the same form. */
export function hatchedOf(card) {
  return card.locator("svg.plot").evaluate((svg) =>
    [...svg.querySelectorAll(".unknown rect")].map(({ x, width }) => {
      const [from, to] = [x.baseVal.value + 1, x.baseVal.value + width.baseVal.value - 1];
      return [from, to].map((edge) => Math.round(svg.scale("x").invert(edge)));
    }),
  );
}

export const lastLapOf = (card) => card.locator("svg.plot").evaluate((svg) => Math.floor(svg.scale("x").domain[1]));

/** The story's lines, such as "Lap 8: A passes B for the lead". */
export async function storyOf(page) {
  const lines = await page.$$eval(".story li", (items) =>
    items.map((item) => `${item.firstChild.textContent}: ${item.lastChild.textContent}`),
  );
  return lines.map((line) => line.replaceAll("\u00a0", " "));
}
