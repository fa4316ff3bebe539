import { plain, sentence } from "../ui/format.js";
import { getExactly, patch } from "./api.js";
import { same, typeOf } from "./numbers.js";

const LONGEST_QUOTE = 300;

/** The members of `edited` that differ from those that were `opened`. */
export const changesTo = (opened, edited) =>
  Object.fromEntries(Object.entries(edited).filter(([name, value]) => !same(value, opened[name])));

/**
 * Gives a function that lays changes to what was `opened` over what is `stored` by then. A list keeps the entries that
 * someone else added or removed. For a value that they changed too it throws once, so that only a second save replaces it.
 */
export function changeMerger(opened) {
  let told = [];

  return (changes, stored) => {
    const clashes = [];
    const merged = laidOver(opened, changes, stored, [], clashes);
    const news = clashes.some((clash) => !told.includes(clash));
    told = clashes;
    if (news) {
      throw new Error(
        `Someone else changed this meanwhile. ${clashes.join(" ")} Save again to put yours in its place.`,
      );
    }
    return merged;
  };
}

/**
 * As `changeMerger`, for a route that takes a merge patch.
 *
 * @param finish has the last word on the patch
 */
export function changeSaver(route, opened, finish = (changes) => changes) {
  const merge = changeMerger(opened);
  return async (changes) => patch(route, finish(merge(changes, await getExactly(route))));
}

function laidOver(opened, mine, theirs, steps, clashes) {
  if (same(opened, theirs)) {
    return mine;
  }
  if ([mine, theirs ?? {}].every((value) => typeOf(value) === "object")) {
    const inner = ([name, value]) => [
      name,
      laidOver(member(opened, name), value, member(theirs, name), [...steps, name], clashes),
    ];
    return Object.fromEntries(Object.entries(mine).map(inner));
  }
  if ([opened ?? [], mine, theirs ?? []].every(Array.isArray)) {
    return mergedList(opened ?? [], mine, theirs ?? []);
  }
  if (!same(mine, theirs)) {
    const name = steps.length > 1 ? `"${steps.slice(1).join(" › ")}"` : sentence(steps[0]);
    clashes.push(`${name} ${typeOf(theirs) ? `is now "${excerpt(plain(theirs))}"` : "was removed"}.`);
  }
  return mine;
}

const excerpt = (text) => (text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
const member = (value, name) => (typeOf(value) === "object" && Object.hasOwn(value, name) ? value[name] : undefined);

/** Their list of texts, with what I added to the one that I opened, and without what I took out. */
export function mergedList(opened, mine, theirs) {
  const kept = theirs.filter((entry) => mine.includes(entry) || !opened.includes(entry));
  return [...kept, ...mine.filter((entry) => !opened.includes(entry) && !theirs.includes(entry))];
}
