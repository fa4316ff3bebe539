import { get, getAll } from "./api.js";
import { typeOf } from "./numbers.js";
import { isStaff } from "./session.js";

const SAMPLE = 100;
const MOST_SUGGESTIONS = 100;
const DEFAULT_ROLES = { image_url: "image", price: "price", currency: "currency", regular_price: "regular_price" };
const CARD_ROLES = Object.values(DEFAULT_ROLES);
const TIME_ROLES = ["published", "expires", "sale_from", "sale_until"];
const DATE = /^\d{4}-\d\d-\d\d/;

let roles = {};

/** The attributes that draw a card, as the latest `loadAttributes` found them. */
export const cardAttributes = () => CARD_ROLES.flatMap((role) => roles[role] ?? []).join(",");
export const nameWithRole = (role) => roles[role];
export const attributeWithRole = (item, role) => roles[role] && item.attributes?.[roles[role]];

/** Only staff may list the attributes. For others they are those of some items, with the roles that go by name. */
export async function loadAttributes(sample) {
  const attributes = isStaff() ? await getAll("attributes") : attributesOf(await (sample ?? sampleItems()));
  roles = Object.fromEntries(
    attributes.filter(({ role, count }) => role && count).map(({ role, name }) => [role, name]),
  );
  return attributes;
}

/**
 * What a filter can read: each field with its `key`, `label`, `type`, whether it is a `list` or a `time`, and some of
 * its `values`.
 */
export async function loadCatalogue() {
  const sample = sampleItems();
  const [attributes, items, genres] = await Promise.all([
    loadAttributes(sample),
    sample,
    get("genres", { limit: MOST_SUGGESTIONS }),
  ]);
  const filterable = attributes.filter(
    ({ name, type, role }) => type !== "object" && role !== "vector" && !name.includes("__"),
  );
  const valuesOf = (read) => items.flatMap((item) => read(item) ?? []);
  const fields = [
    ...filterable.map(({ name, type, role }) => {
      const values = role === "image" ? [] : valuesOf((item) => item.attributes[name]);
      const time = TIME_ROLES.includes(role) || /(_at|date|timestamp)$/i.test(name) || DATE.test(values[0]);
      return { ...field(`attributes__${name}`, name, type, values), time };
    }),
    field(
      "genres",
      "Genres",
      "array",
      genres.items.map((entry) => entry.genre),
    ),
    field(
      "tags",
      "Tags",
      "array",
      valuesOf((item) => item.tags),
    ),
    field("title", "Title", "string", []),
    field("item_id", "Item id", "string", []),
  ];
  return { attributes, fields };
}

function field(key, label, type, values) {
  const list = type === "array";
  const texts = values.filter((value) => typeof value === "string");
  return {
    key,
    label,
    list,
    type: list ? (typeOf(values[0]) === "number" ? "number" : "string") : type,
    values: [...new Set(texts)].slice(0, MOST_SUGGESTIONS).sort(),
  };
}

async function sampleItems() {
  return (await get("items", { limit: SAMPLE, fields: "tags,attributes" })).items;
}

function attributesOf(items) {
  const entries = items.flatMap((item) => Object.entries(item.attributes)).filter(([, value]) => value !== null);
  return [...Map.groupBy(entries, ([name]) => name)]
    .map(([name, found]) => ({
      name,
      type: typeOf(found[0][1]),
      role: Object.hasOwn(DEFAULT_ROLES, name) ? DEFAULT_ROLES[name] : null,
      count: found.length,
    }))
    .sort((a, b) => a.name.localeCompare(b.name));
}
