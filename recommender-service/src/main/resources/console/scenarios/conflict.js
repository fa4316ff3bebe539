import { button } from "../ui/controls.js";
import { confirmFirst, openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { ago } from "../ui/format.js";
import { differenceList, merge } from "./changes.js";
import { authorOf } from "./history.js";
import { isOwn } from "./saving.js";

/**
 * Takes a save further that found the scenario changed. Both edits are kept, and it asks only where they cannot be.
 *
 * @param restored the number of the version that the settings restore, if they do. That is not merged with anything
 * @param proceed gets the settings to save over the latest scenario, and what to tell the user afterwards
 */
export function resolveConflict({ base, latest, versions }, { settings, restored }, proceed) {
  if (latest.version === 0) {
    const text = "It was deleted while you edited. Saving brings it back, with your changes.";
    confirmFirst("This scenario was deleted", text, "Bring it back", () => proceed(settings), "primary");
    return;
  }
  if (versions.length === 0) {
    proceed(settings);
    return;
  }
  const authors = [...new Set(versions.map(authorOf))].join(" and ");
  const happened = `Version ${latest.version} was saved ${ago(latest.updated_at)} by ${authors}`;
  const title = versions.every(isOwn) ? "You changed this scenario elsewhere" : "Someone else changed this scenario";
  if (restored) {
    const text = h("p", {}, `${happened}. Restoring version ${restored} replaces it, with these changes:`);
    const verb = `Replace version ${latest.version}`;
    confirmFirst(title, [text, differenceList(latest, settings)], verb, () => proceed(settings));
    return;
  }
  const { clashes, ...merged } = merge(base, settings, latest);
  const kept =
    clashes.length > 0 ? "Its changes are kept, except where you chose yours:" : "Its changes are kept beside yours:";
  const finish = ({ settings: joined, notes }) =>
    proceed(joined, [
      h("p", {}, `${happened}, while you edited. ${kept}`),
      differenceList(base, latest),
      notes.map((note) => h("p", {}, note)),
    ]);
  if (clashes.length === 0) {
    finish(merged);
  } else {
    askWhichStays(title, happened, clashes, (choose) => finish(merge(base, settings, latest, choose)));
  }
}

/** Nothing is chosen at first, so that no hasty Enter undoes a colleague's work. */
function askWhichStays(title, happened, clashes, onChosen) {
  function choices(clash) {
    const choice = (side, label) =>
      h(
        "label",
        { class: "check" },
        h("input", { type: "radio", name: `clash-${clash.id}`, value: side, required: true }),
        `${label}: ${clash[side]}`,
      );
    const attributes = { class: "clash", role: "radiogroup", "aria-label": "Which stays" };
    return h("div", attributes, choice("theirs", "Theirs"), choice("mine", "Yours"));
  }

  function onsubmit(event) {
    event.preventDefault();
    const chosen = new FormData(event.target);
    dialog.close();
    onChosen((id) => chosen.get(`clash-${id}`));
  }

  const form = h(
    "form",
    { class: "stack", onsubmit },
    h("p", {}, `${happened}. Where you both changed the same rule, choose which stays. All other changes are kept.`),
    clashes.map(choices),
    h(
      "footer",
      {},
      button("Cancel", () => dialog.close()),
      h("button", { class: "button primary" }, "Save these choices"),
    ),
  );
  const dialog = openDialog(title, form, "broad firm", { unsaved: () => false });
}
