import { get, LONG_TIMEOUT_MS, send } from "../app/api.js";
import { needsOnlyAUser } from "../scenarios/words.js";
import { button } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { saveDated } from "../ui/files.js";
import { panel } from "../ui/layout.js";

const EXPORTS = ["items", "feedback", "events", "users", "recommendations"];

export function exportsPanel() {
  const buttons = EXPORTS.map((name) => button(`${name}.csv`, () => save(name, name), { symbol: "download" }));
  const note = h("small", {}, "A file is saved once it is whole, so keep this tab open.");
  return panel("Export", note, h("div", { class: "row" }, buttons), mailingExport());
}

/** Not a link, whose file would get the server's name for it, which has no date. */
async function save(records, name, query) {
  saveDated(await send("GET", `export/${records}`, { query, timeout: LONG_TIMEOUT_MS, file: true }), name, "csv");
}

/** It shows once there is a scenario that can be mailed. */
function mailingExport() {
  const choice = h("select", { "aria-label": "Scenario for a mailing" });
  const mail = () =>
    save("recommendations", `mailing-${choice.value}`, { scenario: choice.value, attributes: "@card" });
  const note = h("small", {}, "Every user's list. Each counts in the scenario's results, and in its experiment.");
  const row = h(
    "div",
    { class: "row", hidden: true },
    choice,
    button("For a mailing", mail, { symbol: "download" }),
    note,
  );
  get("scenarios").then(
    ({ items }) => {
      choice.append(...items.filter(needsOnlyAUser).map(({ name }) => h("option", {}, name)));
      row.hidden = choice.length === 0;
    },
    () => {},
  );
  return row;
}
