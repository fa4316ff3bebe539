import { get } from "../app/api.js";
import { link } from "../app/location.js";
import { searchBox } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { pageHeader } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";
import { customerPage } from "./customer.js";

const PAGE_LENGTH = 25;

const linkTo = (user, style, text) => h("a", { class: style, href: link("customers", { user }) }, text);

const COLUMNS = [
  { title: "Customer", cell: ({ user_id: user }) => h("strong", { class: "clip" }, linkTo(user, "opener", user)) },
  { title: "Interactions", style: "number", cell: ({ feedback_count: count }) => whole(count) },
];

export function customersPage({ params, remember }) {
  return params.get("user") ? customerPage(params.get("user")) : finder({ q: params.get("q") ?? "" }, remember);
}

function finder(state, remember) {
  async function draw() {
    const { q } = state;
    // A shop's emails are stored in small letters, however the customer wrote theirs.
    for (const start of new Set([q, q.toLowerCase()])) {
      const query = { q: start, limit: PAGE_LENGTH };
      const page = await get("users", query);
      if (page.items.length > 0) {
        return pagedTable(COLUMNS, page, "users", query);
      }
    }
    if (!q) {
      return emptyState("person", "No customer has events yet", "They come with orders, views and likes.");
    }
    const advice = "Someone who has only attributes or searches, or whom the shop knows by another id, is not listed.";
    return emptyState("search", "No customer with events matches", advice, linkTo(q, "button", "Open this id anyway"));
  }

  const list = region(draw, 8);
  const box = searchBox("Search by the start of an id or email", state.q, (q) => {
    remember(Object.assign(state, { q }));
    list.reload();
  });
  return [
    pageHeader("Customers", "See what is stored of one customer, give them a copy of it, or erase it."),
    h("div", { class: "stack" }, h("div", { class: "toolbar" }, box), h("div", { class: "panel flush" }, list.element)),
  ];
}
