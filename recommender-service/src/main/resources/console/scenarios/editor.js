import { getExactly, path, remove } from "../app/api.js";
import { link } from "../app/location.js";
import { same } from "../app/numbers.js";
import { canEdit, session } from "../app/session.js";
import { busyWith, button, field } from "../ui/controls.js";
import { confirmFirst } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { ago } from "../ui/format.js";
import { nameInput } from "../ui/inputs.js";
import { badge, notice } from "../ui/layout.js";
import { showRefusal } from "../ui/refusals.js";
import { toast } from "../ui/toast.js";
import { differenceList } from "./changes.js";
import { resolveConflict } from "./conflict.js";
import { scenarioFields } from "./fields.js";
import { showHistory } from "./history.js";
import { loadTitles } from "./known.js";
import { previewPanel } from "./preview.js";
import { save } from "./saving.js";
import { settingsOf, withOverrides } from "./words.js";

const FIRST_SETTINGS = { source: "for_you", limit: 12 };

/**
 * Unsaved edits, which outlive a visit to another page, and a new sign-in. Each has its `settings`, the scenario as
 * `saved` that they began from, its `unanswered` saves, and the version that it has `restored`, if any.
 */
const drafts = new Map();

window.addEventListener("beforeunload", (event) => drafts.size > 0 && event.preventDefault());

const draftKey = (name = "") => JSON.stringify([session().user_id, name]);
export const hasDraft = (name) => drafts.has(draftKey(name));

const savedSettings = (saved) => (saved ? settingsOf(saved) : FIRST_SETTINGS);
const isChanged = ({ saved, settings }) => !same(settings, savedSettings(saved));

/** @param stored the scenario, or null for a new one */
export function scenarioEditor(stored, known) {
  const key = draftKey(stored?.name);
  const element = h("div", {});
  let draft;
  let view;

  /** @param news what to say above the fields */
  function draw(start, news) {
    draft = { settings: savedSettings(start.saved), unanswered: [], ...start };
    view = workspace(draft, known, news, { onEdit: track, onSave: submit, onDiscard: discard, onRestore: restore });
    fill(element, view.elements);
    track();
  }

  function open(start, news) {
    draw(start, news);
    view.submit.focus({ preventScroll: true });
    if (element.querySelector(".remarks .notice")) {
      window.scrollTo(0, 0);
    }
  }

  function track() {
    if (isChanged(draft)) {
      drafts.set(key, draft);
    } else {
      drafts.delete(key);
    }
    view.showState();
  }

  function askToDrop(title, verb, action) {
    const lost = [h("p", {}, "These changes are not saved, and are dropped:")];
    confirmFirst(title, [lost, differenceList(savedSettings(draft.saved), draft.settings)], verb, action);
  }

  function discard() {
    askToDrop("Discard your changes?", "Discard changes", async () => {
      try {
        open({ saved: stored && (await getExactly(path`scenarios/${stored.name}`)) });
      } catch (failure) {
        if (failure.status !== 404) {
          throw failure;
        }
        drafts.delete(key);
        toast(`${stored.name} was deleted meanwhile.`);
        location.assign(link("scenarios"));
      }
    });
  }

  /** It starts from the latest scenario, which this editor may never have shown. */
  function restore(latest, { version, scenario }, closeHistory) {
    const begin = () => {
      closeHistory();
      open({ saved: latest, settings: scenario, restored: version });
    };
    if (isChanged(draft)) {
      askToDrop(`Restore version ${version}?`, "Drop them and restore", begin);
    } else {
      begin();
    }
  }

  function submit(news) {
    busyWith(view.submit, () => saveDraft(news), view.refuse);
  }

  /** What is edited while the answer is on its way stays in the editor. */
  async function saveDraft(news) {
    const own = draft;
    const { saved, settings, unanswered } = own;
    const name = saved?.name ?? own.name;
    const outcome = await save(name, saved, settings, unanswered);
    if (outcome.stored) {
      toast(`Version ${outcome.stored.version} of ${name} is in force.`, "good");
      finish(own, outcome.stored, own.settings === settings ? settingsOf(outcome.stored) : own.settings, news);
    } else if (!outcome.base) {
      throw new Error("name is taken by another scenario");
    } else if (element.isConnected) {
      await loadTitles(outcome.latest);
      resolveConflict(outcome, draft, (joined, more) => {
        open({ saved: outcome.latest, settings: joined, restored: draft.restored }, [news, more]);
        submit([news, more]);
      });
    } else {
      toast(`${name} is not saved, since it was changed meanwhile. Open it, and save again.`, "bad");
    }
  }

  /** The user may have gone to another page, or opened this scenario anew, by the time that the answer comes. */
  function finish(own, saved, settings, news) {
    if (stored && element.isConnected) {
      open({ saved, settings }, news);
      return;
    }
    if (drafts.get(key) === own) {
      drafts.delete(key);
    }
    if (isChanged({ saved, settings })) {
      drafts.set(draftKey(saved.name), { saved, settings, unanswered: [] });
    }
    if (element.isConnected) {
      location.replace(link("scenarios", { name: saved.name }));
    }
  }

  draw(drafts.get(key) ?? { saved: stored });
  return element;
}

/** The form, its preview and its bar. It writes each edit into the draft. */
function workspace(draft, known, news, { onEdit, onSave, onDiscard, onRestore }) {
  const { saved, settings } = draft;
  const { description, first } = labelFields(draft, () => edit(draft.settings));
  const fields = h("fieldset", { class: "stack", disabled: !canEdit() }, scenarioFields(settings, known, edit, first));
  const form = h("form", { id: "scenario", onsubmit }, fields);
  const preview = previewPanel({
    before: saved && settingsOf(saved),
    settings,
    form,
    titles: saved ? ["Saved", "With your changes"] : [null, "The new list"],
  });
  const refusal = h("div", {});
  const restoring = h("div", { class: "remarks" });
  const told = [news].flat(Infinity).filter(Boolean);
  const remarks = [told.length > 0 && h("div", { class: "remarks" }, notice("accent", told)), restoring];
  const bar = saveBar(saved, preview.jump, { onDiscard, onRestore });

  function edit(next) {
    draft.settings = withOverrides(next, { description: description() });
    onEdit();
    preview.show(draft.settings);
  }

  function onsubmit(event) {
    event.preventDefault();
    fill(refusal);
    onSave();
  }

  function showState() {
    bar.show(isChanged(draft));
    fill(restoring, draft.restored && restoreNotice(draft));
  }

  const content = h("div", { class: "editor" }, h("div", { class: "stack" }, refusal, remarks, form), preview.element);
  const refuse = (failure) => (form.isConnected ? showRefusal(form, refusal, failure) : toast(failure.message, "bad"));
  return { elements: [bar.element, content], submit: bar.submit, showState, refuse };
}

function restoreNotice({ saved, settings, restored }) {
  const effect = saved.version > 0 ? `replaces version ${saved.version}` : "brings the deleted scenario back";
  const text = `Version ${restored} is in the editor. Saving ${effect}, with these changes:`;
  return notice("warn", h("p", {}, text), differenceList(saved, settings));
}

/** The fields that do not change the list, and a function that reads the description. */
function labelFields(draft, oninput) {
  const { saved, settings } = draft;
  const text = h("textarea", { name: "description", rows: 2, maxlength: 1000, oninput }, settings.description);
  const rename = ({ target }) => Object.assign(draft, { name: target.value });
  const name = !saved && nameInput({ placeholder: "home", value: draft.name, oninput: rename });
  return {
    first: [
      name && field("Name", name, "Your pages ask for the list by this name. It cannot be changed later."),
      field("Description", text),
    ],
    description: () => (text.value === text.defaultValue ? (settings.description ?? null) : text.value.trim() || null),
  };
}

function saveBar(saved, jump, { onDiscard, onRestore }) {
  const status = h("p", { role: "status" });
  const discard = button("Discard", onDiscard);
  const submit = h("button", { class: "button primary", form: "scenario" }, saved ? "Save" : "Create scenario");
  const history = saved && button("History", () => showHistory(saved, onRestore), { symbol: "history", tone: "quiet" });

  function show(changed) {
    const rest = saved?.updated_at ? `Version ${saved.version}, saved ${ago(saved.updated_at)}` : "Not saved yet";
    fill(status, changed ? h("strong", {}, "Unsaved changes") : h("span", { class: "muted" }, rest));
    discard.hidden = !changed;
  }

  const actions = canEdit() ? [discard, submit] : badge("View only");
  return { element: h("div", { class: "save-bar" }, status, jump, history, actions), submit, show };
}

export function askToDelete(name) {
  const consequence = `Pages that ask for ${name} get no list. What it earned stays in the results, and its history comes back with its name.`;
  confirmFirst("Delete this scenario?", consequence, "Delete scenario", async () => {
    await remove(path`scenarios/${name}`);
    drafts.delete(draftKey(name));
    toast(`Deleted ${name}.`, "good");
    location.assign(link("scenarios"));
  });
}
