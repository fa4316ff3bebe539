import { counted, sentence, whole } from "../ui/format.js";
import { plainWords } from "../ui/refusals.js";

const FIELD_NAMES = {
  user_id: "User",
  item_id: "Item",
  type: "Event type",
  timestamp: "Time",
  value: "Line total",
  order_id: "Order",
  status: "Status of the order",
  anonymous_id: "Anonymous visitor",
  attributes: "All attributes (JSON)",
};
const FORESEEN = /^the import would be refused with (\w+): (.*)$/s;
const EFFECT = /^the import (adds|changes|hides|brings back) /;
const OPTION = / \(--|with force/;

export const fieldName = (field) => FIELD_NAMES[field] ?? sentence(field);

/** The server's advice names options for the API and the command, whose work the controls do here. */
export function withoutOptions(text) {
  const [statement, ...advice] = text.split(". If the guesses are right")[0].split(/(?=; |\. [A-Z])/);
  return plainWords(statement + advice.filter((clause) => !OPTION.test(clause)).join(""));
}

/** One of the server's messages, with a capital and a full stop. */
export function sentenceOf(text) {
  const words = withoutOptions(text).replace(/\.$/, "");
  return `${words.charAt(0).toUpperCase()}${words.slice(1)}.`;
}

/** The refusals, each a `code` and a `detail`, that a dry run foresees for the real import. */
export function foreseenRefusals({ file }) {
  const found = file.notes.map((note) => note.match(FORESEEN)).filter(Boolean);
  return found.map(([, code, detail]) => ({ code, detail: detail.replace(", and nothing is imported", "") }));
}

/** The notes that neither `foreseenRefusals` nor `effectText` repeats. */
export const otherNotes = (notes) => notes.filter((note) => !FORESEEN.test(note) && !EFFECT.test(note));

/** What a file of items does to the shop, or if it is `done`, what it did. */
export function effectText(effect, done = false) {
  const ofThem = (count, what) => (count > 0 ? `, ${whole(count)} of them ${what}` : "");
  const parts = [
    [effect.added, "adds", "added", ""],
    [effect.updated, "changes", "changed", ofThem(effect.repriced, "in price")],
    [effect.hidden, "hides", "hid", ofThem(effect.hidden_in_top_100, "in the top 100")],
    [effect.returned, "brings back", "brought back", ""],
  ]
    .filter(([count]) => count > 0)
    .map(([count, does, did, rest]) => `${done ? did : does} ${counted(count, "item")}${rest}`);
  return `It ${parts.join("; ") || (done ? "changed nothing" : "changes nothing")}.`;
}
