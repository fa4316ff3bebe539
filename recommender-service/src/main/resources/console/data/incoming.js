import { get, url } from "../app/api.js";
import { link } from "../app/location.js";
import { bar } from "../overview/bars.js";
import { button, segments } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { counted, sentence, whole } from "../ui/format.js";
import { badge, clipped, facts, pageHeader, panel, timeAgo } from "../ui/layout.js";
import { plainWords } from "../ui/refusals.js";
import { emptyState, region } from "../ui/states.js";
import { table } from "../ui/table.js";

const VIEWS = [
  ["", "All"],
  ["dropped", "Dropped"],
];

const COLUMNS = [
  {
    title: "Event",
    cell: (entry) =>
      h("div", { class: "titled" }, clipped(entry.event ?? entry.type), h("small", {}, timeAgo(entry.received_at))),
  },
  { title: "Outcome", cell: outcome },
  { title: "User", style: "wide", cell: (entry) => clipped(entry.user_id) },
  { title: "Message id", style: "wide", cell: (entry) => h("small", {}, clipped(entry.message_id)) },
];

export function incomingPage({ params, remember }) {
  const state = { show: params.get("show") ?? "" };

  async function draw() {
    const { items, reasons } = await get("events/incoming");
    if (items.length === 0 && reasons.length === 0) {
      const how = `Point Segment or RudderStack at ${url("")}, with a key that may send events as the write key.`;
      const action = h("a", { class: "button primary", href: link("keys") }, "Create a key");
      return h("div", { class: "panel" }, emptyState("inbox", "No event has come in yet", how, action));
    }
    const shown = items.filter((entry) => !state.show || entry.reason);
    const list =
      shown.length > 0 ? table(COLUMNS, shown) : emptyState("check", "None of the latest events was dropped");
    return h(
      "div",
      { class: "stack" },
      reasons.length > 0 && reasonsPanel(reasons),
      panel("Latest events", null, list),
    );
  }

  const content = region(draw, 8);
  const view = segments("Show", VIEWS, state.show, (show) => {
    remember(Object.assign(state, { show }));
    content.reload();
  });
  const intro = "What Segment and RudderStack sent lately, and why any of it was dropped.";
  return [
    pageHeader("Incoming events", intro, view, button("Refresh", content.reload, { symbol: "refresh" })),
    content.element,
  ];
}

function outcome({ stored, reason, detail }) {
  const verdict = reason
    ? badge(sentence(reason), "warn dot")
    : badge(stored > 0 ? `${counted(stored, "event")} stored` : "Taken", "good dot");
  return h(
    "div",
    { class: "titled outcome" },
    verdict,
    detail && h("small", { class: "sentence" }, plainWords(detail)),
  );
}

function reasonsPanel(reasons) {
  const most = Math.max(...reasons.map(({ count }) => count));
  const rows = reasons.map(({ reason, count }) => [sentence(reason), [bar("dropped", count / most), whole(count)]]);
  return panel("Dropped, by reason", h("small", {}, "Of all time"), facts(rows, "bars reasons"));
}
