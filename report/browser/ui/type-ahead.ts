import { folded } from "../../../common/wording.js";

/** After a pause this long, a key that continues no option begins a new word. */
const PAUSE_MS = 1000;

/**
 * A browser chooses an option at each key that is typed on a closed list, so "1988" would open 1999 first. Here typing
 * only shows the first match. It is chosen on Enter, or once its whole text is typed and no other option fits.
 */
export function chooseWhenTyped(list: HTMLSelectElement): void {
  let typed = "";
  let typedAt = 0;
  let before = list.value;
  const accept = (): void => {
    typed = "";
    if (list.value !== before) list.dispatchEvent(new Event("change", { bubbles: true }));
  };
  const type = (text: string): void => {
    if (!typed) before = list.value;
    typed = text;
    const [first, second] = text ? matching(list, text) : [];
    list.value = first?.value ?? before;
    if (first && !second && folded(first.text) === folded(text)) accept();
  };
  list.addEventListener("keydown", (event) => {
    const { key, timeStamp } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key.length === 1 && (typed || key !== " ")) {
      const isNewWord = timeStamp - typedAt > PAUSE_MS && matching(list, typed + key).length === 0;
      typedAt = timeStamp;
      type(isNewWord ? key : typed + key);
    } else if (typed && key === "Enter") accept();
    else if (typed && key === "Backspace") type(typed.slice(0, -1));
    else if (typed && key === "Escape") type("");
    else return;
    event.preventDefault();
  });
  list.addEventListener("change", () => {
    typed = "";
  });
  list.addEventListener("blur", () => type(""));
}

/** Those that begin with the text, and then those with a later word that does. */
function matching(list: HTMLSelectElement, text: string): HTMLOptionElement[] {
  const place = (option: HTMLOptionElement): number => ` ${folded(option.text)}`.indexOf(` ${folded(text)}`);
  const found = [...list.options].filter((option) => place(option) >= 0);
  return found.sort((a, b) => Math.sign(place(a)) - Math.sign(place(b)));
}
