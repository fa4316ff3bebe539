import { get, path, post } from "../app/api.js";

const LONGEST_HISTORY = 500;
const LONGEST_CONTEXT = 20;
const MIDDLE_RATING = 2.75;

/** Feedback and interests that are tried on top of a user's own. None of it is stored. */
export function emptyTrial(user) {
  const tried = new Map();
  const dropped = new Set();

  /** The records as they would be, newest first. A tried one stands in for all others of its item. */
  const laidOver = (records) => [
    ...[...tried.values()].reverse(),
    ...records.filter(({ item_id: id }) => !tried.has(id) && !dropped.has(id)),
  ];

  const trial = {
    /** Null for the stored ones. */
    interests: null,
    laidOver,
    isEmpty: () => tried.size + dropped.size === 0 && !trial.interests,
    typeOf: (id) => tried.get(id)?.type,

    set({ item_id: id, title }, type) {
      tried.delete(id);
      tried.set(id, { item_id: id, title, type, tried: true });
    },

    /** What was only tried goes first, which brings the item's stored records back. */
    drop: ({ item_id: id }) => tried.delete(id) || dropped.add(id),

    /** An estimate: a list for a visitor knows which items they took, but not how or when. */
    async list({ profile, limit, genre, diversity, attributes }) {
      const [stored, person, types] = await Promise.all([
        get(path`users/${user}/feedback`, { limit: LONGEST_HISTORY }),
        get(path`users/${user}`),
        get("event-types"),
      ]);
      const { taken, refused } = opinionsOf(laidOver(stored.items), types.items);
      return post("recommend", {
        history: taken.reverse(),
        exclude: refused,
        context: contextOf(person.attributes, trial.interests),
        profile,
        limit,
        genre: genre ? [genre] : [],
        diversity: Number(diversity),
        attributes: attributes.split(",").filter(Boolean),
      });
    },
  };
  return trial;
}

/** The latest rating, like or dislike of an item decides, and without one its latest event does. */
function opinionsOf(records, types) {
  const isVerdict = ({ type }) => ["rating", "like", "dislike"].includes(type);
  const weights = new Map(types.map(({ name, weight }) => [name, weight]));
  const opinions = { taken: [], refused: [] };
  for (const [id, ofItem] of Map.groupBy(records, (record) => record.item_id)) {
    const { type, rating } = ofItem.find(isVerdict) ?? ofItem[0];
    const weight = type === "rating" ? rating - MIDDLE_RATING : weights.get(type);
    if (weight < 0) {
      opinions.refused.push(id);
    } else if (weight > 0 || type === "rating") {
      opinions.taken.push(id);
    }
  }
  return opinions;
}

function contextOf({ interests: stored, ...attributes }, tried) {
  const interests = tried ?? stored ?? [];
  const flat = Object.entries(attributes).filter(([, value]) => !Array.isArray(value));
  const entries = flat.map(([name, value]) => [name, typeof value === "boolean" ? String(value) : value]);
  return Object.fromEntries(
    [...(interests.length > 0 ? [["interests", interests]] : []), ...entries].slice(0, LONGEST_CONTEXT),
  );
}
