import { brand } from "../app/shell.js";
import { h } from "../ui/dom.js";

/** The frame of the pages that are seen without a session. */
export function gate(card, footnote) {
  return h("main", { class: "gate" }, brand(), card, footnote && h("p", { class: "hint" }, footnote));
}

export function step(title, text, ...content) {
  return [h("div", {}, h("h1", { tabindex: -1 }, title), h("p", { class: "muted sentence" }, text)), content];
}
