import { busyWith, field } from "./controls.js";
import { guardLeaving } from "./dialog.js";
import { fill, h } from "./dom.js";
import { clearRefusals, showRefusal } from "./refusals.js";

/** A form that gives its values to an action. A refusal stands under its field, or else above the button. */
export function form(fields, verb, action) {
  const refusal = h("div", {});
  const submit = h("button", { class: "button primary" }, verb);

  function onsubmit(event) {
    event.preventDefault();
    const element = event.target;
    fill(refusal);
    clearRefusals(element);
    const refuse = (failure) => showRefusal(element, refusal, failure);
    busyWith(submit, () => action(Object.fromEntries(new FormData(element))), refuse);
  }

  return h("form", { class: "stack", onsubmit }, fields, refusal, submit);
}

/** A form that stands in a page and leads on to another. Once it is typed in, leaving it unsent asks first. */
export function pageForm(fields, verb, action) {
  let typed = false;
  const element = form(fields, verb, async (values) => {
    await action(values);
    typed = false;
  });
  element.addEventListener("input", () => {
    typed = true;
  });
  guardLeaving(element, () => typed);
  return element;
}

/** Not of the type "email", for which browsers refuse addresses with letters outside ASCII. */
export function emailField() {
  const input = { name: "email", inputmode: "email", autocomplete: "username", autocapitalize: "none" };
  return field("Email", h("input", { ...input, spellcheck: "false", required: true, autofocus: true }));
}

export function passwordField(label, autocomplete, required = true) {
  const input = { type: "password", name: "password", "data-field": "new_password", autocomplete, required };
  return field(label, h("input", input));
}
