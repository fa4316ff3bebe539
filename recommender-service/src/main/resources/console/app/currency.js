import { money } from "../ui/format.js";
import { get } from "./api.js";
import { loadAttributes, nameWithRole } from "./catalogue.js";

let shop = { currency: "", mixed: false };

/** An event's value, or a sum of them, in the currency that the latest `loadCurrency` found. */
export const amount = (number) => money(number, shop.currency);

export const hasSeveralCurrencies = () => shop.mixed;

/** Events name no currency. They are taken to be in that of the items, if all that name one agree. */
export async function loadCurrency() {
  await loadAttributes();
  const name = nameWithRole("currency");
  const first = name && (await currencyWhere(name, {}));
  const mixed = Boolean(first && (await currencyWhere(name, { not: { [`attributes__${name}__iexact`]: first } })));
  shop = { currency: (!mixed && first) || "", mixed };
}

/** Figures are worth showing without their currency, so a failure gives none. */
async function currencyWhere(name, conditions) {
  // Only a text that is not empty is greater than the empty one.
  const filter = JSON.stringify({ [`attributes__${name}__gt`]: "", ...conditions });
  const found = await get("items", { filter, limit: 1, fields: "attributes" }).catch(() => null);
  return [found?.items[0]?.attributes[name]].flat()[0];
}
