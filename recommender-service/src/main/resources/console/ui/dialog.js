import { button, iconButton } from "./controls.js";
import { h } from "./dom.js";

const LEAVING = { title: "Leave this page?", text: "What you entered here is not saved.", verb: "Leave", stay: "Stay" };

/** Each has an `element`, says whether it is `unsaved`, and has the `words` to ask with. */
const guards = new Set();

/**
 * Opens a modal dialog, which lives as long as the page does. Escape and its button dismiss it. So does a click beside
 * it, unless its style is "firm". The dialog's `dismiss` asks before it drops unsaved work, and `close` does not.
 *
 * @param options `unsaved` says whether there is such work. Without it, that is a form that was typed in
 */
export function openDialog(title, content, style = "", options = {}) {
  const unsaved = options.unsaved ?? (() => dialog.querySelector("[data-typed]"));

  function dismiss() {
    if (unsaved()) {
      confirmFirst("Drop your changes?", LEAVING.text, "Drop changes", () => dialog.close(), "danger", "Keep editing");
    } else {
      dialog.close();
    }
  }

  function oncancel(event) {
    if (event.target === dialog && event.cancelable) {
      event.preventDefault();
      dismiss();
    }
  }

  const dialog = h(
    "dialog",
    {
      class: style,
      "aria-label": title,
      oncancel,
      onclose: () => dialog.remove(),
      oninput: ({ target }) => target.closest("form")?.toggleAttribute("data-typed", true),
      onreset: ({ target }) => target.removeAttribute("data-typed"),
      onmousedown: (event) => event.target === dialog && !dialog.matches(".firm") && dismiss(),
    },
    h("div", {}, h("header", {}, h("h2", {}, title), iconButton("close", "Close", dismiss)), content),
  );
  // A form that is being sent may itself lead to another page.
  guardLeaving(dialog, () => dialog.open && unsaved() && !dialog.querySelector('button[aria-busy="true"]'));
  document.querySelector("main").append(dialog);
  dialog.showModal();
  dialog.querySelector("input")?.focus();
  return Object.assign(dialog, { dismiss });
}

/**
 * Asks before something that cannot be undone.
 *
 * @param text a sentence, or elements
 */
export function confirmFirst(title, text, verb, action, tone = "danger", cancel = "Cancel") {
  async function proceed() {
    await action();
    dialog.close();
  }

  const choices = h(
    "footer",
    {},
    button(cancel, () => dialog.close()),
    button(verb, proceed, { tone }),
  );
  const dialog = openDialog(title, [typeof text === "string" ? h("p", {}, text) : text, choices]);
}

/**
 * Has links, Back and a reload ask first, as long as the element is in the page and `unsaved` says so. Gives a function
 * that ends this.
 */
export function guardLeaving(element, unsaved, words = {}) {
  const guard = { element, unsaved, words: { ...LEAVING, ...words } };
  guards.add(guard);
  return () => guards.delete(guard);
}

const objector = () => [...guards].find(({ element, unsaved }) => element.isConnected && unsaved());

// This runs before the listener that draws the next page, which is added once the session is known.
window.addEventListener("hashchange", (event) => {
  const guard = objector();
  if (!guard) {
    guards.clear();
    return;
  }
  event.stopImmediatePropagation();
  // A new entry leaves the wanted address one step back, whether a link or Back led to it.
  history.pushState(null, "", event.oldURL);
  const { title, text, verb, stay } = guard.words;
  const leave = () => {
    guards.clear();
    history.back();
  };
  confirmFirst(title, text, verb, leave, "danger", stay);
});

window.addEventListener("beforeunload", (event) => objector() && event.preventDefault());

// Left to itself, a browser lets a page object to only one Escape in a row, and may close two dialogs at once.
document.addEventListener("keydown", (event) => {
  const top = event.key === "Escape" && [...document.querySelectorAll("dialog[open]")].at(-1);
  const clearsSearch = event.target.type === "search" && event.target.value !== "";
  if (top && !clearsSearch && !event.isComposing && !event.defaultPrevented) {
    event.preventDefault();
    top.dismiss();
  }
});
