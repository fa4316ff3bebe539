import { busyWith, field } from "./controls.js";
import { fill, h } from "./dom.js";
import { notice } from "./layout.js";

/** A form that gives its values to an action, and shows a refusal above its button. */
export function form(fields, verb, action) {
  const refusal = h("div", {});
  const submit = h("button", { class: "button primary" }, verb);

  function refuse({ message, causes = [] }) {
    const reasons = causes.length > 0 ? causes.map((cause) => cause.detail) : [message];
    fill(
      refusal,
      notice(
        "bad",
        reasons.map((reason) => h("p", { class: "sentence" }, reason)),
      ),
    );
  }

  function onsubmit(event) {
    event.preventDefault();
    fill(refusal);
    busyWith(submit, () => action(Object.fromEntries(new FormData(event.target))), refuse);
  }

  return h("form", { class: "stack", onsubmit }, fields, refusal, submit);
}

/** Not of the type "email", for which browsers refuse addresses with letters outside ASCII. */
export function emailField() {
  const input = { name: "email", inputmode: "email", autocomplete: "username", autocapitalize: "none" };
  return field("Email", h("input", { ...input, spellcheck: "false", required: true, autofocus: true }));
}

export function passwordField(label, autocomplete, required = true) {
  return field(label, h("input", { type: "password", name: "password", autocomplete, required }));
}
