import { get } from "../app/api.js";
import { loadCatalogue } from "../app/catalogue.js";
import { itemTitles } from "./words.js";

/** An address has room for only so many ids. */
export const IDS_AT_ONCE = 20;

/** What a scenario's fields offer to choose from. */
export async function loadKnown() {
  const [catalogue, types] = await Promise.all([loadCatalogue(), get("event-types")]);
  return { ...catalogue, eventTypes: types.items };
}

/** Lets the texts about these scenarios name their pinned items by title. Failing that, they give the ids. */
export async function loadTitles(...scenarios) {
  const pinned = new Set(scenarios.flatMap((scenario) => scenario?.pins ?? []).map((pin) => pin.item_id));
  const unknown = [...pinned].filter((id) => !itemTitles.has(id));
  while (unknown.length > 0) {
    const filter = JSON.stringify({ item_id__in: unknown.splice(0, IDS_AT_ONCE) });
    const { items } = await get("items", { filter, fields: "item_id,title" }).catch(() => ({ items: [] }));
    for (const { item_id: id, title } of items) {
      itemTitles.set(id, title);
    }
  }
}
