import { amount } from "../app/currency.js";
import { link } from "../app/location.js";
import { canEdit } from "../app/session.js";
import { loadTitles } from "../scenarios/known.js";
import { overrideTexts } from "../scenarios/words.js";
import { busyWith, button, iconButton } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { ago, change, counted, rate } from "../ui/format.js";
import { badge, notice } from "../ui/layout.js";
import { plainWords } from "../ui/refusals.js";
import { askToDelete, askToPromote, askToStop } from "./actions.js";

export const METRICS = {
  click: { label: "Users who click", format: (share) => `${rate(share)} click` },
  purchase: { label: "Users who buy", format: (share) => `${rate(share)} buy` },
  revenue: { label: "Revenue per user", format: (revenue) => `${amount(revenue)} per user` },
};

const NARROWEST = 0.05;
const WIDEST = 2;
const MARGIN = 1.15;

/** Load the currency first. */
export async function experimentCards(experiments, onChange) {
  await loadTitles(...experiments.flatMap(({ variants }) => Object.values(variants)));
  return experiments.map((experiment) => experimentCard(experiment, onChange));
}

/** An experiment with its verdict, each variant's figures, and what can be done with it. */
function experimentCard(experiment, onChange) {
  const { name, scenario, metric, control, variants, results, summary, warnings } = experiment;
  const [label, tone] = standing(experiment);
  const reach = reachOf(Object.values(results));
  const names = [control, ...Object.keys(variants).filter((variant) => variant !== control)];
  const period = experiment.stopped_at
    ? `stopped ${ago(experiment.stopped_at)}`
    : `started ${ago(experiment.started_at)}`;
  const about = h(
    "small",
    {},
    "On ",
    h("a", { href: link("scenarios", { name: scenario }) }, scenario),
    ` · ${METRICS[metric].label} · ${period}`,
  );
  const title = h(
    "div",
    { class: "titled" },
    h("div", { class: "row" }, h("h2", {}, name), badge(label, `${tone} dot`)),
    about,
  );
  return h(
    "section",
    { class: "panel experiment", "aria-label": `Experiment ${name}` },
    h("header", {}, title, h("div", { class: "row" }, canEdit() && actions(experiment, onChange))),
    h("p", { class: `conclusion ${tone}` }, summary),
    warnings.map((warning) => notice("warn", plainWords(warning))),
    h(
      "ul",
      { class: "variants" },
      names.map((variant) => variantRow(experiment, variant, reach, onChange)),
    ),
    experiment.cap && h("p", { class: "hint" }, capText(experiment.cap)),
  );
}

function capText({ amount: most, users }) {
  const capped = `${counted(users, "user")} spent more`;
  return `The verdict and the bars use the capped figures, so that a few large orders cannot decide. Those count at most ${amount(most)} for one user, and ${capped}.`;
}

function standing({ verdict, stopped_at: stopped, promoted }) {
  if (promoted) {
    return [`${promoted} became the scenario`, "good"];
  }
  if (verdict === "invalid") {
    return ["Invalid", "bad"];
  }
  if (verdict === "winner") {
    return [stopped ? "Stopped with a winner" : "Has a winner", "good"];
  }
  return stopped ? ["Stopped undecided", ""] : ["Running", "accent"];
}

function variantRow(experiment, name, reach, onChange) {
  const { users = 0, value = 0, uncapped_value: plain = value } = experiment.results[name] ?? {};
  const settings = overrideTexts(experiment.variants[name]).join(" · ") || "The scenario as it is";
  const marks = [
    name === experiment.control && name !== "control" && badge("Control"),
    name === experiment.winner && badge("Winner", "good"),
  ];
  const label = `Make ${name} the scenario`;
  const onclick = ({ currentTarget }) => busyWith(currentTarget, () => askToPromote(experiment, name, onChange));
  const use = { type: "button", class: "text-button", title: label, "aria-label": `Use: ${label}`, onclick };
  const usable =
    canEdit() &&
    !experiment.promoted &&
    name !== experiment.winner &&
    Object.keys(experiment.variants[name]).length > 0;
  return h(
    "li",
    {},
    h(
      "div",
      { class: "titled" },
      h("div", { class: "row" }, h("strong", {}, name), marks),
      h("small", { class: "clamp", title: settings }, settings),
    ),
    h(
      "div",
      { class: "titled" },
      h("b", {}, METRICS[experiment.metric].format(plain)),
      value < plain && h("small", {}, `${amount(value)} capped`),
      h("small", {}, counted(users, "user")),
    ),
    comparison(experiment, name, reach),
    usable && h("button", use, "Use"),
  );
}

function comparison({ control, verdict, results, stopped_at: stopped }, name, reach) {
  if (name === control) {
    return h("small", {}, "The others are compared with this one.");
  }
  if (verdict === "invalid") {
    return h("small", {}, "Not compared, as the split is off.");
  }
  const lift = results[name]?.lift;
  return lift ? interval(lift, reach) : h("small", {}, `Too few users to compare${stopped ? "" : " yet"}.`);
}

/** How far the scale goes to each side of no change. All of an experiment's intervals share it. */
function reachOf(results) {
  const ends = results.flatMap(({ lift }) => (lift ? [lift.low, lift.high, lift.estimate] : [])).map(Math.abs);
  return MARGIN * Math.min(WIDEST, Math.max(NARROWEST, ...ends));
}

function interval({ estimate, low, high }, reach) {
  const place = (lift) => Math.max(0, Math.min(1, (lift + reach) / (2 * reach)));
  const range = high === null ? `${change(low)} or more` : `${change(low)} to ${change(high)}`;
  const tone = low > 0 ? "good" : high !== null && high < 0 && "bad";
  const span = {
    class: `span ${high === null || high > reach ? "open" : ""}`,
    "--from": place(low),
    "--to": place(high ?? reach),
  };
  return h(
    "div",
    { class: `interval ${tone || ""}` },
    h("p", {}, estimate !== null && [h("b", {}, change(estimate)), " "], h("small", {}, `likely ${range}`)),
    h(
      "div",
      { class: "track", "aria-hidden": "true" },
      h("span", span),
      estimate !== null && h("span", { class: "point", "--at": place(estimate) }),
    ),
    h(
      "div",
      { class: "axis", "aria-hidden": "true" },
      ["worse", "no change", "better"].map((text) => h("span", {}, text)),
    ),
  );
}

function actions(experiment, onChange) {
  const { name, winner, promoted } = experiment;
  return [
    winner &&
      !promoted &&
      button("Make the winner the scenario", () => askToPromote(experiment, winner, onChange), { tone: "primary" }),
    !experiment.stopped_at && button("Stop", () => askToStop(experiment, onChange)),
    iconButton("trash", `Delete ${name}`, () => askToDelete(experiment, onChange)),
  ];
}
