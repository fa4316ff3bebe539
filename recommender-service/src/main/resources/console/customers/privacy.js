import { getExactly, path, send } from "../app/api.js";
import { link } from "../app/location.js";
import { checkbox } from "../ui/controls.js";
import { confirmFirst } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { saveDated } from "../ui/files.js";
import { counted, whole } from "../ui/format.js";
import { toast } from "../ui/toast.js";
import { allOf } from "./events.js";

async function dataOf(user) {
  const [person, events, searches] = await Promise.all([
    getExactly(path`users/${user}`),
    allOf(user, "events"),
    allOf(user, "searches"),
  ]);
  return { ...person, events, searches };
}

export async function exportCustomer(user) {
  const text = JSON.stringify({ exported_at: new Date(), ...(await dataOf(user)) }, null, 2);
  saveDated(new Blob([text], { type: "application/json" }), `customer-${user}`, "json");
}

export async function askToErase(user) {
  const { attributes, events, searches } = await dataOf(user);
  const parts = [
    counted(events.length, "event"),
    counted(Object.keys(attributes).length, "attribute"),
    `${whole(searches.length)} ${searches.length === 1 ? "search" : "searches"}`,
  ];
  const forGood = checkbox("Erase for good");
  const text = [
    h("p", {}, `This erases ${parts[0]}, ${parts[1]} and ${parts[2]} of ${user}. It cannot be undone.`),
    h("p", {}, "It covers every id that the shop has linked to them. An account that they sign in with stays."),
    h(
      "div",
      { class: "switch" },
      forGood,
      h(
        "small",
        {},
        "Choose this if the customer asked to be forgotten: files, feeds and the shop then cannot bring back what " +
          "they did until now. Without it, the next file that has them does. What they do from now on is stored either way.",
      ),
    ),
  ];
  confirmFirst("Erase this customer?", text, "Erase customer", async () => {
    const { checked } = forGood.querySelector("input");
    await send("DELETE", path`users/${user}`, { query: { for_good: checked } });
    toast(`Erased ${user}${checked ? " for good" : ""}.`, "good");
    location.assign(link("customers"));
  });
}
