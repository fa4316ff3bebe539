import { fill, h } from "./dom.js";
import { notice } from "./layout.js";

const LAST_STEP = /(\.[^.[]*|\[[^[]*)$/;

const NOUNS = new Map([
  ["after_impressions", "number of impressions"],
  ["at_least", "minimum"],
  ["at_most", "maximum"],
  ["exclude_events", "rule for seen items"],
  ["from", "start"],
  ["item_id", "item"],
  ["one_per_group", "choice of one variant"],
  ["until", "end"],
  ["url", "address"],
  ["username", "user name"],
  ["within", "period"],
]);

/** Fields whose members the user names, and how to speak of one of those. */
const OWNERS = {
  attributes: "the attribute",
  context: "the visit's",
  exclude_events: "the rule for",
  options: "the option",
  param: "the request's",
  shares: "the weight of variant",
  variants: "variant",
};
const OWNED = String.raw`(?:${Object.keys(OWNERS).join("|")})\.[\w-]+`;
const STEP = new RegExp(String.raw`${OWNED}|[^.[]+(?:\[\d+])?`, "g");
const PATH = new RegExp(
  String.raw`(?<![\w./-])(?:${OWNED}|[a-z_]+\[\d+]|rotation\.\w+|at_least\b|at_most\b|exclude_events\b|one_per_group\b)(?:\.\w+|\[\d+])*`,
  "g",
);
const QUOTED = /((?<!\w)'.*?'(?!\w))/;

/** The server's advice for programs, and what to say in its place. The last takes out any other that names a route. */
const ADVICE = [
  [/; close each with PUT \/attributes\/.*/, "; close them under Attributes"],
  [/PUT \/attributes\/\S+ can (take that role away)/g, "an administrator can $1 under Attributes"],
  [/PUT \/event-types\/\S+ declares another/g, "an administrator can declare another under Attributes"],
  [/declare it with PUT \/event-types\/\{name}/g, "declare it under Attributes"],
  [/import the whole catalogue with missing=hide/g, "import a file as the whole catalogue"],
  [/; [^;']*\b(GET|PUT|POST|PATCH|DELETE) \/[^;]*/g, ""],
];

let notes = 0;

/** One of the server's texts without its routes and the paths of its fields. What it quotes is the user's, and stays. */
export function plainWords(text) {
  const rewrite = (piece) =>
    piece
      .replace(PATH, (field) => nameOf(field))
      .replace(/\bits the /g, "its ")
      .replace(/later than from\b/, "later than the start");
  return ADVICE.reduce((rest, [advice, instead]) => rest.replace(advice, instead), text)
    .replace(/\battributes__([^\s']+?)(__[a-z_]+)?(?=[\s',;:]|$)/g, "$1")
    .split(QUOTED)
    .map((piece, index) => (index % 2 === 0 ? rewrite(piece) : piece))
    .join("");
}

/**
 * "variants.b.quotas[0].at_least" as "the minimum of quota 1 of variant b".
 *
 * @param known how much of the path goes without saying
 */
function nameOf(field, known = 0) {
  const steps = [...field.matchAll(STEP)].filter((step) => step.index + step[0].length > known);
  return steps
    .map(([step]) => stepName(step))
    .reverse()
    .join(" of ");
}

function stepName(step) {
  const [owner, member] = step.split(".");
  const [, list, index] = step.match(/^(.+?)s?\[(\d+)]$/) ?? [];
  if (member) {
    return `${OWNERS[owner]} ${member}`;
  }
  return list
    ? `${list.replaceAll("_", " ")} ${Number(index) + 1}`
    : `the ${NOUNS.get(step) ?? step.replaceAll("_", " ")}`;
}

export function clearRefusals(root) {
  for (const note of root.querySelectorAll(".refusal")) {
    note.remove();
  }
  for (const control of root.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
  }
}

/**
 * Puts each cause of a refusal under its field, which is the element with that `name` or `data-field`. For
 * "pins[1].position" the rule "pins[1]" or the part "pins" will do. Gives the causes that have no field here.
 */
export function placeRefusals(root, failure) {
  clearRefusals(root);
  const homeless = [];
  for (const { field, detail } of causesOf(failure)) {
    const found = find(root, field);
    if (found) {
      mark(found.target, inWords(field, detail, found.name));
    } else {
      homeless.push(field && !detail.includes(field) ? `${nameOf(field)}: ${plainWords(detail)}` : plainWords(detail));
    }
  }
  return homeless;
}

/** Places a refusal, shows the rest of it in `area`, and takes the reader to the first cause. */
export function showRefusal(root, area, failure) {
  const rest = placeRefusals(root, failure).map((reason) => h("p", { class: "sentence" }, reason));
  fill(area, rest.length > 0 && notice("bad", rest));
  root.querySelector("[aria-invalid]")?.focus({ preventScroll: true });
  (root.querySelector(".refusal") ?? area).scrollIntoView({ block: "center" });
}

/** A refusal without a list of causes begins with the name of its field, if it has one. */
function causesOf({ message, detail = message, causes = [] }) {
  return causes.length > 0 ? causes : [{ field: detail.split(" ")[0], detail }];
}

function find(root, name) {
  if (!name) {
    return null;
  }
  const escaped = CSS.escape(name);
  const target = root.querySelector(`[data-field="${escaped}"], [name="${escaped}"]`);
  const outer = name.replace(LAST_STEP, "");
  return target ? { target, name } : outer !== name && find(root, outer);
}

/** Under its field, a cause needs no path: "pins[1].position is 3, which pins[0] has too" is about "the position" and "pin 1". */
function inWords(field, detail, place) {
  const subject = nameOf(field, place.length) || (field.endsWith("]") ? "this" : nameOf(field, field.length - 1));
  const cause = detail.startsWith(`${field} `) ? detail.slice(field.length + 1) : detail;
  return cause !== detail || /^(is|has|must) /.test(cause) ? `${subject} ${plainWords(cause)}` : plainWords(detail);
}

function mark(target, text) {
  notes += 1;
  const note = h("p", { class: "refusal sentence", role: "alert", id: `refusal-${notes}` }, text);
  const isControl = target.matches("input, select, textarea");
  if (isControl) {
    target.ariaInvalid = "true";
    target.setAttribute("aria-describedby", note.id);
  }
  (isControl
    ? (target.closest(".rule, .field, [data-field]:not(input, select)") ?? target.parentElement)
    : target
  ).append(note);
}
