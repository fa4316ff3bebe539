// What all pages share. To host the shop elsewhere, import from your Kindred's full address.
import { connect } from "../kindred.js";

export const $ = (selector, within = document) => within.querySelector(selector);
export const dollars = new Intl.NumberFormat("en", { style: "currency", currency: "USD" }).format;

export function complain(error) {
  $("#problem").textContent = `The shop cannot show this: ${error.message}.`;
  $("#problem").hidden = false;
}

/** A real site writes its key into the page. Each demo has its own, so here it comes in the first link. */
function browserKey() {
  const key = new URLSearchParams(location.search).get("key") ?? localStorage.getItem("shop-key");
  if (!key?.startsWith("kbk_")) {
    throw new Error("it has no browser key. Open the shop's link that `kindred serve --demo` printed");
  }
  localStorage.setItem("shop-key", key);
  return key;
}

function start() {
  const key = browserKey();
  const client = connect({ key, consent: localStorage.getItem("shop-personal") === "false" });
  for (const element of document.querySelectorAll("kindred-row, kindred-search")) {
    element.setAttribute("key", key);
  }
  // The choice may also be made in another tab.
  const showChoice = () => {
    $("#personal").checked = client.personal;
  };
  showChoice();
  client.addEventListener("change", showChoice);
  $("#personal").onchange = ({ target }) => {
    localStorage.setItem("shop-personal", target.checked);
    client.setConsent(target.checked);
  };
  return client;
}

export const fetchFilm = (kindred, id) => kindred.get(`/items/${encodeURIComponent(id)}`);
export const isSoldOut = ({ attributes }) => attributes.in_stock === false;

export const cart = {
  read: () => JSON.parse(localStorage.getItem("shop-cart")) ?? [],
  /** It stays the same until the cart changes, so an order that is sent twice is still one. */
  orderId: () => localStorage.getItem("shop-order") ?? "first",
  write(films) {
    localStorage.setItem("shop-order", crypto.getRandomValues(new Uint32Array(2)).join("-"));
    localStorage.setItem("shop-cart", JSON.stringify(films));
    showCount();
  },
};

function showCount() {
  $("#cart-count").textContent = cart.read().length;
}

/** Runs a page's own code, at first and when the Back button brings the page back with an older cart. */
export function run(page) {
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  (async () => {
    const kindred = start();
    showCount();
    addEventListener("storage", showCount);
    await page(kindred);
  })().catch(complain);
}

export function draw(node, film) {
  const { item_id, title, attributes } = film;
  const price = attributes.price === undefined ? "" : dollars(attributes.price);
  $(".title", node).textContent = title ?? item_id;
  $(".price", node).textContent = isSoldOut(film) ? "Sold out" : price;
  $("img", node).src = attributes.image_url ?? "icon.svg";
  $("a", node)?.setAttribute("href", `product.html?item=${encodeURIComponent(item_id)}`);
  return node;
}

/** Links to a facet's values, each with its number of films. The chosen value is not in the filter, so the others stay. */
export async function showFacet(kindred, facet, { chosen, filter, queryOf = (genre) => ({ genre }) } = {}) {
  const inStock = JSON.stringify({ ...filter, attributes__in_stock: true });
  const { facets } = await kindred.get("/search", { filter: inStock, facets: facet, limit: 1 });
  const entries = facets[facet].map(({ value, count }) => {
    const [entry, link, number] = ["li", "a", "small"].map((tag) => document.createElement(tag));
    const href = `genre.html?${new URLSearchParams(queryOf(value))}`;
    Object.assign(link, { className: "pill", href, ariaCurrent: value === chosen });
    number.textContent = count;
    link.append(`${value} `, number);
    entry.append(link);
    return entry;
  });
  $(`#${facet}`).replaceChildren(...entries);
  return facets[facet].map(({ value }) => value);
}
