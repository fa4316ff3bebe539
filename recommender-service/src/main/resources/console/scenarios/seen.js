import { checkbox, select } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { sentence } from "../ui/format.js";
import { ageInput, group, numberInput } from "../ui/inputs.js";

const FOREVER = "forever";
const FIRST_AGE = "30d";
const FIRST_EXCLUSIONS = { purchase: FIRST_AGE, dislike: FOREVER };
const FIRST_ROTATION = { after_impressions: 3, within: "7d" };
const MODES = [
  ["all", "Leave them all out"],
  ["some", "Leave some out"],
  ["none", "Show them too"],
];
const SPANS = [
  ["", "may appear"],
  [FOREVER, "stays out for good"],
  ["age", "stays out for"],
];

export function exclusionField({ settings, set, eventTypes }) {
  const stored = settings.exclude_events;
  const rows = h("ul", { class: "exclusions" });
  const mode = stored ? (Object.keys(stored).length > 0 ? "some" : "none") : "all";
  let ages = mode === "some" ? stored : FIRST_EXCLUSIONS;

  function change(type, age) {
    ages = Object.fromEntries(Object.entries({ ...ages, [type]: age }).filter(([, value]) => value));
    set("exclude_events", ages);
  }

  function draw(choice) {
    const offered = eventTypes.map(({ name }) => name).filter((name) => !["impression", "return"].includes(name));
    const types = choice === "some" ? [...new Set([...offered, ...Object.keys(ages)])] : [];
    const ageOf = (type) => (Object.hasOwn(ages, type) ? ages[type] : "");
    fill(
      rows,
      types.map((type) => exclusionRow(type, ageOf(type), (age) => change(type, age))),
    );
  }

  const label = "Items that the user has seen or bought";
  const modes = select(label, MODES, mode, (choice) => {
    draw(choice);
    set("exclude_events", { some: ages, none: {} }[choice]);
  });

  /** Without the setting, a search leaves nothing out. */
  function showFor(source) {
    fill(modes.options[0], source === "search" ? "As usual in a search: show them" : MODES[0][1]);
  }

  draw(mode);
  showFor(settings.source);
  return { element: group(label, "exclude_events", [modes, rows]), showFor };
}

function exclusionRow(type, age, onChange) {
  const timed = Boolean(age) && age !== FOREVER;
  const length = h("span", { class: "contents" }, timed && ageInput(age, onChange));
  const span = select(`After a ${type}, the item`, SPANS, timed ? "age" : age, (choice) => {
    fill(length, choice === "age" && ageInput(FIRST_AGE, onChange));
    onChange(choice === "age" ? FIRST_AGE : choice);
  });
  return h(
    "li",
    { "data-field": `exclude_events.${type}` },
    h("span", { class: "muted clip" }, sentence(type)),
    span,
    length,
  );
}

export function rotationField({ settings, set }) {
  let rotation = settings.rotation ?? FIRST_ROTATION;
  const controls = h("div", { class: "row" });

  function change(members) {
    rotation = { ...rotation, ...members };
    set("rotation", rotation);
  }

  function draw(on) {
    const attributes = { "data-field": "rotation.after_impressions", min: 1, required: true };
    const times = numberInput(attributes, rotation.after_impressions, (count) => change({ after_impressions: count }));
    const period = ageInput(rotation.within, (within) => change({ within }));
    fill(controls, on && [h("label", { class: "inline" }, "After", times, "impressions within"), period]);
  }

  function onchange({ target }) {
    draw(target.checked);
    set("rotation", target.checked ? rotation : undefined);
  }

  draw(Boolean(settings.rotation));
  const toggle = checkbox("Rotate items that a user keeps passing over", {
    checked: Boolean(settings.rotation),
    onchange,
  });
  return h("div", { class: "field", "data-field": "rotation" }, toggle, controls);
}
