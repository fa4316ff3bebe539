import { get } from "../app/api.js";
import { link, remember } from "../app/location.js";
import { isAdmin } from "../app/session.js";
import { searchBox, select } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { counted, plain, titleOf } from "../ui/format.js";
import { genreSelect, itemLabel } from "../ui/item.js";
import { badge, badges, pageHeader } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";
import { showItem } from "./detail.js";

const PAGE_LENGTH = 25;
const SHOWN_LABELS = 3;
const ORDERS = [
  ["title", "Title, A to Z"],
  ["-title", "Title, Z to A"],
  ["-created_at", "Newest first"],
  ["item_id", "By id"],
];

export function itemsPage({ params }) {
  const state = Object.fromEntries(["q", "genre", "order", "filter"].map((name) => [name, params.get(name)]));
  const total = h("span", { class: "muted", role: "status" });

  async function draw() {
    const query = { q: state.q, filter: filterOf(state), order_by: state.order ?? "title", limit: PAGE_LENGTH };
    fill(total);
    const page = await get("items", { ...query, count: true });
    fill(total, counted(page.count, "item"));
    if (page.count === 0) {
      return query.q || query.filter
        ? emptyState("search", "No item matches", "Try fewer words or conditions.")
        : noItems();
    }
    return pagedTable(columns(list.reload), page, "items", query);
  }

  function change(values) {
    remember(Object.assign(state, values));
    list.reload();
  }

  const list = region(draw, 8);
  const toolbar = h(
    "div",
    { class: "toolbar" },
    searchBox("Search titles", state.q, (q) => change({ q })),
    genreSelect(state.genre, (genre) => change({ genre })),
    select("Order", ORDERS, state.order, (order) => change({ order })),
    h("input", {
      class: "filter",
      "aria-label": "Filter as JSON",
      placeholder: 'Filter, such as {"attributes__year__gte": 1990}',
      spellcheck: "false",
      value: state.filter,
      onchange: (event) => change({ filter: event.target.value.trim() }),
    }),
  );
  return [
    pageHeader("Items", "Browse the catalogue, and open an item to see its neighbours.", total),
    h("div", { class: "stack" }, toolbar, h("div", { class: "panel flush" }, list.element)),
  ];
}

/** The typed filter goes on as text, so that the server explains its faults and its numbers are not rounded. */
function filterOf({ genre, filter }) {
  const parts = [filter, genre && JSON.stringify({ genres: genre })].filter(Boolean);
  return parts.length > 1 ? `{"and": [${parts}]}` : parts[0];
}

function noItems() {
  const action = isAdmin() && h("a", { class: "button primary", href: link("import") }, "Import a file");
  return emptyState("grid", "The catalogue is empty", "Items come from a file, or from POST /items.", action);
}

function columns(onChange) {
  const opener = (item) =>
    h("button", { type: "button", class: "opener", onclick: () => showItem(item.item_id, onChange) }, titleOf(item));
  const attributes = (item) => Object.entries(item.attributes).map(([name, value]) => `${name}: ${plain(value)}`);
  return [
    {
      title: "Item",
      cell: (item) => itemLabel(item, [item.hidden && badge("Hidden", "warn"), item.item_id], opener(item)),
    },
    { title: "Genres", cell: (item) => firstBadges(item.genres) },
    { title: "Tags", style: "wide", cell: (item) => firstBadges(item.tags) },
    { title: "Attributes", style: "wide", cell: (item) => h("small", { class: "clip" }, attributes(item).join(" · ")) },
  ];
}

function firstBadges(labels) {
  const rest = labels.length - SHOWN_LABELS;
  return badges(rest > 0 ? [...labels.slice(0, SHOWN_LABELS), `+${rest}`] : labels);
}
