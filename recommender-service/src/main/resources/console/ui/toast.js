import { h } from "./dom.js";

const SHOWN_MS = 6000;
const MAX_SHOWN = 3;

export function toast(text, tone = "") {
  const area = document.getElementById("toasts");
  const note = h("p", { class: `toast ${tone}` }, text);
  area.replaceChildren(...[...area.children, note].slice(-MAX_SHOWN));
  // What is shown last lies on top, also of an open dialog.
  area.togglePopover(false);
  area.showPopover();
  setTimeout(() => note.remove(), SHOWN_MS);
}
