import { get } from "../app/api.js";
import { isAdmin } from "../app/session.js";
import { button, searchBox } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { counted } from "../ui/format.js";
import { emptyState, region } from "../ui/states.js";

const SHOWN = 30;

/** Only administrators may list the users. Anyone else types an id. */
export function pickUser(onPick) {
  let q = "";

  function pick(user) {
    dialog.close();
    onPick(user);
  }

  async function draw() {
    if (!isAdmin()) {
      const take = q ? button(`Use ${q}`, () => pick(q)) : null;
      return emptyState("person", "Type a user's whole id", "Only administrators can look through the users.", take);
    }
    const { items } = await get("users", { q, limit: SHOWN });
    if (items.length === 0) {
      const start = q ? button(`Start as ${q}`, () => pick(q)) : null;
      return emptyState("person", "No such user has given feedback", "Users need no registration.", start);
    }
    return h(
      "ul",
      { class: "choices" },
      items.map((user) => h("li", {}, choice(user, pick))),
    );
  }

  const users = region(draw);
  const box = searchBox(isAdmin() ? "Search by the start of an id" : "A user's id", q, (text) => {
    q = text;
    users.reload();
  });
  const dialog = openDialog("Pick a user", [box, users.element], "picker");
}

function choice(user, pick) {
  return h(
    "button",
    { type: "button", onclick: () => pick(user.user_id) },
    h("span", { class: "clip" }, user.user_id),
    h("small", {}, counted(user.feedback_count, "interaction")),
  );
}
