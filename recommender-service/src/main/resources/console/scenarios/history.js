import { get, getExactly, path } from "../app/api.js";
import { button } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { minute } from "../ui/format.js";
import { badge } from "../ui/layout.js";
import { region } from "../ui/states.js";
import { toast } from "../ui/toast.js";
import { overridesOf, overrideTexts, settingsOf } from "./words.js";

const PAGE_LENGTH = 20;

export function changeList(overrides, otherwise = "No setting changed") {
  const texts = overrideTexts(overrides);
  return h(
    "ul",
    { class: "notes changes" },
    (texts.length > 0 ? texts : [otherwise]).map((text) => h("li", {}, text)),
  );
}

/** Each version with what it changed. Restoring puts one into the editor, where the preview shows what it would do. */
export function showHistory({ name }, onRestore) {
  const versions = [];
  const authors = new Map();
  let cursor;

  function restore({ version, scenario }) {
    dialog.close();
    onRestore(settingsOf(scenario));
    toast(`Version ${version} is in the editor. Save to put it in force.`);
  }

  function entry(each, index) {
    const { version, changed_by: author, changed_at: time, note, scenario } = each;
    const action =
      index === 0 ? badge("Latest", "good dot") : scenario && button(`Restore version ${version}`, () => restore(each));
    const title = h(
      "div",
      { class: "titled" },
      h("strong", {}, `Version ${version}`),
      h("small", {}, `${minute(time)} · ${authors.get(author)}`),
    );
    const changes = scenario
      ? changeList(overridesOf(versions[index + 1]?.scenario ?? {}, scenario))
      : h("p", {}, "Deleted");
    return h(
      "li",
      {},
      h("header", {}, title, action),
      scenario && note && h("p", { class: "sentence" }, note),
      changes,
    );
  }

  async function draw() {
    const page = await getExactly(path`scenarios/${name}/versions`, { limit: PAGE_LENGTH, cursor });
    const strangers = new Set(page.items.map((each) => each.changed_by).filter((id) => !authors.has(id)));
    await Promise.all([...strangers].map(async (id) => authors.set(id, await emailOf(id))));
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

/** A service has no account, and goes by its name. */
function emailOf(id) {
  return get(path`auth/accounts/${id}`).then(
    (account) => account.email ?? id,
    () => id,
  );
}
