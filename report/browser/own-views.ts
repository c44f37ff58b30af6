import type { Page } from "../page-data.js";
import type { Model } from "./pages/model/any-model.js";
import type { Child } from "./ui/dom.js";
import type { View } from "./ui/layout.js";

export interface Route {
  readonly id: string;
  /** Its link in the masthead. A route without one is reached from other pages. */
  readonly label?: string;
  /** The id of the route whose link is lit on its pages, if not its own. */
  readonly under?: string;
  /** `key` is what follows the route's id in the address. Undefined if the report has no such page. */
  open(key: string | undefined): Promise<View | undefined>;
}

/** What a pipeline's own pages add in the browser. */
export interface OwnViews {
  readonly routes: readonly Route[];
  /** Makes a search box. The masthead has one, and a page that is missing another. */
  readonly search?: (initial?: string) => HTMLElement;
  /** The head of the model page, and the models that it accounts for. */
  mainModel(page: Page, models: readonly Model[]): (View & { readonly shows: readonly string[] }) | undefined;
  healthCards(page: Page): { readonly first: Child; readonly wide: Child; readonly narrow: Child };
}
