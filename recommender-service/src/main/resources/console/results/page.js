import { get } from "../app/api.js";
import { loadCurrency } from "../app/currency.js";
import { link } from "../app/location.js";
import { experimentCards } from "../experiments/card.js";
import { newScenarioLink } from "../scenarios/page.js";
import { options, segments, select } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { chapter, notice, pageHeader } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { dayCharts } from "./charts.js";
import { lastDays, loadReport, loadScenarios } from "./report.js";
import { csvLink, positionsPanel, scenariosPanel, topItemsPanel } from "./tables.js";

const USUAL_DAYS = 30;
const PRESETS = [7, USUAL_DAYS, 90];
const TOP_ITEMS = 10;
const TOP_ITEMS_IN_OVERVIEW = 5;
const ALL = ["", "All scenarios"];

export function resultsPage({ params, remember }) {
  const usual = lastDays(USUAL_DAYS);
  const state = {
    scenario: params.get("scenario") ?? "",
    from: params.get("from") ?? usual.from,
    to: params.get("to") ?? usual.to,
  };
  const picker = select("Scenario", [ALL], "", (scenario) => change({ scenario }));

  async function draw(isLatest) {
    const { scenario, ...range } = state;
    const [scenarios, experiments] = await Promise.all([loadScenarios(), get("experiments"), loadCurrency()]);
    const chosen = scenario && (scenarios.find(({ name }) => name === scenario) ?? { name: scenario, label: scenario });
    const choices = [...new Set([...scenarios, chosen])].filter(Boolean);
    if (isLatest()) {
      fill(picker, options([ALL, ...choices.map(({ name, label }) => [name, label])], scenario));
    }
    if (choices.length === 0) {
      return noScenarios();
    }
    const report = await loadReport(chosen ? [chosen] : choices, range);
    const csv = (by, text) => scenario && csvLink(scenario, range, by, text);
    const tests = experiments.items.filter((each) => (scenario ? each.scenario === scenario : !each.stopped_at));
    if (isLatest()) {
      fill(download, csv("day", "CSV by day"));
    }
    return h(
      "div",
      { class: "stack" },
      silence(report),
      dayCharts(report),
      scenario ? null : scenariosPanel(report.scenarios, range),
      h(
        "div",
        { class: "breakdown" },
        await topItemsPanel(report.items.slice(0, TOP_ITEMS), csv("item")),
        positionsPanel(report.positions, csv("position")),
      ),
      await experimentCards(tests, content.reload),
    );
  }

  function change(values) {
    remember(Object.assign(state, values));
    content.reload();
  }

  const download = h("div", { class: "row" });
  const content = region(draw, 8);
  return [
    pageHeader("Results", "What your lists were credited with. Days are in UTC.", download),
    h("div", { class: "stack" }, h("div", { class: "toolbar" }, picker, rangePicker(state, change)), content.element),
  ];
}

/** The last 30 days of all scenarios, and the experiments that run. */
export function resultsSummary() {
  async function draw() {
    const [scenarios, experiments] = await Promise.all([loadScenarios(), get("experiments"), loadCurrency()]);
    if (scenarios.length === 0) {
      return noScenarios();
    }
    const range = lastDays(USUAL_DAYS);
    const running = experiments.items.filter((each) => !each.stopped_at);
    const report = await loadReport(scenarios, range);
    return h(
      "div",
      { class: "stack" },
      silence(report),
      dayCharts(report),
      await experimentCards(running, content.reload),
      scenariosPanel(report.scenarios, range),
      await topItemsPanel(report.items.slice(0, TOP_ITEMS_IN_OVERVIEW)),
    );
  }

  const content = region(draw, 4);
  const all = h("a", { href: link("results") }, "All results");
  return [chapter(`Results of the last ${USUAL_DAYS} days`, all), content.element];
}

function noScenarios() {
  const why = "Impressions, clicks, purchases and revenue are counted for the lists of scenarios.";
  return h("div", { class: "panel" }, emptyState("bars", "No results yet", why, newScenarioLink()));
}

function silence({ totals }) {
  if (totals.impressions > 0 || totals.clicks > 0) {
    return null;
  }
  const why =
    totals.lists > 0
      ? "Lists were served, but no page reported an impression or a click. The two lines from a scenario's page do that."
      : "No list was asked for in these days. Each scenario has two lines to paste into your page.";
  return notice("accent", why);
}

function rangePicker(range, onChange) {
  const presets = h("span", { class: "contents" });
  const date = (label, value) =>
    h("input", {
      type: "date",
      "aria-label": label,
      min: "2000-01-01",
      max: "2999-12-31",
      required: true,
      value,
      onchange: typed,
    });
  const [from, to] = [date("First day", range.from), date("Last day", range.to)];

  function drawPresets() {
    const chosen = PRESETS.find((days) => lastDays(days).from === from.value && lastDays(days).to === to.value);
    fill(
      presets,
      segments(
        "Range",
        PRESETS.map((days) => [days, `${days} days`]),
        chosen,
        choose,
      ),
    );
  }

  function choose(days) {
    ({ from: from.value, to: to.value } = lastDays(days));
    onChange(lastDays(days));
  }

  function typed() {
    if (from.validity.valid && to.validity.valid) {
      drawPresets();
      onChange({ from: from.value, to: to.value });
    }
  }

  drawPresets();
  return [presets, h("div", { class: "inline dates" }, from, "to", to)];
}
