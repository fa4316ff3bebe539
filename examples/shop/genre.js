import { $, complain, draw, run, showFacet } from "./shop.js";

const SEEN_MS = 1000;
const asked = new URLSearchParams(location.search);
const [genre, theme] = ["genre", "theme"].map((name) => asked.get(name) || undefined);

/** A page that draws a list itself reports what is seen and clicked, with the list's id. */
function card(kindred, film, { recommendation_id }, place) {
  const node = draw($("#film").content.firstElementChild.cloneNode(true), film);
  // With one id for it, an impression counts once however often it is sent.
  const event_id = `${recommendation_id.slice(-12)}.${place + 1}`;
  const seen = () => {
    sight.disconnect();
    kindred.track("impression", film.item_id, { recommendation_id, event_id });
  };
  let timer;
  const watch = (entries) => {
    clearTimeout(timer);
    timer = entries.at(-1).intersectionRatio >= 0.5 && setTimeout(seen, SEEN_MS);
  };
  const sight = new IntersectionObserver(watch, { threshold: 0.5 });
  sight.observe(node);
  $("a", node).onclick = () => {
    seen();
    kindred.track("click", film.item_id, { recommendation_id });
  };
  return node;
}

run(async (kindred) => {
  if (!genre) {
    throw new Error("the address names no genre");
  }
  $("h1").textContent = genre;
  document.title = `${genre} - Example Film Shop`;
  const queryOf = (value) => (value === theme ? { genre } : { genre, theme: value });
  const [, themes] = await Promise.all([
    showFacet(kindred, "genres", { chosen: genre }),
    showFacet(kindred, "tags", { chosen: theme, filter: { genres: genre }, queryOf }),
  ]);
  // The scenario names the themes to leave out, so that without the parameter it gives the whole genre.
  const without = theme && themes.filter((other) => other !== theme);
  let latest;

  // A search without words is a category page: all that passes the scenario's filter, in this visitor's order.
  async function browse(cursor) {
    const own = kindred.search("genre-page", "", { params: { genre, without }, cursor });
    latest = own;
    const list = await own;
    if (own === latest) {
      $("#films")[cursor ? "append" : "replaceChildren"](
        ...list.items.map((film, place) => card(kindred, film, list, place)),
      );
      $("#found").textContent = `${list.total} ${list.total === 1 ? "film" : "films"}, in your order`;
      $("#problem").hidden = true;
      $("#more").hidden = !list.next_cursor;
      $("#more").onclick = () => browse(list.next_cursor).catch(complain);
    }
  }

  kindred.addEventListener("change", () => browse().catch(complain));
  await browse();
});
