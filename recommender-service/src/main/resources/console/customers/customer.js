import { get, path, send } from "../app/api.js";
import { cardAttributes, loadAttributes } from "../app/catalogue.js";
import { amount, loadCurrency } from "../app/currency.js";
import { link } from "../app/location.js";
import { needsOnlyAUser, settingsOf } from "../scenarios/words.js";
import { personPanel } from "../try/person.js";
import { button, options, select } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { counted, reasonOf, sentence, titleOf, whole } from "../ui/format.js";
import { itemLabel } from "../ui/item.js";
import { clipped, pageHeader, panel, timeAgo } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";
import { deedOf } from "./events.js";
import { askToErase, exportCustomer } from "./privacy.js";

const PAGE_LENGTH = 25;
const LIST_LENGTH = 8;

const when = ({ timestamp }) => (timestamp ? timeAgo(timestamp) : "No date");
const titled = (title, ...below) => h("div", { class: "titled" }, clipped(title), h("small", {}, below));

const EVENT_COLUMNS = [
  {
    title: "Event",
    cell: (event) =>
      titled(titleOf(event), deedOf(event), event.quantity !== 1 && ` ×${event.quantity}`, " · ", when(event)),
  },
  { title: "Order", style: "wide", cell: (event) => clipped(event.order_id) },
  { title: "Amount", style: "number", cell: ({ value }) => value !== null && amount(value) },
];

const SEARCH_COLUMNS = [
  { title: "Words", cell: (search) => titled(search.query, when(search)) },
  { title: "Results", style: "number", cell: ({ total }) => whole(total) },
  { title: "Clicked", style: "number", cell: ({ clicked }) => counted(clicked.length, "item") },
];

/** All that is stored of one customer. Looking at it stores and counts nothing. */
export function customerPage(user) {
  const actions = [
    h("a", { class: "button", href: link("try", { user }) }, "Try as this customer"),
    button("Export their data", () => exportCustomer(user), { symbol: "download" }),
    button("Erase…", () => askToErase(user), { symbol: "trash" }),
  ];
  return [
    pageHeader(user, h("a", { href: link("customers") }, "All customers"), actions),
    h(
      "div",
      { class: "customer" },
      h("div", { class: "stack" }, eventsPanel(user), searchesPanel(user)),
      h("div", { class: "stack" }, personPanel(user), listsPanel(user)),
    ),
  ];
}

function eventsPanel(user) {
  const route = path`users/${user}/events`;
  // Without it, amounts are still worth showing.
  const currency = loadCurrency().catch(() => {});

  async function draw() {
    const query = { type: types.value, limit: PAGE_LENGTH };
    const [page] = await Promise.all([get(route, query), currency]);
    return page.items.length > 0
      ? pagedTable(EVENT_COLUMNS, page, route, query)
      : emptyState("history", query.type ? "No event of this type" : "No event is stored");
  }

  const types = select("Type of event", [["", "All events"]], "", () => events.reload());
  offer(types, "event-types", (items) => items.map(({ name }) => [name, sentence(name)]));
  const events = region(draw);
  return panel("Events", types, events.element);
}

function searchesPanel(user) {
  const route = path`users/${user}/searches`;

  async function draw() {
    const query = { limit: PAGE_LENGTH };
    const page = await get(route, query);
    return page.items.length > 0
      ? pagedTable(SEARCH_COLUMNS, page, route, query)
      : h("p", { class: "hint" }, "No search is stored.");
  }

  return panel("Searches", null, region(draw, 1).element);
}

/** A scenario is previewed: serving it would count in its results, and enter the customer into its experiment. */
function listsPanel(user) {
  const cards = loadAttributes().catch(() => {});

  async function listOf(name) {
    const query = { attributes: cardAttributes() };
    if (!name) {
      return get(path`recommend/${user}`, { ...query, limit: LIST_LENGTH });
    }
    const body = settingsOf(await get(path`scenarios/${name}`));
    return send("POST", "scenarios/preview", { query: { ...query, user_id: user }, body });
  }

  async function draw() {
    await cards;
    const { items } = await listOf(choice.value);
    const rows = items.map((item) => h("li", {}, itemLabel(item, reasonOf(item))));
    return [
      rows.length > 0 ? h("ol", { class: "rows" }, rows) : emptyState("spark", "The list is empty"),
      choice.value && h("small", {}, "By the scenario's own rules. An experiment may show them a variant."),
    ];
  }

  const choice = select("List", [["", "Recommendations"]], "", () => list.reload());
  offer(choice, "scenarios", (items) => items.filter(needsOnlyAUser).map(({ name }) => [name, name]));
  const list = region(draw);
  return panel("Lists", choice, list.element);
}

/** Adds a listing's entries to a select, which is usable meanwhile. */
function offer(element, route, choicesOf) {
  get(route).then(
    ({ items }) => element.append(...options(choicesOf(items))),
    (failure) => element.append(h("option", { disabled: true }, failure.message)),
  );
}
