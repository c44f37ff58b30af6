/** A card's first table, as an object for each row by the titles of its columns. */
export const tableOf = (card) =>
  card
    .locator("table")
    .first()
    .evaluate((table) => {
      const [titles, ...rows] = [...table.rows].map((row) => [...row.cells].map((cell) => cell.textContent));
      return rows.map((cells) => Object.fromEntries(titles.map((title, at) => [title, cells[at]])));
    });

/** The labels at the ends of a chart's lines, from the top of the screen down. */
export const endLabels = (card) =>
  card
    .locator(".ends text")
    .evaluateAll((labels) =>
      labels
        .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
        .map((label) => label.textContent),
    );

/** Each pair of team-mates as "Senna 14 2 Prost", after choosing the measure by keyboard. */
export async function headToHead(card, measure) {
  await card.getByRole("button", { name: measure, exact: true }).press("Enter");
  const [names, values] = await Promise.all(
    [".names text", ".values text"].map((each) => card.locator(each).allTextContents()),
  );
  const pairs = names.length / 2;
  return names.slice(0, pairs).map((name, at) => `${name} ${values[at]} ${values[pairs + at]} ${names[pairs + at]}`);
}
