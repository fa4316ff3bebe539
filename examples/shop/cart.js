import { $, cart, dollars, draw, fetchFilm, isSoldOut, run } from "./shop.js";

function line(film) {
  const node = draw($("#line").content.cloneNode(true), film);
  $("button", node).ariaLabel = `Remove ${film.title}`;
  $("button", node).onclick = () => {
    cart.write(cart.read().filter(({ item_id }) => item_id !== film.item_id));
    show();
  };
  return node;
}

function show() {
  const films = cart.read();
  const total = films.reduce((sum, film) => sum + (isSoldOut(film) ? 0 : (film.attributes.price ?? 0)), 0);
  $("#lines").replaceChildren(...films.map(line));
  $("#total").textContent = films.length ? `Total: ${dollars(total)}` : "Your cart is empty.";
  $("#order").hidden = !films.length;
  $("#problem").hidden = true;
  $("kindred-row").setAttribute("items", JSON.stringify(films.map(({ item_id }) => item_id)));
}

/** The film as it is now. One that has left the catalogue is as good as sold out. */
const current = (kindred, film) =>
  fetchFilm(kindred, film.item_id).catch((error) =>
    error.status === 404 ? { ...film, attributes: { ...film.attributes, in_stock: false } } : Promise.reject(error),
  );

/** Throws unless the order is placed. */
async function order(kindred) {
  const [chosen, order_id] = [cart.read(), cart.orderId()];
  const films = await Promise.all(chosen.map((film) => current(kindred, film)));
  if (!films.length || order_id !== cart.orderId()) {
    show();
    throw new Error("The cart has changed in another tab");
  }
  const soldOut = films.find(isSoldOut);
  if (soldOut || films.some((film, place) => film.attributes.price !== chosen[place].attributes.price)) {
    cart.write(films);
    show();
    throw new Error(soldOut ? `${soldOut.title} is sold out, so please remove it` : "A price has changed");
  }
  // The demo's key may report purchases. A real shop sends them from its backend, where nobody can make them up.
  for (const { item_id, attributes } of films) {
    kindred.track("purchase", item_id, { order_id, event_id: order_id, value: attributes.price });
  }
  if (!(await kindred.flush())) {
    throw new Error("Kindred has not recorded it. If you try again, it counts only once");
  }
}

run((kindred) => {
  show();
  addEventListener("storage", ({ key }) => key === "shop-cart" && show());
  $("#order").onclick = async () => {
    $("#order").disabled = true;
    try {
      await order(kindred);
      cart.write([]);
      show();
      $("#total").textContent = "Thank you. The pretend order is placed, and nothing was charged.";
    } catch (error) {
      $("#problem").textContent = `The order is not confirmed. ${error.message}.`;
      $("#problem").hidden = false;
    }
    $("#order").disabled = false;
  };
});
