import { get, upload } from "../app/api.js";
import { watchModel } from "../app/model.js";
import { button, segments } from "../ui/controls.js";
import { confirmFirst, guardLeaving } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { percent } from "../ui/format.js";
import { notice, pageHeader, panel } from "../ui/layout.js";
import { modelNotice } from "../ui/model-notice.js";
import { toast } from "../ui/toast.js";
import { fileChoices } from "./choices.js";
import { answerTo, decision } from "./decision.js";
import { dropZone } from "./drop-zone.js";
import { exportsPanel } from "./exports.js";
import { allOptionFields, scopeSwitches } from "./options.js";
import { columnsPanel, questionsPanel, wordPanels } from "./pickers.js";
import { outcome, refusal, unanswered, understanding } from "./report.js";

const KINDS = [
  ["items", "Items"],
  ["feedback", "Feedback"],
  ["users", "Users"],
  ["accounts", "Accounts"],
];
const TELLING_NAMES = {
  feedback: /rating|feedback|interaction|event|order|transaction|purchase|sales/i,
  accounts: /account/i,
  items: /item|movie|product|feed|catalog/i,
  users: /user|customer|member|people/i,
};
const STOPPED = "Nothing is stored, unless the whole file had already been sent.";
const LEAVING = {
  title: "Leave, and stop the import?",
  text: `The file is still being imported. ${STOPPED}`,
  verb: "Leave and stop it",
  stay: "Stay",
};

/** A file is first read in a dry run, and stored only when its reader has seen how it was understood. */
export function importPage({ signal }) {
  const verdict = h("div", { class: "stack" });
  const details = h("div", { class: "stack region" });
  const fields = h("div", { class: "options" });
  const options = h("details", { hidden: true }, h("summary", {}, "More ways to read it"), fields);
  const context = { kind: "items", choices: fileChoices(check), types: [] };
  // Unlike the other choices, these outlast the file, so that they can be made before it is chosen.
  const scope = fileChoices(check);
  const switches = h("div", { class: "switches" }, scopeSwitches(scope, "file"));
  const typesKnown = get("event-types").then(
    ({ items }) => context.types.push(...items.map((type) => type.name)),
    () => {},
  );
  const nameHint = h("small", {});
  let file = null;
  let kindWasChosen = false;
  let storing = false;
  let sending = new AbortController();

  /** Sends the file in place of any upload under way. `draw` makes a notice of the report, and what stands below it. */
  async function send(query, stores, draw) {
    sending.abort();
    sending = new AbortController();
    const own = AbortSignal.any([signal, sending.signal]);
    const bar = stores ? progress("Importing", askToStop) : progress("Reading", cancel);
    const focused = document.activeElement?.ariaLabel;
    fill(verdict, bar.element);
    // Any choice would read the file again, in place of the import.
    storing = stores;
    source.inert = stores;
    details.inert = true;
    details.ariaBusy = "true";
    const chosen = { ...(context.kind === "items" && scope.query()), ...context.choices.query() };
    const request = { query: { ...chosen, ...query }, signal: own, onProgress: bar.update };
    const answer = upload(`import/${context.kind}`, file, request).then((report) => typesKnown.then(() => report));
    const content = await answer.then(
      (report) => draw(report, own),
      (failure) =>
        failure.lost || (stores && failure.status >= 500)
          ? unanswered(failure, stores, button("Read it again", check))
          : refusal(failure, answerTo(failure, { begin: takeAnswer, check, askForIds })),
    );
    if (!own.aborted) {
      show(content);
      [...page.querySelectorAll("select, input")].find((control) => focused && control.ariaLabel === focused)?.focus();
    }
  }

  function show([first, ...rest]) {
    storing = false;
    source.inert = false;
    fill(verdict, first);
    fill(details, rest).inert = false;
    details.ariaBusy = null;
    fill(fields, allOptionFields(context));
    options.hidden = false;
  }

  function cancel() {
    sending.abort();
    const text = storing ? `The import was stopped. ${STOPPED}` : "Cancelled. Nothing is stored.";
    show([notice("warn", text, button("Read it again", check))]);
  }

  /** The import goes on while the question is open, and may end first. */
  function askToStop() {
    confirmFirst("Stop the import?", STOPPED, "Stop importing", () => storing && cancel(), "danger", "Keep importing");
  }

  async function check() {
    if (file && !storing) {
      await send({ on_error: "explain" }, false, (report) => [
        decision(report, context, store),
        columnsPanel(report, context),
        questionsPanel(report, context),
        wordPanels(report, context),
        understanding(report),
      ]);
    }
  }

  function store({ skip, force }) {
    return send({ on_error: skip && "skip", force }, true, (report, shown) =>
      outcome(report, context.kind, context.kind !== "accounts" && report.changed > 0 && modelProgress(shown)),
    );
  }

  function begin(kind) {
    Object.assign(context, { kind, choices: fileChoices(check) });
    kinds.querySelector(`[value=${kind}]`).checked = true;
    fill(switches, kind === "items" && scopeSwitches(scope, "file"));
    fill(details);
    const named = file && kindNamed(file);
    const differs = kindWasChosen && named && named !== kind;
    fill(nameHint, differs && `The file's name suggests ${named}. It is read as ${kind}, as you chose.`);
    check();
  }

  /** An answer about one file says nothing about the next. */
  function takeAnswer(kind) {
    kindWasChosen = false;
    begin(kind);
  }

  /** Naming the column of ids is how one insists that a file holds items. */
  function askForIds() {
    options.open = true;
    fields.querySelector("input").focus();
    toast("Type the name of the column that has the items' ids.");
  }

  function chooseFile(chosen) {
    file = chosen;
    begin(kindWasChosen ? context.kind : (kindNamed(file) ?? context.kind));
  }

  const kinds = segments("What the file holds", KINDS, context.kind, begin);
  // A click on the kind that is already marked is a choice too, though it changes nothing.
  kinds.addEventListener("click", () => {
    kindWasChosen = true;
  });
  const source = panel("File", kinds, dropZone(chooseFile), nameHint, switches, options);
  const page = h("div", { class: "stack import" }, source, verdict, details, exportsPanel());
  guardLeaving(page, () => storing, LEAVING);
  signal.addEventListener(
    "abort",
    () => storing && toast(`The import of ${file.name} was stopped. ${STOPPED}`, "warn"),
  );
  return [pageHeader("Import", "Drop in a file, check how it was understood, then store it."), page];
}

const kindNamed = (file) => Object.keys(TELLING_NAMES).find((kind) => TELLING_NAMES[kind].test(file.name));

function modelProgress(signal) {
  const element = h("div", {}, modelNotice("building"));
  const served = new AbortController();
  watchModel(AbortSignal.any([signal, served.signal]), (state, model) => {
    fill(element, modelNotice(state, model));
    if (state === "serving") {
      served.abort();
    }
  });
  return element;
}

function progress(verb, cancel) {
  const bar = h("progress", { value: 0, "aria-label": verb });
  const text = h("small", {}, "0%");

  function update(share) {
    bar.value = share;
    fill(text, share < 1 ? percent(share) : "Sent. The server is finishing…");
    if (share >= 1) {
      bar.removeAttribute("value");
    }
  }

  // It appears under the pointer, where the second half of a double click would hit it.
  const onclick = (event) => event.detail < 2 && cancel();
  return {
    update,
    element: panel(`${verb}…`, h("button", { type: "button", class: "button", onclick }, "Cancel"), bar, text),
  };
}
