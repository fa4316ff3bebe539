import { get, getExactly, path } from "../app/api.js";
import { link } from "../app/location.js";
import { canEdit } from "../app/session.js";
import { button, iconButton } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { ago, counted } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { badge, notice, pageHeader } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { table } from "../ui/table.js";
import { askToDelete, hasDraft, scenarioEditor } from "./editor.js";
import { idleRules } from "./effects.js";
import { loadKnown } from "./known.js";
import { showSnippet } from "./snippet.js";
import { DEFAULT_LIMIT, ruleSummary, sourceOf } from "./words.js";

export function scenariosPage({ params }) {
  if (params.has("new") && canEdit()) {
    const editor = region(async () => scenarioEditor(null, await loadKnown()), 8);
    return [pageHeader("New scenario", backLink()), editor.element];
  }
  return params.has("name") ? editorPage(params.get("name")) : listPage();
}

export function newScenarioLink() {
  const href = link("scenarios", { new: "1" });
  return canEdit() && h("a", { class: "button primary", href }, icon("plus"), "New scenario");
}

const backLink = () => h("a", { href: link("scenarios") }, "All scenarios");
const runningOn = (name, { items }) => items.find((each) => each.scenario === name && !each.stopped_at);

function listPage() {
  async function draw() {
    const [scenarios, experiments] = await Promise.all([get("scenarios"), get("experiments")]);
    const advice = "Make one for each place that shows a list, such as the home page, a product's page or the cart.";
    return scenarios.items.length > 0
      ? table(columns(experiments), scenarios.items)
      : emptyState("sliders", "No scenarios yet", canEdit() && advice);
  }

  return [
    pageHeader("Scenarios", "The places on your site that show a list, each with its own rules.", newScenarioLink()),
    h("div", { class: "panel flush" }, region(draw).element),
  ];
}

function columns(experiments) {
  function label({ name, description }) {
    const opener = h("a", { class: "opener", href: link("scenarios", { name }) }, name);
    return h(
      "div",
      { class: "titled" },
      h("strong", {}, opener),
      description && h("small", { class: "clamp" }, description),
    );
  }

  function rules(scenario) {
    const idle = idleRules(scenario);
    const states = [
      hasDraft(scenario.name) && badge("Unsaved changes", "warn"),
      runningOn(scenario.name, experiments) && badge("Experiment", "accent dot"),
    ];
    return h(
      "span",
      { class: "badges" },
      states,
      ruleSummary(scenario).map((text) => badge(text)),
      idle > 0 && badge(`${counted(idle, "rule")} without effect now`, "warn"),
    );
  }

  const list = (scenario) =>
    h(
      "div",
      { class: "titled" },
      sourceOf(scenario).label,
      h("small", {}, counted(scenario.limit ?? DEFAULT_LIMIT, "item")),
    );
  return [
    { title: "Scenario", cell: label },
    { title: "List", style: "wide", cell: list },
    { title: "Rules", cell: rules },
    { title: "Changed", style: "tight wide", cell: (scenario) => ago(scenario.updated_at) },
  ];
}

function editorPage(name) {
  async function draw() {
    const [stored, known, experiments] = await Promise.all([
      getExactly(path`scenarios/${name}`),
      loadKnown(),
      get("experiments"),
    ]);
    const running = runningOn(name, experiments);
    const warning =
      running &&
      notice(
        "accent",
        h(
          "p",
          {},
          "The experiment ",
          h("a", { href: link("experiments") }, running.name),
          " runs here. A change reaches each of its variants that has no such setting of its own.",
        ),
      );
    return h("div", { class: "stack" }, warning, scenarioEditor(stored, known));
  }

  return [
    pageHeader(
      name,
      backLink(),
      button("Put it in a page", () => showSnippet(name), { symbol: "code" }),
      h("a", { class: "button", href: link("results", { scenario: name }) }, icon("bars"), "Results"),
      canEdit() &&
        h(
          "a",
          { class: "button", href: link("experiments", { new: "1", scenario: name }) },
          icon("flask"),
          "Test a change",
        ),
      canEdit() && iconButton("trash", "Delete the scenario", () => askToDelete(name)),
    ),
    region(draw, 8).element,
  ];
}
