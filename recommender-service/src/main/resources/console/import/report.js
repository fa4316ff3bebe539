import { link } from "../app/location.js";
import { h } from "../ui/dom.js";
import { counted, plain, whole } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { facts, notice, panel } from "../ui/layout.js";
import { table } from "../ui/table.js";

const NEXT_STEPS = {
  items: ["items", "Browse the items"],
  feedback: ["try", "Try it"],
  accounts: ["accounts", "See the accounts"],
};

/** What a dry run found. */
export function understanding({ file, sample, errors, skipped }) {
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
  const columns = h("ul", { class: "mapping", "aria-label": "Columns" }, file.columns.map(mapping));
  const notes = file.notes.map((note) => h("p", { class: "hint" }, note));
  return [
    panel("How it was understood", null, form, columns, notes),
    badRows(errors, skipped),
    sample.length > 0 && panel("The first rows, as read", null, sampleTable(sample)),
  ];
}

export function outcome({ imported, changed, skipped, errors }, kind) {
  const [page, label] = NEXT_STEPS[kind];
  const details = ` ${whole(changed)} new or changed, ${whole(skipped)} skipped.`;
  return [
    notice(
      "good",
      h("p", {}, h("strong", {}, `Imported ${counted(imported, "row")}.`), details),
      h("a", { class: "button", href: link(page) }, label),
    ),
    badRows(errors, skipped),
  ];
}

export function refusal(failure) {
  const causes = failure.causes ?? [];
  const text = h("p", {}, h("strong", {}, "The file was not imported. "), failure.message);
  return [notice("bad", text), badRows(causes, causes.length)];
}

function mapping({ position, name, field }) {
  return h(
    "li",
    { class: field ? null : "unused" },
    h("span", { class: "clip" }, name ?? `Column ${position}`),
    icon("arrow"),
    h("code", { class: "clip" }, field ?? "not used"),
  );
}

function sampleTable(sample) {
  const isFilled = (name) => sample.some((row) => !["", "{}"].includes(plain(row[name])));
  const names = [...new Set(sample.flatMap(Object.keys))].filter(isFilled);
  const cell = (name) => (row) => h("span", { class: "clip" }, plain(row[name]));
  return table(
    names.map((name) => ({ title: name, cell: cell(name) })),
    sample,
  );
}

function badRows(errors, total) {
  const columns = [
    { title: "Line", cell: (error) => error.line },
    { title: "Field", cell: (error) => error.field && h("code", {}, error.field) },
    { title: "Cause", style: "prose", cell: (error) => error.detail },
  ];
  const scope = total > errors.length && h("small", {}, `The first ${errors.length} of ${whole(total)}`);
  return errors.length > 0 && panel("Bad rows", scope, table(columns, errors));
}
