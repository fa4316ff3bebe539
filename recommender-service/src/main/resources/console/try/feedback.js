import { path, post, remove } from "../app/api.js";
import { isStaff } from "../app/session.js";
import { iconButton } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { titleOf } from "../ui/format.js";
import { emptyTrial } from "./trial.js";

/**
 * Takes one user's feedback, and tells the parts of the page that show it. What staff do goes into a `trial`, which only
 * this page knows, until they choose to store it.
 */
export function feedbackOf(user) {
  const listeners = new Set();
  let trial = isStaff() ? emptyTrial(user) : null;

  function tell(item, type) {
    for (const listener of listeners) {
      listener(item, type);
    }
  }

  async function give(item, type) {
    if (trial) {
      trial.set(item, type);
    } else {
      await post("feedback", { user_id: user, item_id: item.item_id, type });
    }
    tell(item, type);
  }

  return {
    user,

    /** Null while feedback is stored. */
    trial: () => trial,

    /** Drops all that was tried. */
    startOver(stores) {
      trial = stores ? null : emptyTrial(user);
      tell(null);
    },

    /** The listener gets the item, if one is concerned, and the type of feedback, which is null when it was taken back. */
    onChange(listener, signal) {
      listeners.add(listener);
      signal?.addEventListener("abort", () => listeners.delete(listener));
    },

    tryInterests(interests) {
      trial.interests = interests;
      tell(null);
    },

    tryWithout(item) {
      trial.drop(item);
      tell(item, null);
    },

    async erase(item) {
      await remove(path`users/${user}/feedback/${item.item_id}`);
      tell(item, null);
    },

    buttons(item) {
      return h(
        "div",
        { class: "votes" },
        iconButton("like", `Like ${titleOf(item)}`, () => give(item, "like")),
        iconButton("dislike", `Dislike ${titleOf(item)}`, () => give(item, "dislike")),
      );
    },
  };
}
