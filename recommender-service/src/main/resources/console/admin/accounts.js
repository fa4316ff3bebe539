import { get } from "../app/api.js";
import { mistakenFor, ROLES, roleOf } from "../app/roles.js";
import { busyWith, button, searchBox, select } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { ago, isRandomId } from "../ui/format.js";
import { itemLabel } from "../ui/item.js";
import { badge, pageHeader } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";
import { editAccount, nameOf } from "./account-forms.js";
import { createAccount } from "./new-account.js";
import { ownRoles } from "./role-picker.js";

const PAGE_LENGTH = 25;
const STAFF = ROLES.filter((role) => role.name);
const groupOf = (role) => `${role.name}s`;
const GROUPS = [
  ["", "All accounts"],
  ...STAFF.map((role) => [groupOf(role), `${role.label}s`]),
  ["inactive", "Deactivated"],
];

export function accountsPage({ params, remember }) {
  const state = { q: params.get("q"), group: params.get("group") ?? "" };

  async function draw() {
    const query = {
      q: state.q,
      role: STAFF.find((role) => groupOf(role) === state.group)?.name,
      active: state.group === "inactive" && "false",
      limit: PAGE_LENGTH,
    };
    const page = await get("auth/accounts", query);
    return page.items.length > 0
      ? pagedTable(columns(list.reload), page, "auth/accounts", query)
      : emptyState("people", "No account matches", "Users who only give feedback have no account.");
  }

  function change(values) {
    remember(Object.assign(state, values));
    list.reload();
  }

  const list = region(draw, 6);
  const create = button("New account", () => createAccount(list.reload), { symbol: "plus", tone: "primary" });
  const toolbar = h(
    "div",
    { class: "toolbar" },
    searchBox("Search by email or user id", state.q, (q) => change({ q })),
    select("Show", GROUPS, state.group, (group) => change({ group })),
  );
  return [
    pageHeader("Accounts", "Who can sign in, and with which roles.", create),
    h("div", { class: "stack" }, toolbar, h("div", { class: "panel flush" }, list.element)),
  ];
}

function columns(onChange) {
  function label(account) {
    const onclick = ({ currentTarget }) => busyWith(currentTarget, () => editAccount(account, onChange));
    const opener = h("button", { type: "button", class: "opener", onclick }, nameOf(account));
    const id = isRandomId(account.user_id) ? "" : account.user_id;
    return itemLabel({ title: nameOf(account), genres: [account.user_id] }, id, opener);
  }

  return [
    { title: "Account", cell: label },
    {
      title: "Role and status",
      style: "wrapping",
      cell: (account) => h("span", { class: "badges" }, standing(account)),
    },
    { title: "Joined", style: "wide", cell: (account) => ago(account.joined_at) },
    { title: "Last sign-in", style: "wide", cell: ({ last_login_at: time }) => (time ? ago(time) : "never") },
  ];
}

function standing({ active, verified, roles, has_password: hasPassword, last_login_at: lastSignIn }) {
  const role = roleOf(roles);
  return [
    badge(role.label, role.name && "accent"),
    ownRoles(roles).map((name) => (mistakenFor(name) ? badge(`“${name}” grants nothing`, "warn") : badge(name))),
    active ? badge("Active", "good dot") : badge("Deactivated", "bad dot"),
    !verified && badge("Unverified", "warn"),
    !hasPassword && !lastSignIn && badge("No password yet", "warn"),
  ];
}
