import { get, getExactly } from "../app/api.js";
import { loadCurrency } from "../app/currency.js";
import { link } from "../app/location.js";
import { canEdit } from "../app/session.js";
import { loadKnown } from "../scenarios/known.js";
import { newScenarioLink } from "../scenarios/page.js";
import { button, select } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { pageHeader, panel } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { startExperiment } from "./actions.js";
import { experimentCards } from "./card.js";
import { experimentForm, freeName, metricChoices } from "./form.js";

const HOLDOUT_SHARES = { control: 10, kindred: 90 };

export function experimentsPage({ params }) {
  return params.has("new") && canEdit() ? newExperimentPage(params.get("scenario")) : listPage();
}

/** A scenario runs one experiment at a time, so only the others are `free`. */
async function load() {
  const [{ items: scenarios }, { items: experiments }] = await Promise.all([
    getExactly("scenarios"),
    get("experiments"),
  ]);
  const free = scenarios.filter(({ name }) => !experiments.some((each) => each.scenario === name && !each.stopped_at));
  return { scenarios, experiments, free };
}

function needsScenario() {
  const why = "An experiment compares settings of a scenario.";
  return h("div", { class: "panel" }, emptyState("flask", "First make a scenario", why, newScenarioLink()));
}

function listPage() {
  async function draw() {
    const { scenarios, experiments, free } = await load();
    if (scenarios.length === 0 && experiments.length === 0) {
      return needsScenario();
    }
    if (experiments.some(({ metric }) => metric === "revenue")) {
      await loadCurrency();
    }
    // In place of a search, the popular items would answer no query.
    const personal = free.filter(({ source }) => !["popular", "search"].includes(source));
    const none = emptyState("flask", "No experiments yet", "Try a change on some users before everyone gets it.");
    return h(
      "div",
      { class: "stack" },
      experiments.length > 0 ? await experimentCards(experiments, content.reload) : h("div", { class: "panel" }, none),
      canEdit() && personal.length > 0 && holdoutPanel(personal, content.reload),
    );
  }

  const content = region(draw, 6);
  const create = h(
    "a",
    { class: "button primary", href: link("experiments", { new: "1" }) },
    icon("plus"),
    "New experiment",
  );
  return [
    pageHeader("Experiments", "A/B tests. Look as often as you like: the verdict stays valid.", canEdit() && create),
    content.element,
  ];
}

function holdoutPanel(scenarios, onChange) {
  const chosen = { scenario: scenarios[0].name, metric: "purchase" };

  async function start() {
    const name = freeName(chosen.scenario, "holdout", (await get("experiments")).items);
    const { complements, due } = scenarios.find((each) => each.name === chosen.scenario);
    // The popular list has no item to complement and none that is due, and the server would refuse either.
    const control = { source: "popular", ...(complements && { complements: null }), ...(due && { due: null }) };
    const holdout = { ...chosen, variants: { control, kindred: {} }, shares: HOLDOUT_SHARES };
    await startExperiment(name, holdout).finally(onChange);
  }

  const choice = (label, name, choices) =>
    select(label, choices, chosen[name], (value) => Object.assign(chosen, { [name]: value }));
  return panel(
    "What does Kindred add?",
    null,
    h(
      "p",
      { class: "hint" },
      `A holdout shows ${HOLDOUT_SHARES.control}% of users the popular items instead, and measures how much better the others do.`,
    ),
    h(
      "div",
      { class: "toolbar" },
      choice(
        "Scenario",
        "scenario",
        scenarios.map(({ name }) => [name, name]),
      ),
      choice("What to measure", "metric", metricChoices()),
      button("Start a holdout", start, { symbol: "play" }),
    ),
  );
}

function newExperimentPage(wanted) {
  async function draw() {
    const [{ scenarios, experiments, free }, known] = await Promise.all([load(), loadKnown()]);
    if (scenarios.length === 0) {
      return needsScenario();
    }
    if (wanted && !scenarios.some(({ name }) => name === wanted)) {
      return h("div", { class: "panel" }, emptyState("flask", `There is no scenario ${wanted}`, null, back("button")));
    }
    const scenario = wanted ? free.find(({ name }) => name === wanted) : free[0];
    const busy = `${wanted ?? "Every scenario"} runs an experiment already`;
    return scenario
      ? experimentForm({ scenario, scenarios: free, experiments, known })
      : h(
          "div",
          { class: "panel" },
          emptyState("flask", busy, "A scenario runs one at a time. Stop that one first.", back("button")),
        );
  }

  const back = (style) => h("a", { class: style, href: link("experiments") }, "All experiments");
  return [pageHeader("New experiment", back()), region(draw, 6).element];
}
