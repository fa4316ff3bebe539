import { getExactly, path, send } from "../app/api.js";
import { link } from "../app/location.js";
import { checkbox } from "../ui/controls.js";
import { confirmFirst } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { counted, whole } from "../ui/format.js";
import { toast } from "../ui/toast.js";
import { allOf } from "./events.js";

/** How long the browser may take to begin saving a file. */
const DOWNLOAD_MS = 60_000;

async function dataOf(user) {
  const [person, events, searches] = await Promise.all([
    getExactly(path`users/${user}`),
    allOf(user, "events"),
    allOf(user, "searches"),
  ]);
  return { ...person, events, searches };
}

export async function exportCustomer(user) {
  const now = new Date().toISOString();
  const text = JSON.stringify({ exported_at: now, ...(await dataOf(user)) }, null, 2);
  const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  h("a", { href, download: `customer-${user}-${now.slice(0, 10)}.json` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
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
