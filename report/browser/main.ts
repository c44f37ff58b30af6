import { type Address, readAddress, renameAddress } from "./address.js";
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

const BUILT_IN_VIEWS: Readonly<Record<string, OwnViews>> = { formula1 };
const own = BUILT_IN_VIEWS[site.views ?? ""];
const ROUTES = routesOf(own);

const main = document.querySelector("main") as HTMLElement;
const nav = document.querySelector("nav") as HTMLElement;
const siteName = document.title;
const links = new Map(ROUTES.flatMap(({ id, label }) => (label ? [[id, el("a", { href: `#/${id}` }, label)]] : [])));
let shown: Route | undefined;

const MISSING: View = { title: "Not found", isMissing: true, content: [emptyState("This report has no such page.")] };

async function open(route: Route | undefined, { key }: Address): Promise<View> {
  try {
    return (await route?.open(key)) ?? MISSING;
  } catch (error) {
    return { title: route?.label ?? "Not loaded", content: [notice((error as Error).message, "problem")] };
  }
}

async function show(): Promise<void> {
  const address = readAddress();
  const route = address.id ? ROUTES.find(({ id }) => id === address.id) : ROUTES[0];
  const view = await open(route, address);
  // The reader may have moved on while the data loaded.
  if (address.path !== readAddress().path) return;
  if (view.address) renameAddress(view.address);

  const focused = main.contains(document.activeElement) && document.activeElement?.getAttribute("aria-label");
  const controls = el("div", "controls", ...(view.controls ?? []));
  const heading = el("div", {}, view.context && el("p", "context", ...[view.context].flat()), el("h1", {}, view.title));
  const search = view.isMissing && own?.search && el("div", "missing-search", own.search());
  hideReason();
  fill(main, el("header", "page-head", heading, controls), search, ...view.content);
  drawCards(main);
  // Someone stepping through races by keyboard keeps their place.
  for (const control of controls.querySelectorAll<HTMLElement>("[aria-label]")) {
    if (control.getAttribute("aria-label") === focused) control.focus();
  }
  for (const [id, link] of links) link.ariaCurrent = id === (route?.under ?? route?.id) ? "page" : null;
  document.title = joined(view.title, siteName, site.isSample && "fictional sample");
  if (shown && shown !== route) scrollTo(0, 0);
  shown = route;
}

nav.append(...links.values());
if (own?.search) nav.after(el("div", "masthead-search", own.search()));
addEventListener("hashchange", show);
// Drawing changes the page's height, which an observer may not do within its own call.
new ResizeObserver(() => requestAnimationFrame(() => drawCards(main))).observe(main);
darkScheme.addEventListener("change", show);
void show();
