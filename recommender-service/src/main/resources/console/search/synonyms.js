import { find, get, getAll, path, put, remove } from "../app/api.js";
import { mergedList } from "../app/changes.js";
import { same } from "../app/numbers.js";
import { canEdit } from "../app/session.js";
import { button, iconButton, searchBox } from "../ui/controls.js";
import { confirmFirst, openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { form } from "../ui/form.js";
import { whole } from "../ui/format.js";
import { chips, group } from "../ui/inputs.js";
import { badges, panel } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { toast } from "../ui/toast.js";

const MOST_SHOWN = 50;
const MOST_WORDS = 50;
const MAX_WORD = 100;

const routeOf = ({ name }) => path`synonyms/${name}`;
const listed = (words) => words.join(", ");
const stored = (set) => find(routeOf(set));
const allSets = () => getAll("synonyms");

export function synonymsPanel(onChange) {
  let wanted = "";

  function line(set) {
    const words = listed(set.words);
    const edit = iconButton("edit", `Edit ${words}`, () => editSet(set, onChange));
    const drop = iconButton("trash", `Delete ${words}`, () => askToDelete(set, onChange));
    return h("li", {}, badges(set.words), canEdit() && h("div", { class: "row" }, edit, drop));
  }

  async function draw() {
    const sets = await allSets();
    const found = sets.filter(({ words }) => words.some((word) => word.toLowerCase().includes(wanted)));
    box.hidden = !wanted && sets.length <= MOST_SHOWN;
    if (found.length === 0) {
      return wanted
        ? emptyState("search", "No synonym has that word")
        : emptyState("tag", "No synonyms yet", "With “sofa” and “couch” as synonyms, each finds what the other finds.");
    }
    return [
      h("ul", { class: "rows synonyms" }, found.slice(0, MOST_SHOWN).map(line)),
      found.length > MOST_SHOWN && h("p", { class: "hint" }, `The first ${MOST_SHOWN} of ${whole(found.length)}.`),
    ];
  }

  const box = searchBox("Find a synonym", wanted, (text) => {
    wanted = text.toLowerCase();
    content.reload();
  });
  box.hidden = true;
  const content = region(draw, 2);
  const add = button("New synonyms", () => editSet(newSet([]), onChange), { symbol: "plus" });
  return { element: panel("Synonyms", canEdit() && add, box, content.element), reload: content.reload };
}

/** Its name is never shown. Being random, it replaces no other set, and saving twice makes one. */
function newSet(words) {
  const [random] = crypto.getRandomValues(new BigUint64Array(1));
  return { name: `set-${random.toString(36)}`, words, isNew: true };
}

/** Opens the set that has this query already, or else a new one. */
export async function addSynonym(query, onChange) {
  const own = (await allSets()).find(({ words }) => words.some((word) => word.toLowerCase() === query.toLowerCase()));
  editSet(own ?? newSet([query]), onChange);
}

function problemOf(words) {
  if (words.some((word) => [...word].length > MAX_WORD)) {
    return `A word or phrase can have up to ${MAX_WORD} characters.`;
  }
  return words.length < 2 || words.length > MOST_WORDS ? `Give 2 to ${MOST_WORDS} words or phrases.` : "";
}

function editSet(set, onChange) {
  let { words } = set;
  let creates = set.isNew;

  /** The route replaces whatever is stored, so the words that someone else added or removed are taken over first. */
  async function wordsToSave() {
    const latest = !set.isNew && (await stored(set));
    if (!latest && !creates) {
      creates = true;
      onChange();
      throw new Error("Someone else has deleted these. Save again to store your words.");
    }
    return latest ? mergedList(set.words, words, latest.words) : words;
  }

  async function save() {
    const saved = await put(routeOf(set), { words: await wordsToSave() });
    dialog.close();
    onChange();
    toast(`Saved the synonyms ${listed(saved.words)}.`, "good");
    const found = await get("search", { q: saved.words[0], limit: 1, explain: true }).catch(() => null);
    if (found?.total === 0) {
      toast("They have no effect yet: no item on offer has any of these words.", "warn");
    }
  }

  const label = "Words that mean the same";
  const input = chips(label, words, (next) => (words = next), {
    problemOf,
    placeholder: "A word or phrase, then Enter",
  });
  const hint = "Each finds what the others find. Include a word that your items use.";
  const dialog = openDialog(
    set.isNew ? "New synonyms" : "Edit synonyms",
    form(group(label, "words", input, hint), "Save", save),
    "",
    { unsaved: () => !same(words, set.words) },
  );
}

/** It asks about the words as they are stored, which another tab may have changed. */
async function askToDelete(set, onChange) {
  const latest = await stored(set);
  if (!latest) {
    toast("Someone else has deleted these already.");
    onChange();
    return;
  }
  const consequence = `These will stop finding each other's items: ${listed(latest.words)}.`;
  confirmFirst("Delete these synonyms?", consequence, "Delete synonyms", async () => {
    await remove(routeOf(set)).catch((failure) => failure.status === 404 || Promise.reject(failure));
    toast(`Deleted the synonyms ${listed(latest.words)}.`, "good");
    onChange();
  });
}
