import { same } from "../app/numbers.js";
import { describeFilter, filterOf, partsOf } from "../filter/conditions.js";
import { h } from "../ui/dom.js";
import { boostText, itemName, overrideTexts, pinText, quotaText, settingsOf } from "./words.js";

const keysOf = (filter) => Object.keys(filter ?? {});
const fieldOf = (part) => keysOf(part).map((key) => key.replace(/^attributes__/, "").split("__")[0]);
const shareAField = (one, other) => keysOf(one.filter).some((key) => keysOf(other.filter).includes(key));
const sameNumbers = (one, other) => same({ ...one, filter: null }, { ...other, filter: null });
const sameItems = (one, other) => same([one.filter, one.attribute], [other.filter, other.attribute]);

/**
 * The kinds of rule that come in lists. Rules have no ids, so an edited one is known by the first test of `alike` that
 * it passes with an old one. Two new rules cannot both stay if they are `rivals`.
 */
const PINS = {
  text: pinText,
  alike: [(one, other) => one.item_id === other.item_id],
  rivals: (one, other) => one.item_id === other.item_id,
};
const FILTERED = { alike: [sameItems, shareAField, sameNumbers], rivals: sameItems, members: true };
const LISTS = {
  pins: PINS,
  boosts: {
    ...FILTERED,
    text: boostText,
    rivals: (one, other) => sameItems(one, other) && same([one.from, one.until], [other.from, other.until]),
  },
  quotas: { ...FILTERED, text: quotaText },
  attributes: { text: (name) => `Sends ${name}`, alike: [], rivals: () => false },
};

/** Alternatives get along, and so do things that are left out. Two values that one field must have do not. */
function conditions(any) {
  const sameKey = (one, other) => same(keysOf(one), keysOf(other));
  return {
    text: (part) => `${any ? "Also" : "Only"} where ${describeFilter(part)}`,
    alike: [sameKey, (one, other) => same(fieldOf(one), fieldOf(other))],
    rivals: (one, other) => !any && sameKey(one, other) && !/(^|__)(not|not_in|or)$/.test(keysOf(one)[0]),
  };
}

/** The filters as lists of parts that all combine in one way. Among conditions that must all hold, an "or" is one. */
function partsOfEach(filters) {
  const split = filters.map(partsOf);
  const any = split.some((each) => each.any) && split.every((each) => each.any || each.parts.length === 1);
  return { any, lists: split.map((each, index) => (each.any && !any ? [filters[index]] : each.parts)) };
}

/** What `became` of each old rule, which is undefined for one that is gone, and the rules that were `added`. */
function follow({ alike }, before = [], after = []) {
  const added = [...after];
  const became = before.map(() => undefined);
  for (const test of [same, ...alike]) {
    for (const [index, old] of before.entries()) {
      const found = became[index] === undefined ? added.findIndex((rule) => test(old, rule)) : -1;
      if (found >= 0) {
        [became[index]] = added.splice(found, 1);
      }
    }
  }
  return { became, added };
}

const settingText = (name, value) => overrideTexts({ [name]: value }).join(", ");
const namesIn = (...objects) => [...new Set(objects.flatMap(Object.keys))];

/** What changes from one scenario to another, in words and rule by rule. A default that is spelled out is no change. */
export function differences(before, after) {
  return namesIn(settingsOf(after), settingsOf(before))
    .filter((name) => !same(before[name], after[name]))
    .flatMap((name) => {
      if (name === "filter") {
        const { any, lists } = partsOfEach([before.filter, after.filter]);
        return listDifferences(conditions(any), ...lists);
      }
      if (Object.hasOwn(LISTS, name)) {
        return listDifferences(LISTS[name], before[name], after[name]);
      }
      const [old, now] = [before, after].map((settings) => settingText(name, settings[name]));
      return name === "description" ? [now] : old === now ? [] : [`${old} → ${now}`];
    });
}

function listDifferences(kind, before, after) {
  const { became, added } = follow(kind, before, after);
  const changed = became.flatMap((rule, index) => {
    const old = kind.text(before[index]);
    if (rule === undefined) {
      return `Removes: ${old}`;
    }
    return same(rule, before[index]) ? [] : `${old} → ${kind.text(rule)}`;
  });
  return [...changed, ...added.map((rule) => `Adds: ${kind.text(rule)}`)];
}

export const differenceList = (before, after, otherwise) => textList(differences(before, after), otherwise);

export const changeList = (overrides, otherwise) => textList(overrideTexts(overrides), otherwise);

function textList(texts, otherwise = "No setting changed") {
  return h(
    "ul",
    { class: "notes changes" },
    (texts.length > 0 ? texts : [otherwise]).map((text) => h("li", {}, text)),
  );
}

/**
 * Joins two edits of one scenario, rule by rule. Gives the `settings`, the `clashes` in words, and `notes` on what had
 * to give way so that both edits fit.
 *
 * @param choose says for a clash's id whether "mine" or "theirs" stays
 */
export function merge(base, mine, theirs, choose = () => "mine") {
  const clashes = [];

  function settle(own, other, text) {
    const id = clashes.length;
    clashes.push({ id, mine: text(own), theirs: text(other) });
    return choose(id) === "theirs" ? other : own;
  }

  const settings = mergeMembers([base, mine, theirs].map(settingsOf), (name, sides) => {
    const whole = () => settle(sides[1], sides[2], (value) => settingText(name, value));
    if (name === "filter") {
      return mergeFilters(sides, settle);
    }
    if (Object.hasOwn(LISTS, name)) {
      const rules = mergeLists(LISTS[name], sides, settle);
      return rules.length > 0 ? rules : undefined;
    }
    if (name !== "exclude_events" || !sides[1] || !sides[2]) {
      return whole();
    }
    return mergeMembers([sides[0] ?? {}, sides[1], sides[2]], (type, [, own, other]) =>
      settle(own, other, (age) => (age ? settingText(name, { [type]: age }) : `Shows items after: ${type}`)),
    );
  });
  return { ...withPinsApart(settings, theirs.pins ?? []), clashes };
}

/** Of a value's base, my side and theirs, the one that was changed. If both were, and differently, `both` decides. */
function mergeValue([base, mine, theirs], both) {
  if (same(mine, base) || same(mine, theirs)) {
    return theirs;
  }
  return same(theirs, base) ? mine : both();
}

function mergeMembers(objects, both) {
  const members = namesIn(...objects).map((name) => {
    const sides = objects.map((object) => object[name]);
    return [name, mergeValue(sides, () => both(name, sides))];
  });
  return Object.fromEntries(members.filter(([, value]) => value !== undefined));
}

function mergeFilters(filters, settle) {
  const { any, lists } = partsOfEach(filters);
  return filterOf({ any, parts: mergeLists(conditions(any), lists, settle) });
}

function mergeLists(kind, [base = [], mine, theirs], settle) {
  const [own, other] = [mine, theirs].map((rules) => follow(kind, base, rules));
  const kept = base.map((old, index) => {
    const sides = [old, own.became[index], other.became[index]];
    const text = (rule) => (rule === undefined ? `Removes: ${kind.text(old)}` : kind.text(rule));
    return mergeValue(sides, () => (kind.members && mergeRule(sides)) || settle(sides[1], sides[2], text));
  });
  const rivalry = follow({ alike: [kind.rivals] }, other.added, own.added);
  const added = other.added.map((rule, index) => {
    const rival = rivalry.became[index];
    return rival === undefined || same(rival, rule) ? rule : settle(rival, rule, kind.text);
  });
  return [...kept, ...added, ...rivalry.added].filter((rule) => rule !== undefined);
}

/**
 * One may change a boost's dates, and the other add a condition to it. Gives null if the edits do not fit together, or
 * if one made it a rule for quite other items, for which the other's numbers were not meant.
 */
function mergeRule(rules) {
  const oldParts = partsOf(rules[0].filter).parts;
  const keepsAPart = ({ filter }) => partsOf(filter).parts.some((part) => oldParts.some((old) => same(old, part)));
  let fits = rules.every((rule) => rule && (sameItems(rule, rules[0]) || keepsAPart(rule)));
  const giveUp = () => {
    fits = false;
  };
  const both = (name, sides) => (name === "filter" ? mergeFilters(sides, giveUp) : giveUp());
  const rule = fits && mergeMembers(rules, both);
  return fits ? rule : null;
}

/** The editor offers everyone the same first free place. Their pins are in force, so mine take the next free one. */
function withPinsApart(settings, theirs) {
  const notes = [];
  const isTheirs = (pin) => theirs.some((other) => same(pin, other));
  const held = new Set(settings.pins?.filter(isTheirs).map(({ position }) => position));
  const taken = new Set(settings.pins?.map(({ position }) => position));
  const pins = settings.pins?.map((pin) => {
    if (isTheirs(pin) || !held.has(pin.position)) {
      return pin;
    }
    let { position } = pin;
    while (taken.has(position)) {
      position += 1;
    }
    taken.add(position);
    notes.push(`Place ${pin.position} was taken, so your pin of ${itemName(pin.item_id)} is at place ${position}.`);
    return { ...pin, position };
  });
  return { settings: pins ? { ...settings, pins } : settings, notes };
}
