import { loadPage, site } from "./data.js";
import type { OwnViews, Route } from "./own-views.js";
import { chartsView } from "./pages/declared/index.js";
import { healthView } from "./pages/health/index.js";
import { modelView } from "./pages/model/index.js";
import { emptyState } from "./ui/card.js";
import type { View } from "./ui/layout.js";

const CHARTS: Route = { id: "charts", label: "Charts", open: async () => chartsView(await loadPage("charts")) };

/** The first is the front page. */
export function routesOf(own: OwnViews | undefined): Route[] {
  return [
    ...(own?.routes ?? []),
    ...(site.files.charts ? [CHARTS] : []),
    { id: "model", label: own ? "Model" : "Models", open: async () => modelView(await loadPage("model"), own) },
    { id: "health", label: "Health", open: () => openHealth(own) },
  ];
}

async function openHealth(own: OwnViews | undefined): Promise<View> {
  const page = await loadPage("health");
  if (page.health) return healthView(page, page.health, own);
  return { title: "Health", content: [emptyState("`f1lake report` writes this page.")] };
}
