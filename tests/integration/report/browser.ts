import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, expect, test } from "vitest";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const FOLDERS = (process.env.PATH ?? "").split(delimiter);
const executablePath =
  process.env.F1LAKE_TEST_BROWSER ||
  NAMES.flatMap((name) => FOLDERS.map((folder) => join(folder, name))).find((path) => existsSync(path));

const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

if (!executablePath)
  console.warn("Browser tests are skipped: put chromium on PATH, or its path in F1LAKE_TEST_BROWSER.");

export const browserTest = test.skipIf(!executablePath);

const SCREENS = {
  desktop: { viewport: { width: 1280, height: 900 } },
  phone: { viewport: { width: 375, height: 740 }, hasTouch: true, isMobile: true },
};

/**
 * Runs `steps` from `route` as two tests, on a desktop and on a phone. They get what `openReport` gives, and `isPhone`.
 * The page that they end on must fit the screen, with no fault and no broken value.
 */
export function journey(name, folder, route, steps) {
  browserTest.each(Object.keys(SCREENS))(`${name}, on a %s`, async (screen) => {
    const report = await openReport(folder, SCREENS[screen], route);
    try {
      await steps({ ...report, isPhone: screen === "phone" });
      expect([...report.faults, ...(await report.brokenValues())]).toEqual([]);
      expect(await report.overflow()).toBe(0);
    } finally {
      await report.page.close();
    }
  });
}

let launched: ReturnType<typeof chromium.launch> | undefined;
afterAll(async () => (await launched)?.close());

/** Opens a report from disk. `faults` collects all console output, errors, dialogs and requests that leave its folder. */
export async function openReport(folder, options = {}, route = "") {
  launched ??= chromium.launch({ executablePath, args: QUIET });
  const page = await (await launched).newPage({ viewport: { width: 1280, height: 900 }, ...options });
  const base = `${pathToFileURL(folder).href}/`;
  const faults = [];
  const requests = [];
  page.setDefaultTimeout(60_000);
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => (request.url().startsWith(base) ? requests : faults).push(request.url()));
  const settled = () => page.waitForSelector("h1:not([data-seen])");
  await page.goto(`${base}index.html${route && `#/${route}`}`);
  await settled();

  /** Does something that leads to another page, and waits for that to be drawn. */
  async function leaveBy(action) {
    await page.$eval("h1", (heading) => heading.setAttribute("data-seen", ""));
    await action();
    await settled();
  }
  return {
    page,
    faults,
    requests,
    leaveBy,
    visit: (route) =>
      leaveBy(() =>
        page.evaluate(
          (hash) => (location.hash === hash ? dispatchEvent(new Event("hashchange")) : location.assign(hash)),
          `#/${route}`,
        ),
      ),
    card: (title) => page.locator(`section[aria-label^="${title}"]`),
    /** What a value that went missing looks like, in text or in a drawing. */
    brokenValues: () =>
      page.$eval("main", (main) => main.innerHTML.match(/.{0,40}\b(NaN|undefined|Infinity|null)\b.{0,20}/g) ?? []),
    overflow: () => page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth),
  };
}

export const texts = (card, selector) => card.locator(selector).allTextContents();
