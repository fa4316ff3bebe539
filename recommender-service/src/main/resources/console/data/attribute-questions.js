import { h } from "../ui/dom.js";

export const ROLES = [
  ["", "None"],
  ["price", "Price"],
  ["currency", "Currency"],
  ["regular_price", "Regular price"],
  ["sale_price", "Sale price"],
  ["sale_from", "Start of the sale"],
  ["sale_until", "End of the sale"],
  ["image", "Image"],
  ["url", "Link to its page"],
  ["text", "Text, for similarity"],
  ["vector", "Vector, for similarity"],
  ["group", "Group of variants"],
  ["published", "Date of publication"],
  ["expires", "Date of expiry"],
  ["alias", "Other ids, such as SKUs"],
];

/** From the widest to the narrowest. */
export const VISIBILITIES = [
  ["public", "Everyone"],
  ["users", "Signed-in users"],
  ["private", "Staff and services"],
];

const SHOWN_BY_ROLE = ["price", "currency", "regular_price", "image", "url"];
const EFFECTS = {
  sale_price: "Where it is below the price, it becomes the price that customers see.",
  published: "An item is not offered before this date.",
  expires: "An item is not offered from this date on.",
  alias: "Events that are stored under one of these ids move to its item, and stay there if you change this back.",
};

export const labelOf = (choices, value) => choices.find(([known]) => known === (value ?? ""))?.[1] ?? value;
const narrowness = (visibility) => VISIBILITIES.findIndex(([known]) => known === visibility);

/** What to ask before a setting is saved, as a `title`, a `text` and a `verb`; or null if it exposes and replaces nothing. */
export function questionFor(attributes, name, setting, value) {
  const attribute = attributes.find((each) => each.name === name) ?? { name, visibility: "users", role: null };
  if (setting === "role") {
    return roleQuestion(attribute, value, attributes);
  }
  const widens = setting === "visibility" && narrowness(value) < narrowness(attribute.visibility);
  return widens ? wideningQuestion(attribute, value) : null;
}

function wideningQuestion({ name, visibility }, wider) {
  const whom = labelOf(VISIBILITIES, wider).toLowerCase();
  const readers = wider === "public" ? "Any visitor of your site" : "Any customer who signs in";
  return {
    title: `Show ${name} to ${whom}?`,
    text: `Until now, only ${labelOf(VISIBILITIES, visibility).toLowerCase()} see it. ${readers} could then read it on every item, and filter and sort by it.`,
    verb: `Show it to ${whom}`,
  };
}

function roleQuestion({ name, role: before, visibility }, role, attributes) {
  const holder =
    role !== "text" && attributes.find((other) => other.role === role && other.name !== name && other.count);
  const effects = [
    before && `It is no longer read as “${labelOf(ROLES, before)}”.`,
    holder && `${holder.name} loses this role.`,
    SHOWN_BY_ROLE.includes(role) &&
      visibility !== "public" &&
      "Any visitor can then read it, unless someone has chosen who sees it.",
    EFFECTS[role],
    "A new model is built.",
  ];
  return {
    title: role ? `Read ${name} as “${labelOf(ROLES, role)}”?` : `Take the role of ${name} away?`,
    text: effects.filter(Boolean).map((effect) => h("p", {}, effect)),
    verb: "Change the role",
  };
}
