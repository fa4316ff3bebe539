import { get } from "../app/api.js";
import { ON_OFFER } from "../items/offer.js";
import { searchBox } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { itemLabel } from "../ui/item.js";
import { panel } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";

const SHOWN = 8;

/** Finds items to like or dislike. */
export function searchPanel(feedback) {
  let q = "";

  async function draw() {
    if (!q) {
      return h("p", { class: "hint" }, "Find a title to like or dislike.");
    }
    const { items } = await get("items", {
      q,
      filter: ON_OFFER,
      order_by: "title",
      fields: "item_id,title,genres,attributes",
      limit: SHOWN,
    });
    const rows = items.map((item) => {
      const marks = { "data-id": item.item_id, "data-feedback": feedback.trial()?.typeOf(item.item_id) };
      return h("li", marks, itemLabel(item), feedback.buttons(item));
    });
    return rows.length > 0 ? h("ul", { class: "rows" }, rows) : emptyState("search", "No item matches");
  }

  const results = region(draw, 1);
  feedback.onChange((item, type) => {
    if (item) {
      const row = [...results.element.querySelectorAll("li")].find(({ dataset }) => dataset.id === item.item_id);
      row?.setAttribute("data-feedback", type);
    } else {
      results.reload();
    }
  });
  const box = searchBox("Search the catalogue", q, (text) => {
    q = text;
    results.reload();
  });
  return panel("Catalogue", null, box, results.element);
}
