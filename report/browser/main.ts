import { type Address, keepScroll, keptScroll, readAddress, renameAddress } from "./address.js";
import { ageNotice } from "./age.js";
import { darkScheme } from "./colour.js";
import { site } from "./data.js";
import { joined } from "./format.js";
import { formula1 } from "./formula1/views.js";
import type { OwnViews, Route } from "./own-views.js";
import { routesOf } from "./routes.js";
import { drawCards, emptyState } from "./ui/card.js";
import { el, fill } from "./ui/dom.js";
import { hideReason } from "./ui/doubt.js";
import { notice, type View } from "./ui/layout.js";
import { setShownView } from "./ui/sources.js";

const BUILT_IN_VIEWS: Readonly<Record<string, OwnViews>> = { formula1 };
const own = BUILT_IN_VIEWS[site.views ?? ""];
const ROUTES = routesOf(own);

const main = document.querySelector("main") as HTMLElement;
const nav = document.querySelector("nav") as HTMLElement;
const siteName = document.title;
const links = new Map(ROUTES.flatMap(({ id, label }) => (label ? [[id, el("a", { href: `#/${id}` }, label)]] : [])));
const ageBanner = el("p", { class: "banner", role: "status" });
let shownPath: string | undefined;

const MISSING: View = { title: "Not found", isMissing: true, content: [emptyState("This report has no such page.")] };

async function open(route: Route | undefined, { key }: Address): Promise<View> {
  try {
    return (await route?.open(key)) ?? MISSING;
  } catch (error) {
    return { title: route?.label ?? "Not loaded", content: [notice((error as Error).message, "problem")] };
  }
}

async function show(scroll: number): Promise<void> {
  const address = readAddress();
  const route = address.id ? ROUTES.find(({ id }) => id === address.id) : ROUTES[0];
  const view = await open(route, address);
  // The reader may have moved on while the data loaded.
  if (address.path !== readAddress().path) return;
  if (view.address) renameAddress(view.address);
  const hasMoved = shownPath !== undefined && shownPath !== readAddress().path;
  shownPath = readAddress().path;

  const focused = main.contains(document.activeElement) && document.activeElement?.getAttribute("aria-label");
  const controls = el("div", "controls", ...(view.controls ?? []));
  const title = el("h1", { tabindex: "-1" }, view.title);
  const heading = el("div", {}, view.context && el("p", "context", ...[view.context].flat()), title);
  const search = view.isMissing ? own?.search?.(address.key ?? address.id) : undefined;
  hideReason();
  setShownView(view);
  fill(main, el("header", "page-head", heading, controls), ...view.content, search);
  drawCards(main);
  // Someone stepping through races by keyboard keeps their place, and anyone else starts at the new title.
  const control = [...controls.querySelectorAll<HTMLElement>("[aria-label]")].find(
    (each) => each.ariaLabel === focused,
  );
  (search?.querySelector("input") ?? control ?? (hasMoved ? title : undefined))?.focus();
  for (const [id, link] of links) link.ariaCurrent = id === (route?.under ?? route?.id) ? "page" : null;
  document.title = joined(view.title, siteName, site.isSample && "fictional sample");
  tellAge();
  scrollTo(0, scroll);
}

function tellAge(): void {
  ageBanner.textContent = ageNotice(site, Date.now()) ?? "";
}

nav.append(...links.values());
if (own?.search) nav.after(el("div", "masthead-search", own.search()));
if (site.isFailing) links.get("health")?.append(el("i", { class: "alarm", role: "img", "aria-label": "failing" }));
main.before(ageBanner);

// The browser would restore the place before the page is drawn.
history.scrollRestoration = "manual";
addEventListener("scrollend", () => shownPath === readAddress().path && keepScroll());
addEventListener("hashchange", () => show(keptScroll()));
// A tab may lie open for weeks.
document.addEventListener("visibilitychange", tellAge);
// Drawing changes the page's height, which an observer may not do within its own call.
new ResizeObserver(() => requestAnimationFrame(() => drawCards(main))).observe(main);
darkScheme.addEventListener("change", () => show(scrollY));
void show(keptScroll());
