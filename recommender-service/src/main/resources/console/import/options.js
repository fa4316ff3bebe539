import { field } from "../ui/controls.js";
import { h } from "../ui/dom.js";

/** Named as the API names them, because its refusals say which option settles the matter. */
const EXAMPLES = {
  column: "item_id=SKU, title=2",
  date_format: "dmy, mdy or dd/MM/yyyy",
  time_zone: "Europe/Berlin",
  decimal_mark: "point or comma",
  encoding: "Shift_JIS",
  delimiter: "; or tab",
  list_separator: "|",
  header: "true or false",
  quotes: "true or false",
  infer_types: "true or false",
  sheet: "Sheet2",
};

/** The options that say how to read a file. */
export function readingOptions(onChange) {
  const inputs = Object.entries(EXAMPLES).map(([name, placeholder]) =>
    h("input", { name, placeholder, spellcheck: "false", autocomplete: "off", onchange: onChange }),
  );

  function query() {
    const values = Object.fromEntries(inputs.map((input) => [input.name, input.value]));
    return { ...values, column: values.column.split(/,(?=\s*\w+=)/).map((mapping) => mapping.trim()) };
  }

  const fields = h(
    "div",
    { class: "options" },
    inputs.map((input) => field(h("code", {}, input.name), input)),
  );
  return { query, element: h("details", {}, h("summary", {}, "Reading options"), fields) };
}
