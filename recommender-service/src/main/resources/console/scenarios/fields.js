import { filterBuilder } from "../filter/builder.js";
import { checkbox, field, select } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { short } from "../ui/format.js";
import { chips, group, numberInput } from "../ui/inputs.js";
import { panel } from "../ui/layout.js";
import { effectNotes } from "./effects.js";
import { boostsPanel, pinsPanel, quotasPanel } from "./rules.js";
import { exclusionField, rotationField } from "./seen.js";
import { DEFAULT_LIMIT, DEFAULT_SOURCE, SOURCES, sourceOf } from "./words.js";

const MOST_ITEMS = 1000;
const MOST_EXPLORED = 0.5;
const PROFILES = [
  ["", "The server's default"],
  ["tuned", "Tuned"],
  ["classic", "Classic"],
];
const SUPPORTED = {
  name: "fill",
  ticked: false,
  label: "Only items with real support",
  hint: "The row is not filled up with others, so it may be short or empty.",
};
const COMPLEMENTS = {
  name: "complements",
  source: "together",
  ticked: true,
  label: "No items of the same kind",
  hint: "Under a bag, show what goes with it and no other bags. The kind is told by the genre and the title.",
};
const DUE = {
  name: "due",
  source: "again",
  ticked: true,
  label: "Only items that are due",
  hint: "For reminders: the customer takes the item regularly, and most of the usual time has passed.",
};
const ONE_VARIANT = { name: "one_per_group", ticked: true, label: "Only one variant of each product" };

/**
 * The panels that edit a scenario's settings. What nobody touches stays as it is.
 *
 * @param known the catalogue's `attributes` and `fields`, and the `eventTypes`
 * @param onChange gets all the settings after each change
 * @param first fields that go before the others
 */
export function scenarioFields(settings, known, onChange, first) {
  let current = settings;

  function put(name, value) {
    const { [name]: _old, ...others } = current;
    current = value === undefined ? others : { ...current, [name]: value };
  }

  function set(name, value) {
    put(name, value);
    if (name === "source") {
      // The server refuses each with any other source. The box keeps its tick, for whoever switches back.
      for (const { rule, field } of ofOneSource) {
        field.hidden = value !== rule.source;
        put(rule.name, (!field.hidden && field.querySelector("input").checked) || undefined);
      }
      exclusions.showFor(value);
    }
    checkEffects(current);
    onChange(current);
  }

  const editing = { settings, set, ...known };
  const ofOneSource = [COMPLEMENTS, DUE].map((rule) => ({
    rule,
    field: Object.assign(switchField(rule, editing), { hidden: settings.source !== rule.source }),
  }));
  const exclusions = exclusionField(editing);
  const filter = filterBuilder(settings.filter, (next) => set("filter", next), { ...known, references: true });
  const panels = [
    panel("The list", null, first, basics(editing)),
    panel(
      "Which items may appear",
      h("small", {}, "No rule brings in any other"),
      h("div", { "data-field": "filter" }, filter),
      switchField(SUPPORTED, editing),
      ...ofOneSource.map(({ field }) => field),
      exclusions.element,
    ),
    boostsPanel(editing),
    pinsPanel(editing),
    quotasPanel(editing),
    panel("Keeping it fresh", null, freshness(editing), rotationField(editing)),
    panel("For developers", null, technical(editing)),
  ];
  const checkEffects = effectNotes(panels, settings);
  return panels;
}

function basics({ settings, set }) {
  const about = h("span", {}, sourceOf(settings).about);
  const sources = Object.entries(SOURCES).map(([name, { label }]) => [name, label]);
  const source = select("Source", sources, settings.source ?? DEFAULT_SOURCE, (name) => {
    fill(about, SOURCES[name].about);
    set("source", name);
  });
  source.name = "source";
  const limit = { name: "limit", min: 1, max: MOST_ITEMS, placeholder: DEFAULT_LIMIT };
  return h(
    "div",
    { class: "pair" },
    field("Source", source, about),
    field(
      "Number of items",
      numberInput(limit, settings.limit, (count) => set("limit", count)),
    ),
  );
}

/** A box that gives a setting the value `ticked`, or leaves it out. */
function switchField({ name, ticked, label, hint }, { settings, set }) {
  const onchange = ({ target }) => set(name, target.checked ? ticked : undefined);
  const box = checkbox(label, { name, checked: settings[name] === ticked, onchange });
  return h("div", { class: "switch", "data-field": name }, box, hint && h("small", {}, hint));
}

function freshness(editing) {
  return [
    h(
      "div",
      { class: "pair even" },
      shareField("Variety", "diversity", 1, editing, "More keeps alike items apart."),
      shareField(
        "Places for new items",
        "explore",
        MOST_EXPLORED,
        editing,
        "They earn their place by the clicks they get.",
      ),
    ),
    switchField(ONE_VARIANT, editing),
  ];
}

function shareField(label, name, max, { settings, set }, hint) {
  const text = (share) => `${short(100 * share)}%`;
  const shown = h("b", {}, text(settings[name] ?? 0));
  const oninput = ({ target }) => {
    fill(shown, text(target.valueAsNumber));
    set(name, target.valueAsNumber || undefined);
  };
  const slider = h("input", { type: "range", name, min: 0, max, step: 0.01, value: settings[name] ?? 0, oninput });
  return field([label, " ", shown], slider, hint);
}

function technical({ settings, set, attributes }) {
  const tell = (names) => set("attributes", names.length > 0 ? names : undefined);
  const sent = chips("Attributes to send", settings.attributes ?? [], tell, {
    suggestions: attributes.map(({ name }) => name),
  });
  const profile = select("Profile", PROFILES, settings.profile, (name) => set("profile", name || undefined));
  profile.name = "profile";
  return [
    group(
      "Attributes to send with each item",
      "attributes",
      sent,
      "For your own code. The ready-made row asks for the image, the price and the link by itself.",
    ),
    field("Profile", profile, "Tuned is fitted to your data. Classic is a fixed formula."),
  ];
}
