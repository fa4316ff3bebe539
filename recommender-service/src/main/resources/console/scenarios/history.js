import { getExactly, path } from "../app/api.js";
import { canEdit } from "../app/session.js";
import { button } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { actorName, minute } from "../ui/format.js";
import { badge } from "../ui/layout.js";
import { region } from "../ui/states.js";
import { changeList, differenceList } from "./changes.js";
import { loadTitles } from "./known.js";
import { scenarioAt } from "./saving.js";

const PAGE_LENGTH = 20;

/** Each version with what it changed. Restoring puts one into the editor, where the preview shows what it would do. */
export function showHistory({ name }, onRestore) {
  const versions = [];
  let cursor;

  const restore = (chosen) => onRestore(scenarioAt(name, versions[0]), chosen, () => dialog.close());

  function entry(each, index) {
    const { version, changed_at: time, note, scenario } = each;
    const action =
      index === 0
        ? badge("Latest", "good dot")
        : scenario && canEdit() && button(`Restore version ${version}`, () => restore(each));
    const title = h(
      "div",
      { class: "titled" },
      h("strong", {}, `Version ${version}`),
      h("small", {}, `${minute(time)} · ${authorOf(each)}`),
    );
    const earlier = versions[index + 1]?.scenario;
    const changes = scenario && (earlier ? differenceList(earlier, scenario) : changeList(scenario));
    return h(
      "li",
      {},
      h("header", {}, title, action),
      scenario && note && h("p", { class: "sentence" }, note),
      changes ?? h("p", {}, "Deleted"),
    );
  }

  async function draw() {
    const page = await getExactly(path`scenarios/${name}/versions`, { limit: PAGE_LENGTH, cursor });
    await loadTitles(...page.items.map((each) => each.scenario));
    versions.push(...page.items);
    cursor = page.next_cursor;
    // What the oldest version so far changed is known only with the next page.
    const shown = cursor ? versions.slice(0, -1) : versions;
    return [
      h("ol", { class: "versions" }, shown.map(entry)),
      cursor &&
        h(
          "div",
          { class: "more" },
          button("Show more", () => showMore(shown.length)),
        ),
    ];
  }

  async function showMore(seen) {
    await content.reload();
    content.element.querySelector(`.versions > li:nth-child(n + ${seen + 1}) button`)?.focus();
  }

  const content = region(draw);
  const dialog = openDialog(`History of ${name}`, content.element, "drawer");
}

export const authorOf = (version) => actorName(version.changed_by, version.changed_by_email);
