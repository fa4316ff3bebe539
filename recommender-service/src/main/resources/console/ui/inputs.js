import { iconButton, select } from "./controls.js";
import { fill, h } from "./dom.js";
import { splitAge, UNITS } from "./format.js";

const MS_A_MINUTE = 60_000;

let lists = 0;

/** A text input with the list of its suggestions. */
export function suggesting(input, suggestions = []) {
  if (suggestions.length === 0) {
    return input;
  }
  lists += 1;
  input.setAttribute("list", `suggestions-${lists}`);
  const choices = suggestions.map((value) => h("option", { value }));
  return [input, h("datalist", { id: `suggestions-${lists}` }, choices)];
}

/** Tells of every change, with undefined while it is empty. */
export function numberInput(attributes, value, onChange) {
  const oninput = ({ target }) => onChange(target.value === "" ? undefined : target.valueAsNumber);
  return h("input", { type: "number", ...attributes, value, oninput });
}

/** The input has no time zone: it shows the reader's own time, and tells of UTC, or of undefined while it is empty. */
export function timeInput(attributes, value, onChange) {
  const time = value && new Date(value);
  const local =
    time && new Date(time - time.getTimezoneOffset() * MS_A_MINUTE).toISOString().slice(0, "yyyy-mm-ddThh:mm".length);
  const oninput = ({ target }) => onChange(target.value ? new Date(target.value).toISOString() : undefined);
  return h("input", { type: "datetime-local", max: "9999-12-31T23:59", ...attributes, value: local, oninput });
}

/** For a name that stands in addresses, such as a scenario's. */
export function nameInput(attributes) {
  const title = "Up to 64 letters, digits, _ and -";
  const text = { autocapitalize: "none", autocomplete: "off", spellcheck: "false" };
  return h("input", { name: "name", required: true, pattern: "[A-Za-z0-9_\\-]{1,64}", title, ...text, ...attributes });
}

/**
 * A list of texts, any of which may hold a comma. Enter adds one, and what is still being typed counts too.
 *
 * @param problemOf says what is wrong with the texts, or gives ""
 */
export function chips(label, initial, onChange, { suggestions, problemOf = () => "", placeholder } = {}) {
  let texts = [...initial];
  const shown = h("span", {});
  const input = h("input", {
    "aria-label": label,
    placeholder: placeholder ?? "Type, then Enter",
    oninput: tell,
    onkeydown,
  });
  const current = () => [...new Set([...texts, ...[input.value.trim()].filter(Boolean)])];

  function tell() {
    input.setCustomValidity(problemOf(current()));
    onChange(current());
  }

  function onkeydown(event) {
    if (event.key === "Enter" && !event.isComposing) {
      event.preventDefault();
      texts = current();
      input.value = "";
      draw();
    }
  }

  function drop(text) {
    texts = texts.filter((other) => other !== text);
    draw();
    input.dispatchEvent(new Event("input", { bubbles: true }));
    input.focus();
  }

  function draw() {
    fill(
      shown,
      texts.map((text) => chip(text, () => drop(text))),
    );
  }

  draw();
  input.setCustomValidity(problemOf(texts));
  return h("div", { class: "chips" }, shown, suggesting(input, suggestions));
}

export function chip(text, onRemove) {
  return h(
    "span",
    { class: "chip" },
    h("span", { class: "clip" }, text),
    iconButton("close", `Remove ${text}`, onRemove),
  );
}

/** As `field`, for several controls. A label would pass a click on its text to the first of them. */
export function group(label, name, content, hint) {
  const attributes = { class: "field", role: "group", "aria-label": label, "data-field": name };
  return h("div", attributes, h("span", {}, label), content, hint && h("small", {}, hint));
}

/** A number and a unit. An age that is written in another way is edited as text. */
export function ageInput(age, onChange) {
  const parts = splitAge(age);
  if (!parts) {
    return h("input", {
      "aria-label": "How long",
      required: true,
      value: age,
      oninput: ({ target }) => onChange(target.value.trim()),
    });
  }
  function change(index, value) {
    parts[index] = value ?? 0;
    onChange(parts.join(""));
  }

  const units = Object.entries(UNITS).map(([unit, noun]) => [unit, `${noun}s`]);
  return [
    numberInput({ "aria-label": "How long", min: 1, required: true }, parts[0], (amount) => change(0, amount)),
    select("Unit", units, parts[1], (unit) => change(1, unit)),
  ];
}
