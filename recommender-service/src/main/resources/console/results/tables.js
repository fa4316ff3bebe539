import { get, path, url } from "../app/api.js";
import { amount } from "../app/currency.js";
import { link } from "../app/location.js";
import { bar } from "../overview/bars.js";
import { h } from "../ui/dom.js";
import { rate, whole } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { itemLabel } from "../ui/item.js";
import { facts, panel } from "../ui/layout.js";
import { table } from "../ui/table.js";

const MOST_POSITIONS = 20;
const FIGURES = [
  { title: "Impressions", style: "number wide", cell: (row) => whole(row.impressions) },
  { title: "Clicks", style: "number", cell: (row) => whole(row.clicks) },
  { title: "Carts", style: "number wide", cell: (row) => whole(row.carts) },
  { title: "Purchases", style: "number wide", cell: (row) => whole(row.purchases) },
  { title: "Revenue", style: "number", cell: (row) => amount(row.revenue) },
];

/** The server names the file, with its days. `by` is "day", "position" or "item". */
export function csvLink(scenario, range, by, text = "CSV") {
  const href = url(path`scenarios/${scenario}/report`, { ...range, format: "csv", by });
  const label = `Download ${scenario} by ${by} as CSV`;
  return h(
    "a",
    { class: "button quiet", href, download: true, title: label, "aria-label": label },
    icon("download"),
    text,
  );
}

export function scenariosPanel(rows, range) {
  const name = (row) => h("a", { href: link("results", { scenario: row.name, ...range }) }, row.label);
  const file = { title: "By day", style: "tight wide", cell: (row) => csvLink(row.name, range, "day") };
  return panel("By scenario", null, table([{ title: "Scenario", style: "named", cell: name }, ...FIGURES, file], rows));
}

/** An item that has been deleted keeps its row, without an image. */
export async function topItemsPanel(rows, download) {
  const items = await Promise.all(rows.map(({ item_id: id }) => get(path`items/${id}`).catch(() => null)));
  const label = (row) => itemLabel(items[rows.indexOf(row)] ?? row, row.item_id);
  const content =
    rows.length > 0
      ? table([{ title: "Item", style: "named", cell: label }, ...FIGURES], rows)
      : h("p", { class: "hint" }, "No item was seen or clicked.");
  return panel("Top items", download, content);
}

export function positionsPanel(positions, download) {
  const shown = positions.filter((row) => row.impressions > 0).slice(0, MOST_POSITIONS);
  const best = Math.max(...shown.map((row) => row.clicks / row.impressions)) || 1;
  const rows = shown.map(({ position, clicks, impressions }) => [
    `Place ${position}`,
    [
      bar("factor", clicks / impressions / best),
      h("span", { title: `${whole(clicks)} of ${whole(impressions)}` }, rate(clicks, impressions)),
    ],
  ]);
  const content =
    rows.length > 0
      ? facts(rows, "bars positions")
      : h("p", { class: "hint" }, "No impression was reported with its place.");
  return panel("Click rate by place", download, content);
}
