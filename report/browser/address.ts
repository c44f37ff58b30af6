// An address is `#/ID/KEY?NAME=VALUE`: the page, and then what the reader has chosen on it.

const CHOSEN = "f1lake-chosen";

export interface Address {
  /** The route's id, empty for the front page. */
  readonly id: string;
  readonly key: string | undefined;
  readonly path: string;
}

export function readAddress(): Address {
  const path = location.hash.replace(/^#\/?/, "").split("?")[0] ?? "";
  const [id = "", ...rest] = path.split("/").filter(Boolean).map(decoded);
  return { id, key: rest.join("/") || undefined, path };
}

/** Gives the page that is shown its lasting address, such as `race/9839` for the latest race. */
export function renameAddress(path: string): void {
  write(path, choices());
}

/** What the address says of the choice `name`. It may have been typed, so check it against what there is. */
export function chosen(name: string): string | undefined {
  return choices().get(name) ?? undefined;
}

/** Keeps a choice in the address, or with `undefined` drops it, and tells the controls that follow it. */
export function choose(name: string, value: string | undefined): void {
  const all = choices();
  if (value === undefined) all.delete(name);
  else all.set(name, value);
  write(readAddress().path, all);
  for (const control of document.querySelectorAll(`[data-follows="${name}"]`)) control.dispatchEvent(new Event(CHOSEN));
}

/** Calls `update` now, and after each `choose(name)` while `control` is on the page. */
export function follow(control: HTMLElement, name: string, update: (value: string | undefined) => void): void {
  control.dataset.follows = name;
  control.addEventListener(CHOSEN, () => update(chosen(name)));
  update(chosen(name));
}

/** Notes in the history how far down the reader is, for Back and reload. */
export function keepScroll(): void {
  history.replaceState({ scrollY }, "");
}

export function keptScroll(): number {
  return history.state?.scrollY ?? 0;
}

/** "Racing laps" as `racing-laps`. */
export function slug(text: string): string {
  return (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join("-");
}

function choices(): URLSearchParams {
  return new URLSearchParams(/\?.*/.exec(location.hash)?.[0]);
}

/** It adds no step to the history, so Back leaves the page rather than undo each click. */
function write(path: string, all: URLSearchParams): void {
  const query = String(all).replaceAll("%2C", ",");
  history.replaceState(history.state, "", `#/${path}${query && `?${query}`}`);
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
