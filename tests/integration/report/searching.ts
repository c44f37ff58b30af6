import { texts } from "./browser.js";

/** Types into the last search box of the page, and gives the titles that it suggests. */
export async function suggest(page, query) {
  const box = page.locator(".search").last();
  await box.locator("input").fill("");
  await box.locator('[role="status"]', { hasText: "Type a driver" }).waitFor();
  await page.keyboard.type(query);
  await box.locator('[role="status"]', { hasText: "match" }).waitFor();
  return texts(box, '[role="option"] .title');
}

/** A table as a reader sees it: the text of each row's cells, by their headings. */
export function tableOf(card) {
  return card.locator(".drawing table").evaluate((table) => {
    const textOf = (cell) => {
      const copy = cell.cloneNode(true);
      for (const aside of copy.querySelectorAll(".aside")) aside.remove();
      return copy.textContent;
    };
    const [head, ...body] = [...table.rows].map((row) => [...row.cells].map(textOf));
    return body.map((cells) => Object.fromEntries(head.map((title, at) => [title, cells[at]])));
  });
}

export async function figuresOf(page) {
  const [labels, values] = [await texts(page, ".figures dt"), await texts(page, ".figures .value")];
  return Object.fromEntries(labels.map((label, at) => [label, values[at]]));
}
