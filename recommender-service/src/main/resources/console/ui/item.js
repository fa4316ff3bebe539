import { get } from "../app/api.js";
import { options, select } from "./controls.js";
import { h } from "./dom.js";
import { titleOf } from "./format.js";

const DEGREES = 360;
/** Leaves out the hues from yellow to olive, which are muddy when dark enough for white letters. */
const HUES = { first: 160, count: 190, spread: 50 };

/** Stands in for a cover. Items that share their first genre have kindred colours, so a list's leaning shows. */
export function cover(item) {
  const initial =
    titleOf(item)
      .replace(/^(the|an?) /i, "")
      .match(/[\p{L}\p{N}]/u)?.[0] ?? "·";
  const own = hash(titleOf(item));
  const hue = HUES.first + (hash(item.genres?.[0] ?? "") % HUES.count) + (own % HUES.spread);
  const look = { "--hue": hue, "--turn": own % DEGREES };
  return h("span", { class: "cover", ...look, "aria-hidden": "true" }, initial);
}

/** FNV-1a, so that like texts get unlike numbers. */
function hash(text) {
  return [...text].reduce((sum, letter) => Math.imul(sum ^ letter.codePointAt(0), 0x01000193), 0x811c9dc5) >>> 8;
}

/** An item's cover, title and a line below it. */
export function itemLabel(item, below = item.genres.join(" · "), title = titleOf(item)) {
  return h(
    "div",
    { class: "item-label" },
    cover(item),
    h("div", {}, h("strong", { class: "clamp", title: titleOf(item) }, title), h("small", { class: "clip" }, below)),
  );
}

/** Usable at once, and filled when the genres have been counted. */
export function genreSelect(chosen, onChange) {
  const choices = (genres) => [["", "All genres"], ...[...new Set(genres)].filter(Boolean).map((name) => [name, name])];
  const element = select("Genre", choices([chosen]), chosen, onChange);
  get("genres", { limit: 200 }).then(
    ({ items }) => {
      const genres = [element.value, ...items.map((entry) => entry.genre)].sort((a, b) => a.localeCompare(b));
      element.replaceChildren(...options(choices(genres), element.value));
    },
    (failure) => element.append(h("option", { disabled: true }, failure.message)),
  );
  return element;
}
