// An item as elements of a page.

import { segment } from "./http.js";

const LINK = /^https?:/;
const IMAGE = /^(https?:|data:image\/)/;
export const OWN_FIELDS = ["item_id", "title", "reason", "price", "regular_price", "currency", "image", "url"];
const BLANK = "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg'/%3E";

export function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

/** The browser's own parser says what the scheme is, whatever spaces and capitals disguise it. */
function address(value, allowed) {
  const [first] = [value].flat();
  try {
    const { href } = new URL(first, document.baseURI);
    return first && typeof first === "string" && allowed.test(href) ? href : null;
  } catch {
    return null;
  }
}

function money(price, currency, language) {
  if (!/^-?\d+(\.\d+)?$/.test(price)) {
    return price;
  }
  try {
    const style = currency ? { style: "currency", currency } : { minimumFractionDigits: 2 };
    return new Intl.NumberFormat(language || undefined, style).format(price);
  } catch {
    return `${price} ${currency ?? ""}`;
  }
}

/** What a card may show of an item, by the names that a template uses. */
export function fieldsOf({ item_id, title, reason, attributes = {} }, { roles = {} }, rowCurrency, link, language) {
  const currency = attributes[roles.currency ?? "currency"] || rowCurrency;
  const [price, regular] = [attributes[roles.price], attributes[roles.regular_price]];
  // A scenario may list the regular price itself, and then it comes outside a sale too.
  const reduced = Number.parseFloat(regular) > Number.parseFloat(price);
  return {
    ...attributes,
    item_id,
    title: title ?? item_id,
    reason: reason?.text,
    price: money(price, currency, language),
    regular_price: reduced ? money(regular, currency, language) : null,
    currency,
    image: attributes[roles.image],
    url: link?.replaceAll("{item_id}", segment(item_id)) ?? attributes[roles.url],
  };
}

/** Screen readers do not announce a line through text, so a word that only they meet goes before it. */
export function defaultCard(wasLabel) {
  const was = wasLabel && [
    " ",
    element("small", {}, `${wasLabel} `),
    element("s", { part: "regular-price", "data-text": "regular_price" }),
  ];
  return element(
    "a",
    { part: "link", "data-link": "url" },
    element("img", { part: "image", "data-image": "image", alt: "", loading: "lazy" }),
    element("span", { part: "title", "data-text": "title" }),
    element("span", { part: "prices" }, element("span", { part: "price", "data-text": "price" }), ...(was || [])),
  );
}

/** Item data only ever becomes text or a checked address, never markup. */
export function fill(card, fields) {
  for (const node of card.querySelectorAll("[data-if]")) {
    if (!fields[node.dataset.if]) {
      node.remove();
    }
  }
  for (const node of card.querySelectorAll("[data-text], [data-link], [data-image]")) {
    const { text, link, image } = node.dataset;
    const href = link && address(fields[link], LINK);
    if (text) {
      node.textContent = [fields[text] ?? []].flat().join(", ");
    }
    if (href) {
      node.href = href;
    }
    if (image) {
      node.addEventListener("error", () => node.setAttribute("src", BLANK), { once: true });
      node.src = address(fields[image], IMAGE) ?? BLANK;
    }
  }
}
