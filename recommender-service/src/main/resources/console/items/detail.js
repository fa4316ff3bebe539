import { get, getExactly, path } from "../app/api.js";
import { cardAttributes } from "../app/catalogue.js";
import { canEdit } from "../app/session.js";
import { button } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { plain, reasonOf, titleOf } from "../ui/format.js";
import { cover, itemLabel, priceOf } from "../ui/item.js";
import { badges, facts } from "../ui/layout.js";
import { signalBar, signalLegend } from "../ui/signals.js";
import { emptyState, region } from "../ui/states.js";

import { editItem } from "./edit.js";
import { absenceNotices, blockButton } from "./offer.js";

const NEIGHBOURS = 8;
const LONGEST_LINE = 300;

/** An attribute's value, cut short where it is a picture's bytes or a vector. */
export function attributeLine(value) {
  const text = plain(value);
  if (text.startsWith("data:image/")) {
    return "An embedded image";
  }
  return text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : text;
}

/**
 * A drawer with one item and its neighbours, each of which leads on to its own.
 *
 * @param onRead gets each item as it is now, also after a change
 */
export function showItem(firstId, onRead) {
  let id = firstId;

  function open(next) {
    id = next;
    return content.reload();
  }

  async function draw(isLatest) {
    const item = await getExactly(path`items/${id}`);
    if (isLatest()) {
      onRead(item);
    }
    const edit = canEdit() && button("Edit", () => editItem(item, content.reload), { symbol: "edit" });
    const toggle = canEdit() && blockButton(item, content.reload);
    return h(
      "div",
      { class: "stack" },
      h(
        "div",
        { class: "item-title" },
        cover(item),
        h("div", { class: "titled" }, h("h3", {}, titleOf(item)), h("p", {}, priceOf(item))),
        h("div", { class: "row" }, edit, toggle),
      ),
      absenceNotices(item, content.reload),
      facts([
        ["Id", item.item_id],
        ["Genres", item.genres.length > 0 ? badges(item.genres) : null],
        ["Tags", item.tags.length > 0 ? badges(item.tags) : null],
        ...Object.entries(item.attributes).map(([name, value]) => [name, attributeLine(value)]),
      ]),
      await neighbours(item, open),
    );
  }

  const content = region(draw, 8);
  openDialog("Item", content.element, "drawer");
}

async function neighbours(item, open) {
  const { items } = await get(path`items/${item.item_id}/similar`, { limit: NEIGHBOURS, attributes: cardAttributes() });
  const rows = items.map((other) => {
    const choice = { type: "button", onclick: () => open(other.item_id) };
    const score = h("span", { class: "score" }, other.score.toFixed(2));
    return h("li", {}, h("button", choice, itemLabel(other, reasonOf(other)), signalBar(other.signals), score));
  });
  return h(
    "section",
    { class: "neighbours" },
    h("header", {}, h("h3", {}, "Neighbours"), signalLegend()),
    rows.length > 0
      ? h("ol", { class: "choices" }, rows)
      : emptyState("grid", "No neighbours yet", "They come with the next build of the model."),
  );
}
