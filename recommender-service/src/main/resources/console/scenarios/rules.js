import { get, path } from "../app/api.js";
import { filterBuilder } from "../filter/builder.js";
import { pickItem } from "../items/picker.js";
import { button, field, iconButton, select } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { numberInput, timeInput } from "../ui/inputs.js";
import { itemLabel } from "../ui/item.js";
import { panel } from "../ui/layout.js";
import { itemTitles, quotaNoun } from "./words.js";

const FIRST_FACTOR = 2;
const COUNT = { min: 1, step: 1 };

export function boostsPanel(editing) {
  const list = ruleList("boosts", "boost", editing, (boost, set) => [
    conditions(boost, set, editing),
    h(
      "div",
      { class: "trio" },
      field(
        "Times the score",
        numberInput({ "data-part": "factor", min: 0, step: "any", required: true }, boost.factor, (factor) =>
          set({ factor }),
        ),
      ),
      field("From (optional)", dateOf("from", boost, set)),
      field("Until (optional)", dateOf("until", boost, set)),
    ),
  ]);
  const add = button("Add a boost", () => list.add({ factor: FIRST_FACTOR }), { symbol: "plus" });
  const about = "Moves matching items up. A factor below 1 moves them down. Times are those of your own clock.";
  return panel("Boosts", add, h("p", { class: "hint" }, about), list.element);
}

export function pinsPanel(editing) {
  const list = ruleList("pins", "pin", editing, (pin, set) => {
    const place = numberInput({ "data-part": "position", ...COUNT, required: true }, pin.position, (position) =>
      set({ position }),
    );
    return h("div", { class: "pin" }, pinnedItem(pin.item_id), h("label", { class: "inline" }, "Place", place));
  });

  function pin(item) {
    const taken = list.rules().map(({ position }) => position);
    const position = Array.from({ length: taken.length + 1 }, (_, index) => index + 1).find(
      (free) => !taken.includes(free),
    );
    list.add({ item_id: item.item_id, position });
  }

  const add = button("Pin an item", () => pickItem(pin), { symbol: "plus" });
  return panel(
    "Pins",
    add,
    h("p", { class: "hint" }, "Holds an item at one place, as long as it may appear."),
    list.element,
  );
}

export function quotasPanel(editing) {
  const list = ruleList("quotas", "quota", editing, (quota, set) =>
    quota.attribute === undefined ? filterQuota(quota, set, editing) : attributeQuota(quota, set, editing),
  );
  const adders = h(
    "div",
    { class: "row" },
    button("Reserve places", () => list.add({ at_least: 1 }), { symbol: "plus" }),
    button("Limit repeats", () => list.add({ attribute: "", at_most: 2 }), { symbol: "plus" }),
  );
  const about = "Such as at least 2 items on sale, or at most 3 of one brand.";
  return panel("Quotas", adders, h("p", { class: "hint" }, about), list.element);
}

function filterQuota(quota, set, editing) {
  const bound = (label, name) =>
    field(
      label,
      numberInput({ "data-part": name, ...COUNT }, quota[name], (count) => set({ [name]: count })),
    );
  return [
    conditions(quota, set, editing),
    h("div", { class: "trio" }, bound("At least", "at_least"), bound("At most", "at_most")),
  ];
}

function attributeQuota(quota, set, { attributes }) {
  const usable = attributes.filter(
    ({ role, type }) => type !== "object" && !["vector", "image", "url", "text"].includes(role),
  );
  const names = new Set([...usable.map(({ name }) => name), "genres", "tags", quota.attribute].filter(Boolean));
  const choices = [["", "Choose an attribute"], ...[...names].map((name) => [name, quotaNoun(name)])];
  const attribute = select("Attribute", choices, quota.attribute, (name) => set({ attribute: name }));
  attribute.required = true;
  attribute.dataset.part = "attribute";
  const most = numberInput({ "data-part": "at_most", ...COUNT, required: true }, quota.at_most, (count) =>
    set({ at_most: count }),
  );
  return h(
    "div",
    { class: "row" },
    h("label", { class: "inline" }, "At most", most),
    h("label", { class: "inline" }, "for each", attribute),
  );
}

function conditions(rule, set, { fields }) {
  return filterBuilder(rule.filter, (filter) => set({ filter }), { fields, references: true, required: true });
}

function pinnedItem(id) {
  const bare = { item_id: id, genres: [] };
  const element = h("div", {}, itemLabel(bare, id));
  get(path`items/${id}`).then(
    (item) => {
      itemTitles.set(id, item.title);
      fill(element, itemLabel(item, id));
    },
    // The id stays. If there is no such item, the pin's note says so.
    () => {},
  );
  return element;
}

function dateOf(name, boost, set) {
  return timeInput({ "data-part": name }, boost[name], (time) => set({ [name]: time }));
}

/**
 * One of a scenario's arrays of rules. Each rule and its controls carry the names by which the API refuses them.
 *
 * @param draw gives a rule's controls, from the rule and a function that changes some of its members
 */
function ruleList(name, noun, { settings, set }, draw) {
  const element = h("ol", { class: "rules", "data-field": name });
  const rules = new Map();

  function number() {
    for (const [index, row] of [...rules.keys()].entries()) {
      row.dataset.field = `${name}[${index}]`;
      for (const control of row.querySelectorAll("[data-part]")) {
        control.dataset.field = `${name}[${index}].${control.dataset.part}`;
      }
    }
  }

  const tell = () => set(name, rules.size > 0 ? [...rules.values()] : undefined);

  function append(rule) {
    function change(members) {
      rules.set(row, { ...rules.get(row), ...members });
      tell();
    }

    function drop() {
      rules.delete(row);
      row.remove();
      element.closest(".panel").querySelector("button").focus();
      number();
      tell();
    }

    const row = h(
      "li",
      { class: "rule" },
      h("div", {}, draw(rule, change)),
      iconButton("trash", `Remove the ${noun}`, drop),
    );
    rules.set(row, rule);
    element.append(row);
    number();
    return row;
  }

  function add(rule) {
    append(rule).querySelector("select:not([hidden]), input").focus();
    tell();
  }

  for (const rule of settings[name] ?? []) {
    append(rule);
  }
  return { element, add, rules: () => [...rules.values()] };
}
