import { plain, sentence } from "../ui/format.js";
import { getExactly, patch } from "./api.js";
import { same, typeOf } from "./numbers.js";

const LONGEST_QUOTE = 300;

/**
 * Gives a function that saves a merge patch of what was `opened`, laid over what is stored by then. A list keeps the
 * entries that someone else added or removed. A value that they changed too is replaced only by a second save, after the
 * first has said so.
 *
 * @param finish has the last word on the patch
 */
export function changeSaver(route, opened, finish = (changes) => changes) {
  let told = [];

  return async (changes) => {
    const clashes = [];
    const merged = laidOver(opened, changes, await getExactly(route), [], clashes);
    const news = clashes.some((clash) => !told.includes(clash));
    told = clashes;
    if (news) {
      throw new Error(
        `Someone else changed this meanwhile. ${clashes.join(" ")} Save again to put yours in its place.`,
      );
    }
    await patch(route, finish(merged));
  };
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

function mergedList(opened, mine, theirs) {
  const kept = theirs.filter((entry) => mine.includes(entry) || !opened.includes(entry));
  return [...kept, ...mine.filter((entry) => !opened.includes(entry) && !theirs.includes(entry))];
}
