import { get, url } from "../app/api.js";
import { canEdit } from "../app/session.js";
import { button, iconButton, segments } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { counted, rate, whole } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { panel } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { table } from "../ui/table.js";

const FIRST_SHOWN = 10;
const figure = (title, name, style = "") => ({ title, style: `number ${style}`, cell: (row) => whole(row[name]) });
const SEARCHES = figure("Searches", "searches");
const LISTS = {
  frequent: {
    label: "Frequent",
    columns: [SEARCHES, figure("Clicks", "clicks"), figure("Purchases", "purchases", "wide")],
  },
  without_results: {
    label: "No results",
    columns: [SEARCHES, figure("Found nothing", "no_results")],
    hint: "A query stays here after you mend it, until its failed searches are 30 days old.",
    none: "Every search found something",
  },
  without_clicks: {
    label: "No clicks",
    columns: [SEARCHES, figure("Anonymous", "anonymous")],
    hint: "No click can be tied to an anonymous search, such as one before consent.",
    none: "Every query with results led to a click",
  },
};

/** What people searched for in the last 30 days. */
export function queriesPanel(first, { onChange, onTry, onSynonym }) {
  let chosen = Object.hasOwn(LISTS, first) ? first : "frequent";
  let all = false;

  const tried = ({ query }) =>
    h("button", { type: "button", class: "text-button query", title: "Try it", onclick: () => onTry(query) }, query);
  const mend = ({ query }) => iconButton("plus", `Add a synonym for ${query}`, () => onSynonym(query));
  const mending = canEdit() ? [{ title: "Synonym", style: "number tight", cell: mend }] : [];

  function showAll() {
    all = true;
    return content.reload();
  }

  async function draw() {
    const by = chosen;
    const { columns, hint, none } = LISTS[by];
    const { totals, [by]: rows } = await get("search/report");
    if (totals.searches === 0) {
      const how = "Make a scenario with the source Search, and put its two lines in your page.";
      return emptyState("search", "Nobody has searched yet", how);
    }
    if (rows.length === 0) {
      return emptyState("check", none);
    }
    const shown = all ? rows : rows.slice(0, FIRST_SHOWN);
    const href = url("search/report", { format: "csv", by });
    const searches = `${whole(totals.searches)} ${totals.searches === 1 ? "search" : "searches"}`;
    const summary = `${searches} led to ${counted(totals.purchases, "purchase")}, and ${rate(totals.no_results, totals.searches)} found nothing.`;
    return [
      table([{ title: "Query", cell: tried }, ...columns, ...mending], shown),
      h("p", { class: "hint" }, hint ?? summary),
      h(
        "div",
        { class: "row" },
        shown.length < rows.length && button(`Show ${rows.length - shown.length} more`, showAll),
        h("a", { class: "button quiet", href, download: true }, icon("download"), "All as CSV"),
      ),
    ];
  }

  const content = region(draw);
  const choices = Object.entries(LISTS).map(([name, { label }]) => [name, label]);
  const lists = segments("Which queries", choices, chosen, (list) => {
    [chosen, all] = [list, false];
    onChange({ list });
    content.reload();
  });
  const element = panel("Queries of the last 30 days", lists, content.element);
  element.classList.add("queries");
  return element;
}
