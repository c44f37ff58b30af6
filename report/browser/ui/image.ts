import { distinct, loadPage } from "../data.js";
import { type Child, el, prose, svg } from "./dom.js";

/** An image has a desktop's layout, whatever the screen. */
export const IMAGE_DRAWING_PX = 1100;
const PADDING_PX = 40;
const DENSITY = 2;
/** Browsers refuse a larger canvas. */
const MAX_SIDE_PX = 16_000;

/** A PNG of copies of `parts`, in the page's style, above the reasons for their marks and the data's credit. */
export async function imageOf(parts: readonly Child[]): Promise<Blob> {
  const copies = parts.map((part) => (part instanceof Node ? part.cloneNode(true) : part));
  const picture = el("div", "picture", el("style", {}, (await loadPage("styles")).css), ...copies);
  picture.append(
    footnotes(picture),
    el("p", "credit", `${document.querySelector("body > footer p")?.textContent} Drawn by f1lake.`),
  );
  Object.assign(picture.style, { width: `${IMAGE_DRAWING_PX + 2 * PADDING_PX}px`, padding: `${PADDING_PX}px` });
  const { width, height } = laidOut(picture);

  const size = { width: String(width), height: String(height) };
  const markup = new XMLSerializer().serializeToString(svg("svg", size, svg("foreignObject", size, picture)));
  const image = new Image();
  // XML has no way to write most control characters.
  image.src = `data:image/svg+xml,${encodeURIComponent(markup.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " "))}`;
  await image.decode();

  const density = Math.min(DENSITY, MAX_SIDE_PX / Math.max(width, height));
  const canvas = el("canvas", { width: String(width * density), height: String(height * density) });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The image is too large.")))),
  );
}

/** Nobody can point at a mark in an image, so each gets the letter of its reason. */
function footnotes(picture: HTMLElement): HTMLElement {
  const marks = [...picture.querySelectorAll<HTMLElement>("[data-reason]")];
  const reasons = distinct(marks.map(({ dataset }) => dataset.reason ?? ""));
  const letterOf = (at: number): string => String.fromCharCode(97 + (at % 26)).repeat(Math.floor(at / 26) + 1);
  for (const { dataset } of marks) dataset.letter = letterOf(reasons.indexOf(dataset.reason ?? ""));
  const notes = reasons.map((reason, at) =>
    el("p", "note", el("span", { class: "doubt", "data-letter": letterOf(at) }), " ", ...prose(reason)),
  );
  return el("div", "notices", ...notes);
}

/** In a frame of the image's own width, where a phone's styles do not apply. It widens to fit what would scroll. */
function laidOut(picture: HTMLElement): { width: number; height: number } {
  const frame = el("iframe", { class: "offstage", width: String(IMAGE_DRAWING_PX + 2 * PADDING_PX) });
  document.body.append(frame);
  // The frame's own document is in quirks mode, which the image is not.
  frame.contentDocument?.write("<!doctype html><body>");
  frame.contentDocument?.body.append(picture);
  const hidden = [...picture.querySelectorAll(".scroller")].map((box) => box.scrollWidth - box.clientWidth);
  const width = picture.offsetWidth + Math.max(0, ...hidden);
  picture.style.width = `${width}px`;
  const height = picture.offsetHeight;
  frame.remove();
  return { width, height };
}
