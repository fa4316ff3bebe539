import { get } from "../app/api.js";
import { conditionOf, describeFilter, fieldLabel, partsOf, referencesIn } from "../filter/conditions.js";
import { absencesOf, ON_OFFER } from "../items/offer.js";
import { afterPause } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { counted, minute } from "../ui/format.js";
import { IDS_AT_ONCE } from "./known.js";
import { DEFAULT_LIMIT } from "./words.js";

const MOST_VALUES_CHECKED = 10;
const EQUALITIES = ["exact", "in", "not", "not_in"];

/** Why a rule does nothing, as far as the scenario alone tells. */
const IDLE = {
  pins: ({ position }, limit) =>
    position > limit && `No effect: the list has ${counted(limit, "place")}. The item waits for a later page.`,
  boosts({ factor, from, until }) {
    if (until && new Date(until) <= Date.now()) {
      return `No effect: it ended on ${minute(until)}.`;
    }
    if (factor === 1) {
      return "No effect: times 1 moves nothing.";
    }
    return new Date(from) > Date.now() && `No effect yet: it starts on ${minute(from)}.`;
  },
  quotas: ({ at_least: least, at_most: most }, limit) =>
    !least && most >= limit && `No effect: the list has only ${counted(limit, "place")}.`,
};

function rulesOf(settings) {
  return Object.keys(IDLE).flatMap((kind) =>
    (settings[kind] ?? []).map((rule, index) => ({
      kind,
      rule,
      field: `${kind}[${index}]`,
      idle: IDLE[kind](rule, settings.limit ?? DEFAULT_LIMIT),
    })),
  );
}

export const idleRules = (settings) => rulesOf(settings).filter(({ idle }) => idle).length;

/** Writes under each rule in these panels why it has no effect. Gives a function that takes the settings after a change. */
export function effectNotes(panels, settings) {
  const answers = new Map();
  let latest = settings;

  function find(filter, fields = "item_id", limit = 1) {
    const query = { filter: JSON.stringify(filter), fields, limit };
    const key = JSON.stringify(query);
    if (!answers.has(key)) {
      const answer = get("items", query).then(({ items }) => items);
      answers.set(key, answer);
      answer.catch(() => answers.delete(key));
    }
    return answers.get(key);
  }

  async function draw() {
    const drawn = latest;
    const notes = await notesOn(drawn, find);
    if (drawn !== latest) {
      return;
    }
    for (const old of panels.flatMap((panel) => [...panel.querySelectorAll(".idle")])) {
      old.remove();
    }
    for (const [field, texts] of notes) {
      const [target] = panels.flatMap((panel) => panel.querySelector(`[data-field="${field}"]`) ?? []);
      target?.append(...texts.filter(Boolean).map((text) => h("p", { class: "idle" }, text)));
    }
  }

  const redraw = afterPause(() => panels[0].isConnected && draw());
  draw();
  return (next) => {
    latest = next;
    redraw();
  };
}

/** A question that the catalogue refuses is about a rule that cannot be saved, which the preview then says. */
function notesOn(settings, find) {
  const allowed = fixedParts(settings.filter);
  const notesOf = {
    pins: (pin) => pinNotes(pin, settings.pins, allowed, find),
    boosts: ({ filter }) => filterNotes(filter, allowed, find),
    quotas: ({ filter }) => filterNotes(filter, allowed, find),
  };
  const quietly = (notes) => notes.catch(() => []);
  return Promise.all([
    quietly(eligibilityNotes(settings.filter, allowed, find)).then((texts) => ["filter", texts]),
    ...rulesOf(settings).map(async ({ kind, rule, field, idle }) => [
      field,
      [idle, ...(await quietly(notesOf[kind](rule)))],
    ]),
  ]);
}

/** What an item must pass on every page and for every user. */
function fixedParts(filter) {
  const { any, parts } = partsOf(filter);
  return (any ? [filter] : parts).filter((part) => referencesIn(part).length === 0);
}

const noneOnOffer = async (parts, find) => (await find({ and: [JSON.parse(ON_OFFER), ...parts] })).length === 0;

async function eligibilityNotes(filter, allowed, find) {
  const empty = allowed.length > 0 && (await noneOnOffer(allowed, find));
  return [empty && "No item on offer passes this, so the list is empty.", ...(await spellingNotes(filter, find))];
}

async function filterNotes(filter, allowed, find) {
  const parts = fixedParts(filter);
  const unmatched = parts.length > 0 && (await noneOnOffer([...allowed, ...parts], find));
  const why = unmatched && ((await noneOnOffer(parts, find)) ? "on offer" : "that may appear here");
  return [why && `No effect: no item ${why} matches.`, ...(await spellingNotes(filter, find))];
}

/** The server compares texts letter for letter, so "comedy" is not "Comedy". */
async function spellingNotes(filter, find) {
  const conditions = partsOf(filter).parts.map(conditionOf);
  const notes = conditions
    .filter((condition) => EQUALITIES.includes(condition?.lookup))
    .flatMap(({ key, lookup, value }) =>
      [value]
        .flat()
        .filter((text) => typeof text === "string")
        .slice(0, MOST_VALUES_CHECKED)
        .map((text) => spellingNote(key, lookup, text, find)),
    );
  return await Promise.all(notes);
}

async function spellingNote(key, lookup, text, find) {
  if ((await find({ [`${key}__exact`]: text })).length > 0) {
    return null;
  }
  const [item] = await find({ [`${key}__iexact`]: text }, "item_id,title,genres,tags,attributes");
  const values = item ? [key.startsWith("attributes__") ? item.attributes[fieldLabel(key)] : item[key]].flat() : [];
  const meant = values.find((value) => String(value).toLowerCase() === text.toLowerCase());
  const fault = lookup.startsWith("not")
    ? `Leaving out “${text}” has no effect: no item has it.`
    : `No item has “${text}”.`;
  return meant ? `${fault} Capitals count, and items have “${meant}”.` : fault;
}

/** Neighbouring pins ask the same questions, and so share the answers. */
async function pinNotes(pin, pins, allowed, find) {
  const start = pins.indexOf(pin) - (pins.indexOf(pin) % IDS_AT_ONCE);
  const ids = { item_id__in: pins.slice(start, start + IDS_AT_ONCE).map(({ item_id: id }) => id) };
  const among = async (parts, fields) =>
    (await find({ and: [ids, ...parts] }, fields, IDS_AT_ONCE)).find(({ item_id: id }) => id === pin.item_id);
  const item = await among([], "item_id,hidden,withheld,attributes");
  const [absence] = item ? absencesOf(item) : [{ label: "Not in the catalogue" }];
  if (absence) {
    return [`No effect: the item is not on offer (${absence.label}).`];
  }
  const passes = await Promise.all(allowed.map((part) => among([part])));
  const failed = allowed.filter((_, index) => !passes[index]).map(describeFilter);
  const soldOut = item.attributes?.in_stock === false;
  if (failed.length > 0) {
    return [
      `No effect: the item ${soldOut ? "is out of stock, and " : ""}fails the condition “${failed.join(" and ")}”.`,
    ];
  }
  return [soldOut && "The item is out of stock. It is shown all the same, since no condition leaves it out."];
}
