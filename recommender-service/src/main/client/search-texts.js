// All that a search box says.

import { warn } from "./http.js";

const TEXTS = {
  label: "Search",
  submit: "Search",
  clear: "Clear the search",
  suggestions: "Suggestions",
  suggested: "Suggestions: {count}",
  unsuggested: "Suggestions are not available. Press Enter to search.",
  searching: "Searching…",
  none: "No results for “{q}”.",
  one: "1 result for “{q}”.",
  many: "{count} results for “{q}”.",
  corrected: "You typed “{q}”.",
  failed: "The search did not work.",
  retry: "Try again",
  more: "Show more",
  was: "was",
};

/** Gives a function of a text's name and its values. What `json` lacks is said in English. */
export function textsOf(json = "{}") {
  let own;
  try {
    own = JSON.parse(json);
  } catch {
    warn({ message: "the texts of <kindred-search> must be a JSON object" });
  }
  return (name, values = {}) =>
    String(own?.[name] ?? TEXTS[name]).replace(/\{(q|count)\}/g, (_mark, value) => values[value] ?? "");
}
