import { same } from "../app/numbers.js";
import { describeFilter, referencesIn } from "../filter/conditions.js";
import { age, counted, minute, sentence, short } from "../ui/format.js";

export const SOURCES = {
  for_you: { label: "For you", about: "What this user is likely to want next." },
  similar: { label: "Similar items", about: "Items like the one on the page." },
  together: { label: "Bought together", about: "What goes with the item on the page, or with those in the cart." },
  again: { label: "Buy again", about: "The user's own items, those most due first." },
  recent: { label: "Recently viewed", about: "What the user looked at last." },
  popular: { label: "Popular", about: "What most people take." },
  trending: { label: "Trending", about: "What people take right now." },
  latest: { label: "Latest", about: "The newest items." },
  search: {
    label: "Search",
    about: "What matches the shopper's words. Without words, a category page in their order.",
  },
};
export const DEFAULT_SOURCE = "for_you";
export const DEFAULT_LIMIT = 10;

export const sourceOf = (scenario) => SOURCES[scenario.source ?? DEFAULT_SOURCE];

/** What can be set, without what the server says about it. */
export function settingsOf({ name: _name, version: _version, updated_at: _time, ...settings }) {
  return settings;
}

export function needsItem(scenario) {
  return ["similar", "together"].includes(scenario.source) || referencesIn(scenario).some((each) => each.$item);
}

/** Whether a user is all that its list needs: no item, no words, and no parameter without a default. */
export function needsOnlyAUser(scenario) {
  const asks = referencesIn(scenario).some((each) => each.$param && each.default === undefined);
  return !asks && !needsItem(scenario) && scenario.source !== "search";
}

export const readsContext = (scenario) => ["for_you", "popular", "search"].includes(scenario.source ?? DEFAULT_SOURCE);

/** The titles of the pinned items that have been read, by id. */
export const itemTitles = new Map();

export const itemName = (id) => itemTitles.get(id) || `Item ${id}`;
export const pinText = ({ item_id: id, position }) => `${itemName(id)} pinned to place ${position}`;

export function boostText({ filter, factor, from, until }) {
  const dates = `${from ? `, from ${minute(from)}` : ""}${until ? `, until ${minute(until)}` : ""}`;
  return `${factor < 1 ? "Buried" : "Boosted"} ×${factor}: ${describeFilter(filter)}${dates}`;
}

export const quotaNoun = (attribute) => attribute.replace(/^(genre|tag)s$/, "$1");

export function quotaText({ filter, attribute, at_least: least, at_most: most }) {
  const bounds = sentence([least && `at least ${least}`, most && `at most ${most}`].filter(Boolean).join(" and "));
  return attribute ? `${bounds} for each ${quotaNoun(attribute)}` : `${bounds} where ${describeFilter(filter)}`;
}

/** One of an entry's `rules`, such as "boosts[0]". */
export function ruleText(rule, scenario) {
  const [, kind, index] = rule.match(/^(\w+)\[(\d+)]$/) ?? [];
  const texts = {
    boosts: ({ filter, factor }) => boostText({ filter, factor }),
    quotas: quotaText,
    pins: ({ position }) => `Pinned to place ${position}`,
  };
  const setting = scenario[kind]?.[index];
  if (setting && texts[kind]) {
    return texts[kind](setting);
  }
  return rule === "explore" ? "A new item, given its chance" : sentence(rule);
}

function exclusionText(ages) {
  const each = Object.entries(ages).map(([type, text]) => (text === "forever" ? type : `${type} within ${age(text)}`));
  return each.length > 0 ? `Leaves out items after: ${each.join(", ")}` : "Shows seen items too";
}

/** Each setting in words. One that is left out is given as undefined. */
const SETTINGS = {
  source: (source) => `Source: ${sourceOf({ source }).label}`,
  limit: (limit) => counted(limit ?? DEFAULT_LIMIT, "item"),
  profile: (profile) => `Profile: ${profile ?? "the server's default"}`,
  filter: (filter) => (filter ? `Only where ${describeFilter(filter)}` : "No filter"),
  attributes: (names) => (names?.length ? `Sends ${names.join(", ")}` : "Sends no attributes"),
  one_per_group: (on) => (on ? "One variant of each product" : "Every variant of a product"),
  fill: (on) => (on === false ? "Only items with real support" : "Filled up to its length"),
  complements: (on) => (on ? "No items of the same kind" : "Items of the same kind too"),
  due: (on) => (on ? "Only items that are due" : "Items that are not due too"),
  diversity: (share) => `Variety ${short(100 * (share ?? 0))}%`,
  exclude_events: (ages) => (ages ? exclusionText(ages) : "Leaves out everything seen"),
  boosts: (boosts) => (boosts?.length ? boosts.map(boostText) : "No boosts"),
  pins: (pins) => (pins?.length ? pins.map(pinText) : "No pins"),
  quotas: (quotas) => (quotas?.length ? quotas.map(quotaText) : "No quotas"),
  rotation: (rule) =>
    rule ? `Rotates after ${counted(rule.after_impressions, "impression")} within ${age(rule.within)}` : "No rotation",
  explore: (share) => `${short(100 * (share ?? 0))}% of places for new items`,
  description: (text) => (text ? `Description: ${text}` : "No description"),
};

/** The settings of `after` that differ, with null for those that it lacks: what a variant of an experiment holds. */
export function overridesOf(before, after) {
  const names = Object.keys(settingsOf({ ...before, ...after })).filter((name) => !same(before[name], after[name]));
  return Object.fromEntries(names.map((name) => [name, after[name] ?? null]));
}

export function withOverrides(scenario, overrides) {
  return Object.fromEntries(
    Object.entries({ ...settingsOf(scenario), ...overrides }).filter(([, value]) => value !== null),
  );
}

export function overrideTexts(overrides) {
  return Object.keys(SETTINGS)
    .filter((name) => name in overrides)
    .flatMap((name) => SETTINGS[name](overrides[name] ?? undefined));
}

/** A few words for each kind of rule that a scenario has. */
export function ruleSummary({ filter, fill, complements, due, boosts, pins, quotas, rotation, explore }) {
  const number = (rules, noun) => rules?.length > 0 && counted(rules.length, noun);
  return [
    filter && "Filter",
    fill === false && "Not filled up",
    complements && "Other kinds only",
    due && "Due only",
    number(boosts, "boost"),
    number(pins, "pin"),
    number(quotas, "quota"),
    rotation && "Rotation",
    explore > 0 && "New items",
  ].filter(Boolean);
}
