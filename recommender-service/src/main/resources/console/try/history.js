import { get, path } from "../app/api.js";
import { allOf, deedOf } from "../customers/events.js";
import { iconButton } from "../ui/controls.js";
import { confirmFirst } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { ago, counted, titleOf } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { panel } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";

const SHOWN = 10;
/** More than are shown, since a trial may leave some out. */
const READ = 100;

/** The user's latest feedback, each with a button that leaves it out of the trial, or else erases it. */
export function historyPanel(feedback) {
  async function draw() {
    const { items } = await get(path`users/${feedback.user}/feedback`, { limit: READ });
    const records = (feedback.trial()?.laidOver(items) ?? items).slice(0, SHOWN);
    return records.length > 0
      ? h(
          "ul",
          { class: "rows history" },
          records.map((record) => row(record, feedback)),
        )
      : emptyState("like", "No history yet", "The first like makes the list personal.");
  }

  const history = region(draw);
  feedback.onChange(history.reload);
  return panel("Latest feedback", null, history.element);
}

function row(record, feedback) {
  const when = record.tried ? "not stored" : record.timestamp && ago(record.timestamp);
  const mark = record.rating ?? icon(["like", "dislike"].includes(record.type) ? record.type : "check");
  // The row may be older than the choice to store, so its button asks again which holds.
  const takeBack = () => (feedback.trial() ? feedback.tryWithout(record) : askToErase(record, feedback));
  return h(
    "li",
    {},
    h(
      "div",
      { class: "item-label" },
      h("span", { class: `mark ${record.type}`, "aria-hidden": "true" }, mark),
      h(
        "div",
        {},
        h("strong", { class: "clamp" }, titleOf(record)),
        h("small", {}, [deedOf(record), when].filter(Boolean).join(" · ")),
      ),
    ),
    feedback.trial()
      ? iconButton("close", `Try without ${titleOf(record)}`, takeBack)
      : iconButton("trash", `Take back all feedback on ${titleOf(record)}`, takeBack),
  );
}

async function askToErase(record, feedback) {
  const events = (await allOf(feedback.user, "events")).filter((event) => event.item_id === record.item_id);
  const kinds = [...Map.groupBy(events, (event) => event.type)].map(([type, { length }]) => counted(length, type));
  const what = new Intl.ListFormat("en").format(kinds) || "every event";
  const text = `This erases ${what} of ${titleOf(record)} from the stored history. It cannot be undone.`;
  confirmFirst("Erase these events?", text, "Erase events", () => feedback.erase(record));
}
