import { el } from "../../ui/dom.js";

/** Each key's step, as a share of the lap. */
const STEPS: Readonly<Record<string, number>> = { ArrowLeft: -0.01, ArrowRight: 0.01, Home: -1, End: 1 };

/** Wraps a comparison's drawing, so that a mouse, a dragged finger or the arrow keys move its cursor. */
export function withCursor(drawing: SVGElement): HTMLElement {
  const cursors = [...drawing.querySelectorAll(".cursor")];
  const last = cursors.length - 1;
  const box = el(
    "div",
    {
      class: "comparison",
      tabindex: "0",
      role: "slider",
      "aria-label": "Place on the lap",
      "aria-valuemax": String(last),
      "aria-valuenow": "0",
    },
    drawing,
  );
  let at = 0;
  const hide = (): void => cursors[at]?.classList.remove("shown");
  const moveTo = (place: number): void => {
    hide();
    at = Math.max(0, Math.min(last, Math.round(place)));
    cursors[at]?.classList.add("shown");
    box.ariaValueNow = String(at);
    box.ariaValueText = [...(cursors[at]?.querySelectorAll("text") ?? [])].map((text) => text.textContent).join(". ");
  };
  // A finger's events all go to the strip that it first touched, so the place comes from where it is now.
  const point = ({ clientX, clientY }: PointerEvent): void => {
    const stripOf = (cursor: Element | undefined): DOMRect =>
      (cursor?.firstElementChild ?? box).getBoundingClientRect();
    if (clientY <= stripOf(cursors[0]).bottom) moveTo(cursors.findLastIndex((each) => stripOf(each).left <= clientX));
  };
  box.addEventListener("pointerdown", point);
  box.addEventListener("pointermove", point);
  box.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && hide());
  box.addEventListener("focus", () => moveTo(at));
  box.addEventListener("blur", hide);
  box.addEventListener("keydown", (event) => {
    const step = STEPS[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    moveTo(at + step * Math.max(100, last));
  });
  return box;
}
