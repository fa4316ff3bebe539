import { same, typedNumber, typeOf } from "../app/numbers.js";
import { button, iconButton, select } from "./controls.js";
import { fill, h } from "./dom.js";
import { counted, plain } from "./format.js";
import { chips } from "./inputs.js";

const LONG_TEXT = 60;
const KINDS = [
  ["string", "Text"],
  ["number", "Number"],
  ["boolean", "Yes or no"],
  ["array", "List"],
];
const BLANKS = { string: "", number: 0, boolean: true, array: [] };

/**
 * Edits attributes, and gives the changes as a merge `patch`.
 *
 * @param ownRow draws a row that needs more than the usual controls, or gives null
 */
export function attributeRows(attributes, ownRow = () => null) {
  const rows = leaves(attributes, []).map(([steps, value]) => ({ steps, stored: value, value }));
  const list = h(
    "ul",
    { class: "attributes" },
    rows.map((row) => ownRow(row) ?? storedRow(row)),
  );

  function add() {
    const row = { steps: [""], value: "" };
    const taken = (name) => rows.some((other) => other !== row && other.value !== null && other.steps[0] === name);
    rows.push(row);
    list.append(newRow(row, taken));
    list.lastChild.querySelector("input").focus();
  }

  function changes() {
    const merged = Object.create(null);
    for (const { steps, value } of rows.filter((row) => !same(row.value, row.stored))) {
      let parent = merged;
      for (const step of steps.slice(0, -1)) {
        parent[step] ??= Object.create(null);
        parent = parent[step];
      }
      parent[steps.at(-1)] = value;
    }
    return merged;
  }

  const adder = h("div", {}, button("Add an attribute", add, { symbol: "plus", tone: "quiet" }));
  return { element: [list, adder], patch: changes };
}

/** Each value within nested attributes, with the names that lead to it. */
function leaves(value, steps) {
  return typeOf(value) === "object" && (steps.length === 0 || Object.keys(value).length > 0)
    ? Object.entries(value).flatMap(([name, inner]) => leaves(inner, [...steps, name]))
    : [[steps, value]];
}

function storedRow(row) {
  const name = row.steps.join(" › ");
  return removable(row, `Remove ${name}`, h("span", { class: "muted" }, name), h("div", {}, valueControl(name, row)));
}

function newRow(row, taken) {
  const control = h("div", {}, valueControl("Value", row));
  const oninput = ({ target }) => {
    row.steps = [target.value.trim()];
    target.setCustomValidity(taken(row.steps[0]) ? "There is an attribute of this name already." : "");
  };
  const kind = select("Kind of value", KINDS, "string", (type) => {
    row.value = BLANKS[type];
    fill(control, valueControl("Value", row));
  });
  const name = h("input", { "aria-label": "Name of the attribute", placeholder: "name", required: true, oninput });
  return removable(row, "Remove the new attribute", name, h("div", { class: "typed" }, kind, control));
}

function removable(row, label, ...content) {
  function drop() {
    row.value = null;
    // Its dialog then asks before it closes, as after typing.
    element.dispatchEvent(new Event("input", { bubbles: true }));
    element.remove();
  }

  const element = h("li", {}, content, iconButton("close", label, drop));
  return element;
}

/** A value keeps its type. */
export function valueControl(label, row) {
  const { value } = row;
  const type = typeOf(value) ?? "string";
  const set = (next) => Object.assign(row, { value: next });
  if (type === "boolean") {
    const choices = [
      ["true", "Yes"],
      ["false", "No"],
    ];
    return select(label, choices, String(value), (text) => set(text === "true"));
  }
  if (type === "number") {
    const oninput = ({ target }) => {
      set(typedNumber(target.value));
      target.setCustomValidity(row.value === undefined ? "Enter a number, such as 19.5." : "");
    };
    return h("input", { "aria-label": label, inputmode: "decimal", value: plain(value), oninput });
  }
  if (type === "string") {
    const attributes = { "aria-label": label, oninput: ({ target }) => set(target.value) };
    const long = value?.includes("\n") || (value?.length > LONG_TEXT && !/^(https?|data):/.test(value));
    return long ? h("textarea", { ...attributes, rows: 3 }, value) : h("input", { ...attributes, value });
  }
  if (type === "array" && value.every((entry) => typeof entry === "string")) {
    return chips(label, value, set);
  }
  return h("small", {}, `${counted(Object.keys(value).length, "value")}, which only the API can change`);
}
