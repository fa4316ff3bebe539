import { getExactly, send } from "../app/api.js";
import { cardAttributes, loadAttributes } from "../app/catalogue.js";
import { canEdit } from "../app/session.js";
import { audienceControls, audienceQuery } from "../scenarios/audience.js";
import { ruleText, settingsOf } from "../scenarios/words.js";
import { button, options, searchBox, select } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { counted, titleOf } from "../ui/format.js";
import { cover, priceOf } from "../ui/item.js";
import { panel } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { liftTexts, matchTexts } from "./match.js";

const SHOWN = 20;
const MAX_TEXT = 200;
const NO_SCENARIO = ["", "No scenario"];

export function queryBox(label, q, onSearch) {
  const box = searchBox(label, q, onSearch);
  box.querySelector("input").maxLength = MAX_TEXT;
  return box;
}

export const foundText = ({ total, corrected }) =>
  `${counted(total, "result")}${corrected ? `, for the corrected spelling “${corrected}”` : ""}`;

/** Tries the `q` and the `scenario` of the state, which `onChange` changes. It asks only for previews. */
export function trialPanel(state, { onChange, onSynonym }) {
  const controls = audienceControls(() => results.reload());
  const box = queryBox("Type what a shopper might", state.q, (q) => change({ q }));
  const picker = select("Scenario", [NO_SCENARIO], "", (scenario) => change({ scenario }));

  function change(values) {
    onChange(values);
    results.reload();
  }

  async function draw(isLatest) {
    const { q, scenario } = state;
    const [attributes, { items }] = await Promise.all([loadAttributes(), getExactly("scenarios")]);
    const searching = items.filter(({ source }) => source === "search");
    const chosen = searching.find(({ name }) => name === scenario);
    const settings = chosen ? settingsOf(chosen) : { source: "search" };
    if (!isLatest()) {
      return null;
    }
    fill(picker, options([NO_SCENARIO, ...searching.map(({ name }) => [name, name])], chosen?.name ?? ""));
    await controls.prepare([settings]);
    if (!q) {
      return h("p", { class: "hint" }, "Type a query, or choose one that people searched for.");
    }
    const query = { ...audienceQuery(settings), q, explain: true, limit: SHOWN, attributes: cardAttributes() };
    const found = await send("POST", "scenarios/preview", { query, body: settings }).catch((failure) => {
      failure.message = failure.message.replace(/^(param|context)\./, "The request's ");
      throw failure;
    });
    if (found.items.length === 0) {
      const mend = button("Add a synonym", () => onSynonym(q), { symbol: "plus" });
      const advice = canEdit() ? ["If you sell it under another word, add a synonym.", mend] : [];
      return emptyState("search", "Nothing is found", ...advice);
    }
    const entries = found.items.map((item, index) => entry(item, index, settings, attributes));
    return h(
      "section",
      { class: "listed" },
      h("h3", {}, foundText(found)),
      h("ol", {}, entries),
      found.total > entries.length && h("p", { class: "hint" }, `The first ${entries.length}.`),
    );
  }

  function show(q) {
    const input = box.querySelector("input");
    input.value = q;
    input.focus();
    change({ q });
  }

  const results = region(draw, 2);
  const aside = h("small", {}, "Nothing is stored or counted");
  const element = panel(
    "Try a query",
    aside,
    h("div", { class: "toolbar" }, box, picker),
    controls.element,
    results.element,
  );
  return { element, show, reload: results.reload };
}

function entry(item, index, settings, attributes) {
  const moves = [...liftTexts(item.match), ...(item.rules ?? []).map((rule) => ruleText(rule, settings))];
  const text = h(
    "div",
    {},
    h("div", { class: "row" }, h("strong", { class: "clamp" }, titleOf(item)), h("small", {}, priceOf(item))),
    matchTexts(item.match, attributes).map((why) => h("small", { class: "why" }, why)),
    moves.map((move) => h("small", { class: "moved" }, move)),
  );
  return h("li", {}, h("span", { class: "score" }, index + 1), cover(item), text);
}
