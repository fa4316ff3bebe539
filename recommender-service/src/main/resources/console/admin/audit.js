import { get } from "../app/api.js";
import { roleOf } from "../app/roles.js";
import { button, options, searchBox, select } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { moment, sentence } from "../ui/format.js";
import { badge, clipped, pageHeader } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";
import { ownRoles } from "./role-picker.js";

const PAGE_LENGTH = 50;
const ALARMING = /failed|reused|exceeded/;
const OF_KEY = /^(.*?) \((?:demo-shop-)?[\da-f]{16}\)(: .*)?$/s;
const STANDING = /^(?:active=(\w+) verified=(\w+) )?roles=\[(.*)]$/;

const actor = (entry) => entry.actor_email ?? (entry.actor === "unnamed" ? "a program" : entry.actor);
const time = (entry) => h("time", { class: "muted", datetime: entry.time }, moment(entry.time));
const label = (type) => sentence(type.replace("s2s", "service"));

const COLUMNS = [
  { title: "Event", cell: event },
  {
    title: "User",
    style: "wrapping",
    cell: (entry) => [
      h("div", {}, entry.email ?? entry.user_id ?? clipped(null)),
      h("small", { class: "phone" }, entry.actor && h("span", {}, `by ${actor(entry)}`), time(entry)),
    ],
  },
  { title: "By", style: "wide wrapping", cell: (entry) => actor(entry) ?? clipped(null) },
  { title: "Address", style: "wide", cell: (entry) => clipped(entry.ip) },
  { title: "Time", style: "tight wide", cell: time },
];

export function auditPage({ params, remember }) {
  const state = { type: params.get("type"), q: params.get("q") ?? params.get("user_id") };

  async function draw() {
    const query = { ...state, limit: PAGE_LENGTH };
    const page = await get("auth/events", query);
    return page.items.length > 0
      ? pagedTable(COLUMNS, page, "auth/events", query)
      : emptyState("list", "No event matches");
  }

  function change(values) {
    remember(Object.assign(state, values));
    list.reload();
  }

  const list = region(draw, 8);
  const toolbar = h(
    "div",
    { class: "toolbar" },
    searchBox("Search by a whole email or user id", state.q, (q) => change({ q })),
    typeSelect(state.type, (type) => change({ type })),
  );
  return [
    pageHeader(
      "Audit log",
      "Sign-ins, changes to accounts and refusals, newest first.",
      button("Refresh", list.reload, { symbol: "refresh" }),
    ),
    h("div", { class: "stack" }, toolbar, h("div", { class: "panel flush" }, list.element)),
  ];
}

function event({ type, reason }) {
  const tone = ALARMING.test(type) ? "bad" : "accent";
  const text = reason && (type.startsWith("key_") ? keyInWords(reason) : inWords(reason));
  return h("div", { class: "row" }, badge(label(type), tone), text && h("small", {}, text));
}

/** The log has a key's id after its name, and its filter as JSON that may be cut short. */
function keyInWords(reason) {
  const [, name = reason, changes = ""] = reason.match(OF_KEY) ?? [];
  return (
    name +
    changes
      .replace(/set the filter '.*/s, "changed which items it gets")
      .replace(/removed the filter$/, "opened it to all items")
  );
}

/** "active=false verified=true roles=[editor]" as "Editor, deactivated". */
function inWords(reason) {
  const [standing, active, verified, list] = reason.match(STANDING) ?? [];
  if (!standing) {
    return reason.replaceAll("_", " ");
  }
  const roles = list.split(", ").filter(Boolean);
  const flags = [active === "false" && "deactivated", verified === "false" && "unverified"];
  return [roleOf(roles).label, ...ownRoles(roles), ...flags].filter(Boolean).join(", ");
}

/** The OpenAPI document knows the types, so a new one needs no change here. */
function typeSelect(chosen, onChange) {
  const element = select("Type of event", [["", "All events"]], "", onChange);
  get("openapi.json").then(
    ({ components }) => {
      const types = components.schemas.AuthEventType.enum.map((type) => [type, label(type)]);
      element.append(...options(types, chosen));
    },
    (failure) => element.append(h("option", { disabled: true }, failure.message)),
  );
  return element;
}
