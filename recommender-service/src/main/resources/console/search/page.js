import { canEdit } from "../app/session.js";
import { h } from "../ui/dom.js";
import { pageHeader } from "../ui/layout.js";
import { queriesPanel } from "./queries.js";
import { addSynonym, synonymsPanel } from "./synonyms.js";
import { trialPanel } from "./trial.js";

export function searchPage({ params, remember }) {
  const state = { q: params.get("q") ?? "", scenario: params.get("scenario") ?? "", list: params.get("list") ?? "" };
  const change = (values) => remember(Object.assign(state, values));

  function synonymsChanged() {
    synonyms.reload();
    trial.reload();
  }

  const onSynonym = (query) => addSynonym(query, synonymsChanged);
  const trial = trialPanel(state, { onChange: change, onSynonym });
  const synonyms = synonymsPanel(synonymsChanged);
  const queries = queriesPanel(state.list, { onChange: change, onTry: trial.show, onSynonym });
  return [
    pageHeader(
      "Search",
      `See what a query finds and why, and ${canEdit() ? "mend the queries that" : "which queries"} fail.`,
    ),
    h("div", { class: "search-page" }, trial.element, h("div", { class: "stack" }, queries, synonyms.element)),
  ];
}
