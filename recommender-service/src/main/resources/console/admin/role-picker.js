import { isBuiltIn, mistakenFor, ROLES, roleOf } from "../app/roles.js";
import { field } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { notice } from "../ui/layout.js";

export const ownRoles = (names) => names.filter((name) => !isBuiltIn(name));

/** Radio buttons under a title. @param choices each a `name`, a `label` and a `text` that explains it */
export function explainedChoice(title, name, choices, chosen, attributes = {}) {
  const radios = choices.map((choice) =>
    h(
      "label",
      {},
      h("input", { type: "radio", name, value: choice.name, checked: choice.name === chosen }),
      choice.label,
      h("small", {}, choice.text),
    ),
  );
  return h("fieldset", { class: "explained", ...attributes }, h("legend", {}, title), radios);
}

/** One of Kindred's roles from a list, and the operator's own as text. */
export function rolePicker(names, { fixed = false } = {}) {
  const list = explainedChoice("Role", "role", ROLES, roleOf(names).name, { disabled: fixed });
  const input = h("input", {
    name: "roles",
    value: ownRoles(names).join(", "),
    autocapitalize: "none",
    oninput: check,
  });
  const warning = h("div", {});
  const own = () => [...new Set(input.value.split(/[\s,]+/).filter(Boolean))];

  function check() {
    const builtIn = own().find(isBuiltIn);
    input.setCustomValidity(builtIn ? `Choose ${roleOf([builtIn]).label} in the list instead.` : "");
    const name = own().find(mistakenFor);
    const text =
      name && `“${name}” grants nothing in Kindred. For that, choose ${mistakenFor(name).label} in the list.`;
    fill(warning, text && notice("warn", text));
  }

  check();
  const more = h(
    "details",
    { open: own().length > 0 },
    h("summary", {}, "Roles for your own applications"),
    field("Other roles", input, "Comma-separated. They stand in the user's tokens, and grant nothing in Kindred."),
  );
  input.addEventListener("invalid", () => more.setAttribute("open", ""));
  return { fields: [list, more, warning], role: () => roleOf([list.querySelector(":checked").value]), own };
}
