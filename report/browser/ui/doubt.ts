import { button, type Child, el, prose } from "./dom.js";

const MARGIN_PX = 8;

/** Follows a figure that is disputed or partial. A tap, the keyboard or the pointer shows why. Nothing without a reason. */
export function doubtMark(reason: string | false | null | undefined): Child {
  if (!reason) return false;
  const show = (): void => showReason(mark, reason);
  const mark = button({ class: "doubt", "aria-label": `In doubt: ${reason}`, "data-reason": reason }, show);
  mark.addEventListener("focus", show);
  mark.addEventListener("mouseenter", show);
  mark.addEventListener("blur", hideReason);
  mark.addEventListener("mouseleave", hideReason);
  mark.addEventListener("keydown", ({ key }) => key === "Escape" && hideReason());
  return mark;
}

/** A figure with its mark, as for a table's cell. */
export function doubted(figure: Child, reason: string | false | null | undefined): Child {
  return reason ? el("span", {}, figure, doubtMark(reason)) : figure;
}

export function hideReason(): void {
  document.querySelector(".reason")?.remove();
}

/** It hangs from the body, since a table that scrolls would cut it off. */
function showReason(mark: HTMLElement, reason: string): void {
  hideReason();
  const box = el("p", { class: "reason", role: "tooltip" }, ...prose(reason));
  document.body.append(box);
  // Not every browser focuses a button that is tapped, so there may be no blur.
  addEventListener("pointerdown", hideReason, { once: true });
  const { left, bottom } = mark.getBoundingClientRect();
  const furthest = document.documentElement.clientWidth - box.offsetWidth - MARGIN_PX;
  box.style.left = `${Math.max(MARGIN_PX, Math.min(left - box.offsetWidth / 2, furthest))}px`;
  box.style.top = `${scrollY + bottom + MARGIN_PX}px`;
}
