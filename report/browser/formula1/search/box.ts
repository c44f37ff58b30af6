import { loadPage } from "../../data.js";
import { counted } from "../../format.js";
import { el, fill } from "../../ui/dom.js";
import { type SearchEntry, searchEntries } from "./entries.js";
import { rank } from "./rank.js";

/** Enough for a season and its races. */
const MOST_SHOWN = 30;
const LONGEST_QUERY = 100;
const HINT = "Type a driver, team, circuit, season or race.";

let entries: SearchEntry[] | undefined;
let boxCount = 0;

async function find(query: string): Promise<SearchEntry[]> {
  const index = await loadPage("search");
  entries ??= searchEntries(index);
  return rank(entries, query);
}

/** A combobox with a list of suggestions, of which the first is selected. */
export function searchBox(initial = ""): HTMLElement {
  const id = `search-${++boxCount}`;
  const input = el("input", {
    type: "search",
    role: "combobox",
    placeholder: "Search",
    value: initial,
    maxlength: String(LONGEST_QUERY),
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    enterkeyhint: "go",
    "aria-label": "Search",
    "aria-autocomplete": "list",
    "aria-controls": id,
    "aria-expanded": "false",
  });
  const list = el("div", { id, role: "listbox", "aria-label": "Suggestions", tabindex: "-1" });
  const status = el("p", { role: "status" });
  const popup = el("div", "suggestions closed", list, status);
  let options: HTMLElement[] = [];
  let selected = 0;
  /** Settles once the list answers what has been typed. */
  let updated = Promise.resolve();

  function select(at: number): void {
    selected = at;
    for (const [each, option] of options.entries()) option.ariaSelected = String(each === at);
    const option = options[at];
    if (option) input.setAttribute("aria-activedescendant", option.id);
    else input.removeAttribute("aria-activedescendant");
    option?.scrollIntoView({ block: "nearest" });
  }

  function show(found: readonly SearchEntry[], message: string): void {
    options = found.map((entry, at) => optionOf(entry, `${id}-${at}`));
    fill(list, ...options);
    status.textContent = message;
    popup.classList.toggle("closed", !message);
    input.ariaExpanded = String(options.length > 0);
    select(0);
  }

  const close = (): void => show([], "");

  async function suggest(): Promise<void> {
    const query = input.value;
    const isWanted = (): boolean => query === input.value && document.activeElement === input;
    try {
      const found = await find(query);
      if (isWanted()) show(found.slice(0, MOST_SHOWN), summary(query, found.length));
    } catch (error) {
      if (isWanted()) show([], (error as Error).message);
    }
  }

  function update(): void {
    updated = suggest();
  }

  input.addEventListener("focus", update);
  input.addEventListener("input", update);
  input.addEventListener("blur", close);
  input.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      if (options.length === 0) update();
      else select((selected + (event.key === "ArrowDown" ? 1 : options.length - 1)) % options.length);
    } else if (event.key === "Enter") {
      void updated.then(() => options[selected]?.click());
    } else if (event.key === "Escape" && options.length > 0) {
      // The first press closes the list. The second is the browser's, which empties the box.
      event.preventDefault();
      close();
    }
  });
  // A press would take the focus, and so close the list before its click.
  popup.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", () => {
    input.value = "";
    input.blur();
  });
  return el("div", { class: "search", role: "search" }, input, popup);
}

function optionOf({ title, detail, kind, href }: SearchEntry, id: string): HTMLElement {
  return el(
    "a",
    { id, href, role: "option", tabindex: "-1" },
    el("span", "title", title),
    el("span", "kind", kind),
    el("span", "detail", detail),
  );
}

function summary(query: string, count: number): string {
  if (!query.trim()) return HINT;
  if (count === 0) return `Nothing matches “${query.trim()}”.`;
  return count > MOST_SHOWN
    ? `The first ${MOST_SHOWN} of ${counted(count, "match", "matches")}`
    : counted(count, "match", "matches");
}
