import { getExactly } from "../app/api.js";
import { loadCatalogue } from "../app/catalogue.js";
import { link } from "../app/location.js";
import { parseExactly, typeOf } from "../app/numbers.js";
import { isAdmin, isStaff } from "../app/session.js";
import { filterBuilder } from "../filter/builder.js";
import { afterPause, searchBox, select } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { counted, titleOf } from "../ui/format.js";
import { genreSelect, itemLabel, priceOf } from "../ui/item.js";
import { badge, badges, pageHeader } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";
import { attributeLine, showItem } from "./detail.js";
import { absencesOf, OFFER_CHOICES, offerFilter } from "./offer.js";

const PAGE_LENGTH = 25;
const SHOWN_LABELS = 3;
const STAFF_FIELDS = "item_id,title,genres,tags,attributes,hidden,withheld";
const ROLES_SHOWN_ELSEWHERE = ["price", "regular_price", "currency", "image", "url", "vector"];
const ORDERS = [
  ["title", "Title, A to Z"],
  ["-title", "Title, Z to A"],
  ["-created_at", "Newest first"],
  ["item_id", "By id"],
];

export function itemsPage({ params, remember, signal }) {
  const state = Object.fromEntries(["q", "genre", "offer", "order", "filter"].map((name) => [name, params.get(name)]));
  const total = h("span", { class: "muted", role: "status" });
  // Without it, items are still listed: they lack their images, and the builder its attributes.
  const catalogue = loadCatalogue().catch(() => ({ attributes: [], fields: [] }));

  async function draw(isLatest) {
    const shape = { fields: isStaff() && STAFF_FIELDS, order_by: state.order ?? "title", limit: PAGE_LENGTH };
    const query = { q: state.q, filter: filterOf(state), ...shape };
    fill(total);
    const [page, known] = await Promise.all([getExactly("items", { ...query, count: true }), catalogue]);
    if (isLatest()) {
      fill(total, counted(page.count, "item"));
    }
    if (page.count === 0) {
      return query.q || query.filter
        ? emptyState("search", "No item matches", "Try fewer words or conditions.")
        : noItems();
    }
    return pagedTable(columns(known), page, "items", query);
  }

  function change(values) {
    if (!signal.aborted) {
      remember(Object.assign(state, values));
      list.reload();
    }
  }

  const list = region(draw, 8);
  const toolbar = h(
    "div",
    { class: "toolbar" },
    searchBox("Search by title or id", state.q, (q) => change({ q })),
    genreSelect(state.genre, (genre) => change({ genre })),
    isStaff() && select("On offer or not", OFFER_CHOICES, state.offer, (offer) => change({ offer })),
    select("Order", ORDERS, state.order, (order) => change({ order })),
  );
  const filter = filterPanel(state.filter, catalogue, (text) => change({ filter: text }));
  return [
    pageHeader("Items", "Browse the catalogue, and open an item to see its neighbours.", total),
    h("div", { class: "stack" }, toolbar, filter, h("div", { class: "panel flush" }, list.element)),
  ];
}

/** The builder, and the same filter as text for those who take it to the API. */
function filterPanel(initial, catalogue, onChange) {
  const rows = h("div", {});
  const tell = afterPause(onChange);
  const input = h("input", {
    class: "filter",
    "aria-label": "Filter as JSON",
    placeholder: '{"attributes__year__gte": 1990}',
    spellcheck: "false",
    value: initial,
    onchange: () => {
      build();
      onChange(input.value.trim());
    },
  });

  function write(filter) {
    input.value = filter ? JSON.stringify(filter) : "";
    tell(input.value);
  }

  async function build() {
    const { fields } = await catalogue;
    fill(rows, filterBuilder(readable(input.value), write, { fields }));
  }

  build();
  const unreadable = Boolean(initial) && !readable(initial);
  return h(
    "div",
    { class: "item-filter" },
    rows,
    h("details", { open: unreadable }, h("summary", {}, "As JSON"), input),
  );
}

function readable(text) {
  try {
    const filter = parseExactly(text);
    return typeOf(filter) === "object" ? filter : undefined;
  } catch {
    return undefined;
  }
}

/** The typed filter goes on as text, so that the server explains its faults and its numbers are not rounded. */
function filterOf({ genre, offer, filter }) {
  const parts = [filter, offerFilter(offer), genre && JSON.stringify({ genres: genre })].filter(Boolean);
  return parts.length > 1 ? `{"and": [${parts}]}` : parts[0];
}

function noItems() {
  const action = isAdmin() && h("a", { class: "button primary", href: link("import") }, "Import a file");
  return emptyState("grid", "The catalogue is empty", "Items come from a file, a feed or your shop.", action);
}

function columns({ attributes }) {
  const openers = new Map();

  /** An item keeps its button, to which the focus returns from the drawer. */
  function opener(item) {
    const id = item.item_id;
    if (!openers.has(id)) {
      openers.set(id, h("button", { type: "button", class: "opener", onclick: () => showItem(id, redraw) }));
    }
    return fill(openers.get(id), titleOf(item));
  }

  /** A changed item keeps its row, even if it no longer matches. Reading the list again would drop all but its first page. */
  function redraw(item) {
    const cells = openers.get(item.item_id)?.closest("tr").cells ?? [];
    for (const [index, cell] of [...cells].entries()) {
      fill(cell, all[index].cell(item));
    }
  }

  const shownElsewhere = attributes.filter(({ role }) => ROLES_SHOWN_ELSEWHERE.includes(role));
  const others = (item) =>
    Object.entries(item.attributes)
      .filter(([name]) => !shownElsewhere.some((attribute) => attribute.name === name))
      .map(([name, value]) => `${name}: ${attributeLine(value)}`);
  const priced = attributes.some(({ role, count }) => role === "price" && count > 0);
  const all = [
    {
      title: "Item",
      cell: (item) =>
        itemLabel(item, [absencesOf(item).map(({ label }) => badge(label, "warn")), item.item_id], opener(item)),
    },
    priced && { title: "Price", style: "number", cell: priceOf },
    { title: "Genres", style: priced && "wide", cell: (item) => firstBadges(item.genres) },
    { title: "Tags", style: "wide", cell: (item) => firstBadges(item.tags) },
    { title: "Attributes", style: "wide", cell: (item) => h("small", { class: "clip" }, others(item).join(" · ")) },
  ].filter(Boolean);
  return all;
}

function firstBadges(labels) {
  const rest = labels.length - SHOWN_LABELS;
  return badges(rest > 0 ? [...labels.slice(0, SHOWN_LABELS), `+${rest}`] : labels);
}
