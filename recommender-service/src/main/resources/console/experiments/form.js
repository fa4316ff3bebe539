import { link } from "../app/location.js";
import { same } from "../app/numbers.js";
import { changeList, differences } from "../scenarios/changes.js";
import { scenarioFields } from "../scenarios/fields.js";
import { previewPanel } from "../scenarios/preview.js";
import { overridesOf, settingsOf, withOverrides } from "../scenarios/words.js";
import { button, field, iconButton, select } from "../ui/controls.js";
import { confirmFirst, guardLeaving, openDialog } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { form } from "../ui/form.js";
import { percent } from "../ui/format.js";
import { nameInput, numberInput } from "../ui/inputs.js";
import { panel } from "../ui/layout.js";
import { startExperiment } from "./actions.js";
import { METRICS } from "./card.js";

const NAMES = ["control", "b", "c", "d", "e", "f", "g", "h"];
const LONGEST_STEM = 48;
const FIRST_WEIGHT = 50;

export const metricChoices = () => Object.entries(METRICS).map(([name, { label }]) => [name, label]);

export function freeName(scenario, suffix, experiments) {
  const stem = `${scenario.slice(0, LONGEST_STEM)}-${suffix}`;
  const names = [stem, ...experiments.map((_, index) => `${stem}-${index + 2}`)];
  return names.find((name) => !experiments.some((each) => each.name === name));
}

/** @param scenarios those to choose from, of which `scenario` is chosen at first */
export function experimentForm({ scenario, scenarios, experiments, known }) {
  let chosen = scenario;
  let acceptedTwins = null;
  const variants = variantList(() => chosen, known);
  const name = nameInput({ value: freeName(scenario.name, "test", experiments) });
  const picker = select(
    "Scenario",
    scenarios.map((each) => [each.name, each.name]),
    scenario.name,
    (picked) => {
      chosen = scenarios.find((each) => each.name === picked);
      name.defaultValue = freeName(picked, "test", experiments);
    },
  );
  const metric = select("What to measure", metricChoices(), "click", () => {});
  picker.name = "scenario";
  metric.name = "metric";

  async function start(values) {
    const split = variants.values();
    const twins = twinsOf(chosen, split.variants);
    if (twins && twins !== acceptedTwins) {
      askAboutTwins(twins);
      return;
    }
    await startExperiment(values.name, { scenario: values.scenario, metric: values.metric, ...split });
    release();
    location.assign(link("experiments"));
  }

  /** Equal variants are a mistake, except to check the measuring itself. */
  function askAboutTwins(twins) {
    const why =
      "Their users get the same lists, so any difference is chance. To test a change, choose Change settings.";
    const proceed = () => {
      acceptedTwins = twins;
      element.requestSubmit();
    };
    confirmFirst(`${twins} have the same settings`, why, "Start anyway", proceed, "", "Keep editing");
  }

  const basics = h(
    "div",
    { class: "trio" },
    field("Scenario", picker),
    field("What to measure", metric),
    field("Name", name),
  );
  const hint = h(
    "p",
    { class: "hint" },
    "Clicks give a verdict soonest. Revenue needs the most users. Once it has users, an experiment cannot be changed.",
  );
  const element = form([panel("The test", null, basics, hint), variants.element], "Start the experiment", start);
  const release = guardLeaving(element, () => variants.changed() || name.value !== name.defaultValue, {
    text: "The experiment has not been started, and its variants would be lost.",
  });
  return h("div", { class: "narrow" }, element);
}

/** The names of the first two variants that would give the same lists. */
function twinsOf(scenario, variants) {
  const all = Object.entries(variants).map(([name, overrides]) => ({
    name,
    settings: withOverrides(scenario, overrides),
  }));
  return all
    .flatMap((one, index) => all.slice(index + 1).map((other) => [one, other]))
    .find(([one, other]) => differences(one.settings, other.settings).length === 0)
    ?.map(({ name }) => name)
    .join(" and ");
}

function variantList(scenarioOf, known) {
  const list = h("ol", { class: "rules", "data-field": "variants" });
  const variants = new Map();
  const adder = button("Add a variant", add, { symbol: "plus" });

  function refresh() {
    const total = [...variants.values()].reduce((sum, { weight }) => sum + (weight ?? 0), 0);
    for (const [row, { name, weight }] of variants) {
      row.dataset.field = `variants.${name}`;
      row.querySelector("output").value = `${percent((weight ?? 0) / (total || 1))} of users`;
    }
    adder.disabled = variants.size === NAMES.length;
  }

  function add() {
    const taken = [...variants.values()].map(({ name }) => name);
    const variant = { name: NAMES.find((name) => !taken.includes(name)), weight: FIRST_WEIGHT, overrides: {} };
    const drop = () => {
      variants.delete(row);
      row.remove();
      refresh();
    };
    const askToDrop = () =>
      Object.keys(variant.overrides).length === 0
        ? drop()
        : confirmFirst(`Remove ${variant.name} with these settings?`, changeList(variant.overrides), "Remove it", drop);
    const controls = variantControls(variant, refresh, (onDone) => editVariant(variant, scenarioOf(), known, onDone));
    const remover = variants.size >= 2 && iconButton("trash", "Remove the variant", askToDrop);
    const row = h("li", { class: "rule variant" }, controls, remover);
    variants.set(row, variant);
    list.append(row);
    refresh();
  }

  function values() {
    const all = [...variants.values()];
    if (new Set(all.map(({ name }) => name)).size < all.length) {
      throw new Error("variants need different names");
    }
    const byName = (member) => Object.fromEntries(all.map((variant) => [variant.name, variant[member]]));
    return { variants: byName("overrides"), shares: byName("weight") };
  }

  add();
  add();
  const state = () => JSON.stringify([...variants.values()]);
  const untouched = state();
  const hint = h("p", { class: "hint" }, "Each user keeps one variant. The others are compared with the control.");
  return { element: panel("Variants", adder, hint, list), values, changed: () => state() !== untouched };
}

/** The control keeps its name, by which the API knows it. */
function variantControls(variant, onChange, openEditor) {
  const changes = h("div", {}, changeList({}, "The scenario as it is"));

  function set(members) {
    Object.assign(variant, members);
    fill(changes, changeList(variant.overrides, "The scenario as it is"));
    onChange();
  }

  const oninput = ({ target }) => set({ name: target.value });
  const readonly = variant.name === NAMES[0];
  const name = nameInput({ name: null, "aria-label": "Name of the variant", value: variant.name, readonly, oninput });
  const weight = numberInput({ min: 1, step: "any", required: true }, variant.weight, (number) =>
    set({ weight: number }),
  );
  const edit = button("Change settings", () => openEditor((overrides) => set({ overrides })), { symbol: "sliders" });
  const share = [h("label", { class: "inline" }, "Weight", weight), h("output", { class: "muted" })];
  return h("div", {}, h("div", { class: "row" }, name, share, edit), changes);
}

/** The scenario's own editor. What differs from the scenario afterwards is the variant. */
function editVariant({ name, overrides }, scenario, known, onDone) {
  const before = settingsOf(scenario);
  const first = withOverrides(scenario, overrides);
  let settings = first;

  function edit(next) {
    settings = next;
    preview.show(next);
  }

  function onsubmit(event) {
    event.preventDefault();
    onDone(overridesOf(before, settings));
    dialog.close();
  }

  const fields = h("form", { class: "stack", id: "variant", onsubmit }, scenarioFields(settings, known, edit));
  const preview = previewPanel({ before, settings, form: fields, titles: ["The scenario", `Variant ${name}`] });
  const done = h("button", { class: "button primary", form: "variant" }, "Use these settings");
  const bar = h(
    "div",
    { class: "save-bar" },
    h("p", { class: "muted" }, "Change only what you want to test."),
    preview.jump,
    done,
  );
  const dialog = openDialog(
    `Variant ${name}`,
    h("div", {}, bar, h("div", { class: "editor" }, fields, preview.element)),
    "vast firm",
    { unsaved: () => !same(settings, first) },
  );
}
