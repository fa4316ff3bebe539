import { path, post, remove } from "../app/api.js";
import { iconButton } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { titleOf } from "../ui/format.js";

/** Writes one user's feedback, and tells the parts of the page that show it. */
export function feedbackOf(user) {
  const listeners = [];

  function tell(item, type) {
    for (const listener of listeners) {
      listener(item, type);
    }
  }

  async function give(item, type) {
    await post("feedback", { user_id: user, item_id: item.item_id, type });
    tell(item, type);
  }

  return {
    user,

    /** The listener gets the item and the type of feedback, which is null when it was taken back. */
    onChange: (listener) => listeners.push(listener),

    async takeBack(item) {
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
