import { get } from "../app/api.js";
import { button } from "./controls.js";
import { h } from "./dom.js";

/** @param columns each a `title`, a `cell` function of an entry, and optionally a `style`: "wide" is hidden on phones */
export function table(columns, entries) {
  const titles = columns.map((column) => h("th", { scope: "col", class: column.style }, column.title));
  return h(
    "div",
    { class: "table" },
    h("table", {}, h("thead", {}, h("tr", {}, titles)), h("tbody", {}, rows(columns, entries))),
  );
}

/** A table of a listing's first page, with a button that appends the next. */
export function pagedTable(columns, first, route, query) {
  const element = table(columns, first.items);
  let cursor = first.next_cursor;

  async function append() {
    const page = await get(route, { ...query, cursor });
    const added = rows(columns, page.items);
    element.querySelector("tbody").append(...added);
    cursor = page.next_cursor;
    if (!cursor) {
      added[0]?.querySelector("button")?.focus();
      more.remove();
    }
  }

  const more = h("div", { class: "more" }, button("Show more", append));
  return [element, cursor ? more : null];
}

function rows(columns, entries) {
  return entries.map((entry) =>
    h(
      "tr",
      {},
      columns.map((column) => h("td", { class: column.style }, column.cell(entry))),
    ),
  );
}
