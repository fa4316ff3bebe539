import { link } from "../app/location.js";
import { h } from "../ui/dom.js";
import { counted, plain, whole } from "../ui/format.js";
import { facts, notice, panel } from "../ui/layout.js";
import { table } from "../ui/table.js";
import { effectText, fieldName, otherNotes, sentenceOf, withoutOptions } from "./words.js";

const NEXT_STEPS = {
  items: ["items", "Browse the items"],
  feedback: ["try", "Try it"],
  users: ["try", "Try it"],
  accounts: ["accounts", "See the accounts"],
};

export function notesList(notes) {
  const entries = otherNotes(notes).map((note) => h("li", {}, sentenceOf(note)));
  return entries.length > 0 && h("ul", { class: "notes" }, entries);
}

/** Whether the file has a question that can be answered here. */
export const isOpen = (preview) =>
  preview.unknown_types.length > 0 || preview.doubts.some((doubt) => doubt.guess.length > 0);

/** What a dry run found. Rows that wait for an answer are not listed as bad. */
export function understanding({ file, sample, errors, skipped, preview }) {
  const form = facts(
    [
      ["Format", [file.format.toUpperCase(), file.compression && ` in ${file.compression}`]],
      ["Encoding", file.encoding],
      ["Delimiter", file.delimiter && h("code", {}, file.delimiter.replace("\t", "tab"))],
      ["Sheet", file.sheet],
      ["Header", file.header_line && `Line ${file.header_line}`],
      ["Dates", file.date_format],
      ["Decimal mark", file.decimal_mark],
    ],
    "figures small",
  );
  const settled = !isOpen(preview);
  return [
    panel("How it was understood", null, form, notesList(file.notes)),
    settled && badRows(errors, skipped),
    settled && sample.length > 0 && panel("What will be stored", null, sampleTable(sample)),
  ];
}

export function outcome({ imported, changed, skipped, errors, file, effect }, kind, model) {
  const [page, label] = NEXT_STEPS[kind];
  const done = effect ? effectText(effect, true) : `${whole(changed)} new or changed.`;
  const details = ` ${done}${skipped > 0 ? ` Skipped ${counted(skipped, "bad row")}.` : ""}`;
  const notes = notesList(file.notes);
  return [
    notice(
      "good",
      h("p", {}, h("strong", {}, `Imported ${counted(imported, "row")}.`), details),
      h("a", { class: "button", href: link(page) }, label),
    ),
    model,
    notes && panel("Notes", null, notes),
    badRows(errors, skipped),
  ];
}

/** @param answer what can be done about it */
export function refusal(failure, answer) {
  const causes = failure.causes ?? [];
  const text = h("p", {}, h("strong", {}, "The file was not imported. "), sentenceOf(failure.message));
  return [notice(answer ? "warn" : "bad", text, answer), badRows(causes, causes.length)];
}

/** For an upload whose outcome is not known. One that `stores` may have been committed before its answer was lost. */
export function unanswered(failure, stores, again) {
  const cause = failure.lost ? "No answer came from Kindred." : sentenceOf(failure.message);
  const [headline, advice] = stores
    ? [
        "It is not known whether the file was imported.",
        "It is stored whole or not at all, and may still be under way. Importing it again stores nothing twice.",
      ]
    : ["The file could not be checked.", "Nothing is stored."];
  return [notice("warn", h("p", {}, h("strong", {}, headline), ` ${cause} ${advice}`), again)];
}

export function sampleTable(sample) {
  const pairs = (values) => Object.entries(values ?? {}).map(([name, value]) => `${name}: ${plain(value)}`);
  const writers = { attributes: (values) => pairs(values).join(" · "), hidden: (hidden) => (hidden ? "Yes" : "") };
  const text = (row, name) => (writers[name] ?? plain)(row[name]);
  const names = [...new Set(sample.flatMap(Object.keys))].filter((name) => sample.some((row) => text(row, name)));
  const columns = names.map((name) => ({
    title: name === "attributes" ? "Attributes" : fieldName(name),
    cell: (row) => h("span", { class: "clip" }, text(row, name)),
  }));
  return table(columns, sample);
}

export function badRows(errors, total) {
  const columns = [
    { title: "Line", cell: (error) => error.line },
    { title: "Field", cell: (error) => error.field && h("code", {}, error.field) },
    { title: "Cause", style: "prose", cell: (error) => withoutOptions(error.detail) },
  ];
  const scope = total > errors.length && h("small", {}, `The first ${errors.length} of ${whole(total)}`);
  return errors.length > 0 && panel("Bad rows", scope, table(columns, errors));
}
