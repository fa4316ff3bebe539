import { getAll, path } from "../app/api.js";
import { sentence } from "../ui/format.js";

const LONGEST_PAGE = 1000;
const DEEDS = new Map([
  ["like", "Liked"],
  ["dislike", "Disliked"],
  ["view", "Viewed"],
  ["click", "Clicked"],
  ["cart", "Put in the cart"],
  ["purchase", "Bought"],
  ["return", "Returned"],
  ["impression", "Was shown"],
]);

/** What an event says that its user did, such as "Bought". */
export const deedOf = ({ type, rating }) => DEEDS.get(type) ?? (type === "rating" ? `Rated ${rating}` : sentence(type));

/** All of a user's "events" or "searches", newest first. */
export const allOf = (user, part) => getAll(path`users/${user}/${part}`, { limit: LONGEST_PAGE });
