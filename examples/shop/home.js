import { $, complain, draw, run, showFacet } from "./shop.js";

const PAGE = 18;

run((kindred) => {
  async function browse(cursor) {
    $("#more").onclick = null;
    try {
      const { items, next_cursor } = await kindred.get("/items", { limit: PAGE, cursor });
      $("#films").append(...items.map((film) => draw($("#film").content.cloneNode(true), film)));
      $("#more").hidden = !next_cursor;
      $("#more").onclick = () => browse(next_cursor);
    } catch (error) {
      complain(error);
      $("#more").onclick = () => browse(cursor);
    }
  }

  return Promise.all([browse(), showFacet(kindred, "genres")]);
});
