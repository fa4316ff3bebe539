import { $, cart, draw, fetchFilm, isSoldOut, run } from "./shop.js";

run(async (kindred) => {
  const id = new URLSearchParams(location.search).get("item");
  if (!id) {
    throw new Error("the address names no film");
  }
  // With an item, the first row also reports that it was viewed.
  $("kindred-row").setAttribute("item", id);

  const film = await fetchFilm(kindred, id);
  draw($("#product"), film);
  document.title = `${film.title} - Example Film Shop`;
  $("#facts").textContent = film.genres.join(" · ");

  $("#product").ariaBusy = false;
  $("#add").disabled = isSoldOut(film);
  $("#add").onclick = () => {
    const films = cart.read();
    if (!films.some(({ item_id }) => item_id === id)) {
      cart.write([...films, film]);
      kindred.track("cart", id);
    }
    $("#added").textContent = "It is in your cart.";
  };
});
