import { darkScheme } from "./colour.js";
import { site } from "./data.js";
import { joined } from "./format.js";
import { formula1 } from "./formula1/views.js";
import type { OwnViews, Route } from "./own-views.js";
import { routesOf } from "./routes.js";
import { drawCards } from "./ui/card.js";
import { el, fill } from "./ui/dom.js";
import { notice, type View } from "./ui/layout.js";

const BUILT_IN_VIEWS: Readonly<Record<string, OwnViews>> = { formula1 };
const ROUTES = routesOf(BUILT_IN_VIEWS[site.views ?? ""]);

const main = document.querySelector("main") as HTMLElement;
const nav = document.querySelector("nav") as HTMLElement;
const siteName = document.title;
const links = new Map(ROUTES.map((route) => [route, el("a", { href: `#/${route.id}` }, route.label)]));
let shown: Route | undefined;

async function show(): Promise<void> {
  const address = location.hash;
  const [, id, key] = address.split("/");
  const route = ROUTES.find((each) => each.id === id) ?? ROUTES[0];
  if (!route) return;
  const view = await route
    .open(route.id === id ? key : undefined)
    .catch((error: Error): View => ({ title: route.label, content: [notice(error.message, "problem")] }));
  // The reader may have moved on while the data loaded.
  if (address !== location.hash) return;

  const focused = main.contains(document.activeElement) && document.activeElement?.getAttribute("aria-label");
  const controls = el("div", "controls", ...(view.controls ?? []));
  const heading = el("div", {}, view.context && el("p", "context", view.context), el("h1", {}, view.title));
  fill(main, el("header", "page-head", heading, controls), ...view.content);
  drawCards(main);
  // Someone stepping through races by keyboard keeps their place.
  for (const control of controls.querySelectorAll<HTMLElement>("[aria-label]")) {
    if (control.getAttribute("aria-label") === focused) control.focus();
  }
  for (const [each, link] of links) link.ariaCurrent = each === route ? "page" : null;
  document.title = joined(view.title, siteName, site.isSample && "fictional sample");
  if (shown && shown !== route) scrollTo(0, 0);
  shown = route;
}

nav.append(...links.values());
addEventListener("hashchange", show);
// Drawing changes the page's height, which an observer may not do within its own call.
new ResizeObserver(() => requestAnimationFrame(() => drawCards(main))).observe(main);
darkScheme.addEventListener("change", show);
void show();
